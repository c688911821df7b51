import { hasCode, type Problem, problemOf } from '../../core/fault.ts';
import { syncHistory } from '../../core/history/sync/sync.ts';
import type { SyncOptions } from '../../core/history/sync/visit.ts';
import { ignore, keyedMutex } from '../../core/promises.ts';
import { clientFor } from '../chains/index.ts';
import { announce } from '../changes.ts';
import { type DiskHistory, idOf, openHistory, type Subject } from './records.ts';

/** Chains that are read at once. Each reads one account at a time. */
const CHAINS_AT_ONCE = 4;
const ANNOUNCE_EVERY_MS = 300;

/** One account on one chain, while the background runs. */
export interface Opened {
  disk: Promise<DiskHistory>;
  /** Of the last reading. */
  problem?: Problem | undefined;
  reading?: { done: Promise<void>; stop: AbortController } | undefined;
}

const opened = new Map<string, Opened>();

let isAnnouncing = false;

/** Pages arrive faster than a list is worth drawing. */
function changed(): void {
  if (isAnnouncing) return;
  isAnnouncing = true;
  setTimeout(() => {
    isAnnouncing = false;
    announce('activity');
  }, ANNOUNCE_EVERY_MS);
}

export function historyOf(subject: Subject): Opened {
  const id = idOf(subject);
  const known = opened.get(id);
  if (known) return known;
  const history = { disk: openHistory(subject, changed) };
  opened.set(id, history);
  history.disk.catch(() => opened.delete(id));
  return history;
}

const oneAtATime = keyedMutex();
const waiting: (() => void)[] = [];
let running = 0;

function inTurn(chainId: string, work: () => Promise<void>): Promise<void> {
  return oneAtATime(chainId, async () => {
    if (running < CHAINS_AT_ONCE) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    await work().finally(() => {
      const next = waiting.shift();
      if (next) next();
      else running--;
    });
  });
}

/** Joins the reading that is under way, unless it asks for more than that one may do. It fails only into `problem`. */
export async function readHistory(
  subject: Subject,
  options: Pick<SyncOptions, 'force' | 'everyNode'>,
): Promise<Opened> {
  const history = historyOf(subject);
  if (history.reading) {
    const { done, stop } = history.reading;
    const wasStopped = stop.signal.aborted;
    await done;
    const wantsMore = (options.force || options.everyNode) && !stop.signal.aborted;
    return wasStopped || wantsMore ? readHistory(subject, options) : history;
  }
  const stop = new AbortController();
  const { signal } = stop;
  const work = async (): Promise<void> => {
    signal.throwIfAborted();
    await syncHistory(await clientFor(subject.chainId), subject.address, (await history.disk).store, {
      ...options,
      signal,
    });
  };
  const end = (problem?: Problem): void => {
    history.reading = undefined;
    if (!signal.aborted) history.problem = hasCode(problem, 'chain-off') ? undefined : problem;
    changed();
  };
  const done = inTurn(subject.chainId, work).then(
    () => end(),
    (error: unknown) => end(problemOf(error)),
  );
  history.reading = { done, stop };
  changed();
  await done;
  return history;
}

/** Those of one account on one chain, or all. What they have read is kept. */
export function stopReading(subject?: Subject): void {
  for (const [id, { reading }] of opened) if (!subject || id === idOf(subject)) reading?.stop.abort();
}

export async function closeHistories(subject?: Subject): Promise<void> {
  stopReading(subject);
  const closing = [...opened].filter(([id]) => !subject || id === idOf(subject));
  for (const [id] of closing) opened.delete(id);
  await Promise.all(closing.map(([, { disk }]) => disk.then((history) => history.close(), ignore)));
}
