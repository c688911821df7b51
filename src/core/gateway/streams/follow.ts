import type { ChainClient } from '../../client.ts';
import { type FailureCode, Fault, hasCode, Lie, Unavailable } from '../../fault.ts';
import { early } from '../../promises.ts';
import { SECOND, systemClock } from '../../time.ts';
import { POLL_INTERVAL } from '../limits.ts';
import { newestHeight } from '../upstream.ts';

const MAX_PAUSE = 5n * SECOND;
/** A stream that is behind reads this many blocks at a time. */
const READ_AHEAD = 3;
/** A cursor may come from a replica that is ahead. One that is further ahead than this is a mistake. */
export const MAX_CURSOR_LEAD = 100n;

/** What a node lacks, and will still lack later. */
const LASTING: FailureCode[] = [
  'no-proof',
  'no-store',
  'nodes-banned',
  'pruned',
  'query-declined',
  'reply-too-large',
  'too-costly',
  'unsupported-chain',
  'unsupported-key',
  'unsupported-proof',
  'unverifiable',
];
/** A node that is a moment behind its own header answers as a pruned one does, so a lack is believed only at this try. */
const LASTING_TRIES = 3;

function mayPass({ pool }: ChainClient, error: unknown, tries: number): boolean {
  if (error instanceof Lie) return pool.nodes().length > 0;
  if (!(error instanceof Unavailable)) return error instanceof Fault && error.code === 'busy';
  if (!hasCode(error, ...LASTING) || tries < LASTING_TRIES) return true;
  // A node that is down for now may have what the others lack.
  return pool.report().some(({ state, problem }) => state === 'resting' && !hasCode(problem, ...LASTING));
}

/** Tries again for as long as the failure may pass, or until `signal` ends the wait. */
export async function patiently<T>(client: ChainClient, attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let tries = 1, pause = POLL_INTERVAL; ; tries++, pause = 2n * pause < MAX_PAUSE ? 2n * pause : MAX_PAUSE) {
    try {
      return await attempt();
    } catch (error) {
      if (!mayPass(client, error, tries)) throw error;
      await systemClock.sleep(pause, signal);
    }
  }
}

export type ReadBlock<T> = (height: bigint, signal: AbortSignal) => Promise<T>;

/** What `read` gives for each height above `after` and below `tip`, in order. */
export async function* readBlocks<T>(
  after: bigint,
  tip: bigint,
  read: ReadBlock<T>,
  signal?: AbortSignal,
): AsyncGenerator<T> {
  const left = new AbortController();
  const leave = (): void => left.abort(signal?.reason);
  signal?.addEventListener('abort', leave);
  const ahead: Promise<T>[] = [];
  try {
    for (let next = after + 1n; next < tip || ahead.length > 0; ) {
      signal?.throwIfAborted();
      while (next < tip && ahead.length < READ_AHEAD) ahead.push(early(read(next++, left.signal)));
      yield await (ahead.shift() as Promise<T>);
    }
  } finally {
    signal?.removeEventListener('abort', leave);
    leave();
  }
}

export function assertCursor(after: bigint, tip: bigint): void {
  if (after <= tip + MAX_CURSOR_LEAD) return;
  throw new Unavailable('height-ahead', `The chain is at block ${tip}, far below block ${after}.`);
}

/**
 * What `read` gives for every block above `after`, each as soon as the block that proves it exists. Without `after` it
 * starts at the newest block. A failure that may pass delays it, and any other ends it, so a block is never skipped.
 */
export async function* followBlocks<T>(
  client: ChainClient,
  after: bigint | undefined,
  read: ReadBlock<T>,
  signal?: AbortSignal,
): AsyncGenerator<T> {
  const newest = (): Promise<bigint> => patiently(client, () => newestHeight(client), signal);
  const readPatiently: ReadBlock<T> = (height, left) => patiently(client, () => read(height, left), left);
  let tip = await newest();
  let last = after ?? tip - 1n;
  assertCursor(last, tip);
  for (;;) {
    if (last + 1n < tip) {
      yield* readBlocks(last, tip, readPatiently, signal);
      last = tip - 1n;
    } else {
      await systemClock.sleep(POLL_INTERVAL, signal);
    }
    tip = await newest();
  }
}
