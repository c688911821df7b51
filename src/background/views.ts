import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { fromUtf8, toHex } from '../core/bytes.ts';
import { ChainIdSchema } from '../core/chains/index.ts';
import { type Problem, problemOf } from '../core/fault.ts';
import { InFlight, ignore } from '../core/promises.ts';
import type { Basis, Reading } from '../core/proofs/index.ts';
import { encodeWire } from '../core/wire.ts';
import { announce } from './changes.ts';
import { database, keysStartingWith } from './database.ts';
import { parseParams, type Route } from './route.ts';

/** The oldest readings make room for new ones past this count. */
const MAX_VIEWS = 1000;

interface Saved<T> {
  value: T;
  basis: Basis;
}

/** The last reading that passed its checks, and why there is no newer one. A failure never has a value of its own. */
export interface View<T> {
  last?: Saved<T>;
  problem?: Problem;
  /** What to add to the local clock for the chain's time, where a new reading has found out. */
  clockOffset?: bigint;
}

/** A new reading. It has a problem too if it is the last that a stopped chain can prove. */
export type Refreshed<T> = Pick<Reading<T>, 'value' | 'basis'> & Omit<View<T>, 'last'>;

interface ViewSource<Entries extends v.ObjectEntries, T> {
  name: string;
  /** Raise it when the value's shape changes: readings saved under another version are passed over. */
  version: number;
  /** Besides `chainId`. */
  params: Entries;
  /** Its readings rest on other chains too, so they go when any chain's do. */
  spansChains?: boolean;
  /** `last` may serve as a hint. */
  read(params: Subject<Entries>, last: T | undefined): Promise<Refreshed<T>>;
}

type Subject<Entries extends v.ObjectEntries> = { chainId: string } & v.InferOutput<v.ObjectSchema<Entries, undefined>>;

/** Counts each chain's `forgetViews`, so that a reading which was under way during one is neither saved nor shown. */
const epochs = new Map<string, number>();
const epochOf = (chainId: string): number => epochs.get(chainId) ?? 0;
const epochOfAll = (): number => [...epochs.values()].reduce((sum, epoch) => sum + epoch, 0);
const spanning = new Set<string | undefined>();

/** A reading has no schema, and no schema would notice a changed digit. */
const checksumOf = (key: string, reading: unknown): string => toHex(sha256(fromUtf8(key + encodeWire(reading))));

async function save(key: string, version: number, reading: Saved<unknown>, isForgotten: () => boolean): Promise<void> {
  const opened = await database();
  if (isForgotten()) return;
  const { store, done } = opened.transaction('views', 'readwrite');
  const write = async (): Promise<void> => {
    await store.put({ version, savedAt: Date.now(), reading, checksum: checksumOf(key, reading) }, key);
    if ((await store.count()) > MAX_VIEWS) await (await store.index('savedAt').openCursor())?.delete();
  };
  await Promise.all([write(), done]);
}

/** For when a chain's past readings can no longer be believed: it is halted, removed, or has a new root. */
export async function forgetViews(chainId: string): Promise<void> {
  epochs.set(chainId, epochOf(chainId) + 1);
  const opened = await database();
  await opened.delete('views', keysStartingWith(`${chainId} `));
  const dependent = (await opened.getAllKeys('views')).filter((key) => spanning.has(key.split(' ')[1]));
  await Promise.all(dependent.map((key) => opened.delete('views', key)));
  announce('views');
}

/** A route that gives the last reading at once, or with `fresh` tries for a new one. The popup's `useView` does both. */
export function viewRoute<Entries extends v.ObjectEntries, T>(
  source: ViewSource<Entries, T>,
): Route<Subject<Entries> & { fresh?: boolean }, View<T>> {
  const Request = v.object({ ...source.params, chainId: ChainIdSchema, fresh: v.optional(v.boolean()) });
  const underWay = new InFlight<View<T>>();
  const epochFor = source.spansChains ? epochOfAll : epochOf;
  if (source.spansChains) spanning.add(source.name);

  /** One that is damaged is passed over: it can be proven again. */
  async function load(key: string): Promise<Saved<T> | undefined> {
    try {
      const saved = await (await database()).get('views', key);
      const isSound = saved?.version === source.version && saved.checksum === checksumOf(key, saved.reading);
      return isSound ? (saved.reading as Saved<T>) : undefined;
    } catch {
      return undefined;
    }
  }

  async function refresh(key: string, subject: Subject<Entries>): Promise<View<T>> {
    const startedIn = epochFor(subject.chainId);
    const isForgotten = (): boolean => epochFor(subject.chainId) !== startedIn;
    try {
      const { value, basis, ...remarks } = await source.read(subject, (await load(key))?.value);
      // A slow or full disk must not hold up a reading that was just proven. Later reads queue behind the write.
      save(key, source.version, { value, basis }, isForgotten).catch(ignore);
      return isForgotten() ? {} : { last: { value, basis }, ...remarks };
    } catch (error) {
      return { last: await load(key), problem: problemOf(error) };
    }
  }

  return {
    async handle(params) {
      const { fresh, ...rest } = parseParams(Request, params) as { fresh?: boolean };
      const subject = rest as Subject<Entries>;
      const key = `${subject.chainId} ${source.name} ${encodeWire(subject)}`;
      if (!fresh) return { last: await load(key) };
      return underWay.share(`${epochFor(subject.chainId)} ${key}`, () => refresh(key, subject));
    },
  };
}
