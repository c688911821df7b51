import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import { MINUTE, systemClock } from '../../core/time.ts';
import {
  holdsSequence,
  isNews,
  isPending,
  mayTryAgain,
  type PendingTx,
  PendingTxSchema,
  type Progress,
} from '../../core/tx/delivery/index.ts';
import { soundEntries } from '../record-format.ts';
import { storedFamily } from '../storage.ts';
import { assertNotHeld, dropOldHold, hasHold, startHold } from './hold.ts';
import { idOf, type Sender, senderOf } from './sender.ts';

/** For each account on each chain. */
export const MAX_PENDING = 100;
export const MAX_FINISHED = 100;
const MAX_FINISHED_BYTES = 2 * 1024 * 1024;
/** A node that lags may not show a finished transaction yet. After this long, its sequence is taken on proof alone. */
const RECENT = 10n * MINUTE;

const EntrySchema = v.object({
  ...PendingTxSchema.entries,
  /** Shared by every attempt at one payment. Absent for a transaction that was signed elsewhere. */
  jobId: v.optional(v.string()),
  /** Whether the user has been shown how it ended. */
  seen: v.boolean(),
});
export type Entry = v.InferOutput<typeof EntrySchema>;

export type { Sender };
export { idOf };

/** The attempt that paid may be the one that was lost, so none of those that are left may be tried again. */
const salvage = (data: unknown): Entry[] =>
  soundEntries(EntrySchema)(data).map((entry) =>
    entry.progress.stage === 'succeeded' ? entry : { ...entry, jobId: undefined },
  );

const closers: (() => Promise<void>)[] = [];

/** `close` runs before a damaged outbox is repaired. If it throws, the outbox stays as it is. */
export const beforeOutboxRepair = (close: () => Promise<void>): void => void closers.push(close);

const outboxes = storedFamily<Entry[]>({
  name: 'outbox',
  area: 'disk',
  version: 1,
  schema: v.array(EntrySchema),
  initial: () => [],
  salvage,
  // What is still on its way stays, and is followed to its end: the same account may be imported again at once.
  goesWithWallet: { except: (entries) => (entries.some(isPending) ? trimmed(entries, 0) : undefined) },
  backup: false,
  repair: {
    title: 'Sent transactions',
    loss: 'Sextant loses track of those that cannot be read. One may have been paid, or may still be. So this account then sends nothing for about ten minutes, until the usual time limit has passed.',
    consent: 'I will look at Activity before I repeat a payment',
    async before(id) {
      // An open form or review pays only once because this record knows it.
      await Promise.all(closers.map((close) => close()));
      await startHold(senderOf(id));
    },
  },
});

export const senders = async (): Promise<Sender[]> => (await outboxes.ids()).map(senderOf);

/** One account's transactions, oldest first. Each change is announced as `outbox`. */
export const entriesOf = (sender: Sender): Promise<Entry[]> => outboxes.at(idOf(sender)).get();

const isRecent = (entry: Entry): boolean => isPending(entry) || systemClock.now() - entry.queuedAt < RECENT;
export const recentEntriesOf = async (sender: Sender): Promise<Entry[]> => (await entriesOf(sender)).filter(isRecent);

export const attemptsAt = async (sender: Sender, jobId: string): Promise<Entry[]> =>
  (await entriesOf(sender)).filter((entry) => entry.jobId === jobId);

export async function entryAt(sender: Sender, hash: string): Promise<{ entry: Entry; attempts: Entry[] }> {
  const entries = await entriesOf(sender);
  const entry = entries.find((each) => each.hash === hash);
  if (!entry) throw new Fault('no-entry', 'Sextant keeps no record of that transaction.');
  return { entry, attempts: entries.filter((each) => each === entry || (entry.jobId && each.jobId === entry.jobId)) };
}

/** Attempts at one payment are dropped together, so that a dead one never outlives the record of one that paid. */
function trimmed(entries: Entry[], maxFinished = MAX_FINISHED): Entry[] {
  const family = (entry: Entry): string => entry.jobId ?? entry.hash;
  const kept = new Set(entries.filter(isPending).map(family));
  let [count, bytes] = [0, 0];
  for (const entry of entries.toReversed().filter((each) => !isPending(each))) {
    bytes += entry.bytes.length;
    if (++count <= maxFinished && bytes <= MAX_FINISHED_BYTES) kept.add(family(entry));
  }
  return entries.filter((entry) => kept.has(family(entry)));
}

/** Whether the account may have made a payment of which Sextant has no record. */
export const mayHaveUntracked = async (sender: Sender): Promise<boolean> =>
  (await outboxes.at(idOf(sender)).open()).state !== 'sound' || hasHold(sender);

export const alreadySent = (): Fault => new Fault('already-sent', 'This has been sent already. It was not sent again.');

/** Writes a transaction to disk, which must come before any node sees it. All that guards a sequence is decided here. */
export async function enqueue(sender: Sender, pendingTx: PendingTx, jobId?: string): Promise<Entry> {
  const entry: Entry = { ...pendingTx, jobId, seen: false };
  const add = (entries: Entry[]): Entry[] => {
    const attempts = entries.filter((each) => jobId !== undefined && each.jobId === jobId);
    if (!mayTryAgain(attempts, pendingTx.sequence)) throw alreadySent();
    // The same bytes again, after a refusal, take the place of their old entry.
    const others = entries.filter((each) => each.hash !== pendingTx.hash || holdsSequence(each));
    const holders = others.filter((each) => holdsSequence(each) && isRecent(each));
    if (
      holders.some(
        ({ hash, sequence }) => hash === pendingTx.hash || (sequence !== undefined && sequence === pendingTx.sequence),
      )
    ) {
      throw new Fault('turn-taken', 'Another transaction from this account has taken this one’s place in line.');
    }
    if (others.filter(isPending).length >= MAX_PENDING) {
      throw new Fault(
        'queue-full',
        `This account has ${MAX_PENDING} transactions on their way. Wait for some to finish.`,
        { values: { limit: MAX_PENDING } },
      );
    }
    entry.jobId ??= entries.find(({ hash }) => hash === pendingTx.hash)?.jobId;
    return trimmed([...others, entry]);
  };
  await outboxes.at(idOf(sender)).update((entries) => assertNotHeld(sender).then(() => add(entries)));
  await dropOldHold(sender);
  return entry;
}

async function change(sender: Sender, changed: (entry: Entry) => Entry): Promise<void> {
  await outboxes.at(idOf(sender)).update((entries) => {
    const next = entries.map(changed);
    return next.some((entry, index) => entry !== entries[index]) ? next : entries;
  });
}

export function recordNews(sender: Sender, news: Map<PendingTx, Progress>): Promise<void> {
  const byHash = new Map([...news].map(([{ hash }, progress]) => [hash, progress]));
  return change(sender, (entry) => {
    const progress = byHash.get(entry.hash);
    return progress && isNews(progress, entry.progress) ? { ...entry, progress, seen: false } : entry;
  });
}

export const markSeen = (sender: Sender, hash: string): Promise<void> =>
  change(sender, (entry) =>
    entry.hash === hash && !isPending(entry) && !entry.seen ? { ...entry, seen: true } : entry,
  );

/** Has the broadcaster look again for how an `unknown` transaction ended, as after a node with more history is added. */
export const reopen = (sender: Sender, hash: string): Promise<void> =>
  change(sender, (entry) =>
    entry.hash === hash && entry.progress.stage === 'unknown' ? { ...entry, progress: { stage: 'signed' } } : entry,
  );
