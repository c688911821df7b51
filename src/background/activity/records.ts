import * as v from 'valibot';
import { Fault, type Problem, problemOf } from '../../core/fault.ts';
import {
  type Change,
  createHistoryStore,
  type HistoryStore,
  KeptSchema,
  NO_PROGRESS,
  ProgressSchema,
  SEARCH_AGAIN,
} from '../../core/history/sync/store.ts';
import { keyedMutex } from '../../core/promises.ts';
import { encodeWire } from '../../core/wire.ts';
import { database, keysStartingWith } from '../database.ts';
import { keyringStatus } from '../keyring/index.ts';
import { soundEntries, unreadableFault } from '../record-format.ts';
import { type Declared, SET_ASIDE, storedFamily } from '../storage.ts';

/** Hits are stored in the order in which they were learnt, so that a page of them rewrites one record or two. */
const HITS_PER_RECORD = 100;

const RULES = {
  area: 'disk',
  version: 1,
  goesWithWallet: true,
  backup: false,
  repair: { title: 'Activity', loss: 'What cannot be read is asked of the nodes again.', automatic: true },
} as const;

/** Under `<chain> <address> <number>`. */
const hits = storedFamily({
  ...RULES,
  name: 'history',
  schema: v.array(KeptSchema),
  initial: () => [],
  salvage: soundEntries(KeptSchema),
});

/** Under `<chain> <address>`. */
const progresses = storedFamily({
  ...RULES,
  name: 'history-progress',
  schema: ProgressSchema,
  initial: () => NO_PROGRESS,
});

export interface Subject {
  chainId: string;
  address: string;
}

export const idOf = ({ chainId, address }: Subject): string => `${chainId} ${address}`;

export async function storedSubjects(): Promise<Subject[]> {
  const ofHits = (await hits.ids()).map((id) => id.slice(0, id.lastIndexOf(' ')));
  return [...new Set([...ofHits, ...(await progresses.ids())])].map((id) => {
    const space = id.lastIndexOf(' ');
    return { chainId: id.slice(0, space), address: id.slice(space + 1) };
  });
}

export interface DiskHistory {
  store: HistoryStore;
  /** Why the disk holds less than is known. The rest is fetched again after a restart. */
  unsaved?: Problem;
  /** Nothing is written once this has settled. */
  close(): Promise<void>;
}

const inOrder = keyedMutex();

async function opened<T>(family: Declared<T>, id: string): Promise<{ data: T; isDamaged: boolean }> {
  const record = await family.at(id).open();
  if (record.state === 'newer') throw unreadableFault(family.format, 'newer');
  return { data: record.data, isDamaged: record.state === 'damaged' };
}

/** Reads all of an account's history into memory. Each change is written through, and then `onChange` is called. */
export async function openHistory(subject: Subject, onChange: () => void): Promise<DiskHistory> {
  const id = idOf(subject);
  const numbers = (await hits.ids()).flatMap((each) =>
    each.startsWith(`${id} `) ? Number(each.slice(id.length)) : [],
  );
  const records = await Promise.all(
    numbers.map(async (number) => ({ number, ...(await opened(hits, `${id} ${number}`)) })),
  );
  let { data: progress, isDamaged } = await opened(progresses, id);
  if (isDamaged) await progresses.at(id).repair();
  for (const { number } of records.filter((record) => record.isDamaged)) {
    // First, so that a stop in between leaves no gap that the searches believe they have covered.
    progress = await progresses.at(id).update((current) => ({ ...current, ...SEARCH_AGAIN }));
    await hits.at(`${id} ${number}`).repair();
  }

  const members = new Map(records.map(({ number, data }) => [number, new Set(data.map(({ hash }) => hash))]));
  const homes = new Map(records.flatMap(({ number, data }) => data.map(({ hash }) => [hash, number] as const)));
  let newest = Math.max(0, ...numbers);
  let isClosed = false;

  function homeOf(hash: string): number {
    if (!homes.has(hash) && (members.get(newest)?.size ?? 0) >= HITS_PER_RECORD) newest++;
    const number = homes.get(hash) ?? newest;
    homes.set(hash, number);
    members.set(number, (members.get(number) ?? new Set()).add(hash));
    return number;
  }

  /** The last step before each write, so that none can follow the wallet's erasure. */
  async function ifWanted<T>(data: T): Promise<T> {
    if ((await keyringStatus()).state === 'empty' || isClosed) throw new Fault('no-wallet', 'The account is gone.');
    return data;
  }

  async function write({ put = [], remove = [] }: Change, reached: typeof progress): Promise<void> {
    const touched = new Set([
      ...remove.flatMap((hash) => homes.get(hash) ?? []),
      ...put.map(({ hash }) => homeOf(hash)),
    ]);
    const saveProgress = (): Promise<unknown> => progresses.at(id).update(() => ifWanted(reached));
    // What is removed may have to be found again, so there the progress goes back first.
    if (remove.length > 0) await saveProgress();
    for (const number of touched) {
      const kept = [...(members.get(number) ?? [])].flatMap((hash) => history.store.kept.get(hash) ?? []);
      await hits.at(`${id} ${number}`).update(() => ifWanted(kept));
    }
    if (remove.length === 0) await saveProgress();
  }

  let written = progress;
  const history: DiskHistory = {
    store: createHistoryStore({
      kept: records.flatMap(({ data }) => data),
      progress,
      async write(change) {
        const reached = history.store.progress;
        const isSame = !change.put?.length && !change.remove?.length && encodeWire(reached) === encodeWire(written);
        if (isSame) return;
        written = reached;
        onChange();
        await inOrder(id, async () => {
          if (history.unsaved) return;
          await write(change, reached).catch((error: unknown) => {
            history.unsaved = problemOf(error);
          });
        });
      },
    }),
    close() {
      isClosed = true;
      return inOrder(id, async () => {});
    },
  };
  return history;
}

/** With the copies of it that were set aside. Close it first. */
export async function eraseHistory(subject: Subject): Promise<void> {
  const id = idOf(subject);
  const db = await database();
  for (const start of ['', SET_ASIDE]) {
    await db.delete('records', keysStartingWith(`${start}${progresses.format.name}/${id}`));
    await db.delete('records', keysStartingWith(`${start}${hits.format.name}/${id} `));
  }
}
