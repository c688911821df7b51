import { early, ignore } from '../../promises.ts';
import type { ReadBlock } from './follow.ts';

/** Results are kept for streams that are a little behind: at most this many blocks, with this many entries in all. */
export const MAX_KEPT_BLOCKS = 64;
export const MAX_KEPT_ENTRIES = 100_000;

interface Work<T> {
  result: Promise<T>;
  stop: AbortController;
  waiting: number;
}

/** Reads each block once for all who ask. The work stops when the last of them leaves, and no failure is kept. */
export function sharing<T>(read: ReadBlock<T>, sizeOf: (result: T) => number): ReadBlock<T> {
  const running = new Map<bigint, Work<T>>();
  const kept = new Map<bigint, T>();

  function keep(height: bigint, result: T): T {
    kept.set(height, result);
    let size = [...kept.values()].reduce((sum, each) => sum + sizeOf(each), 0);
    for (const [oldest, each] of kept) {
      if (kept.size <= MAX_KEPT_BLOCKS && size <= MAX_KEPT_ENTRIES) break;
      kept.delete(oldest);
      size -= sizeOf(each);
    }
    return result;
  }

  function start(height: bigint): Work<T> {
    const stop = new AbortController();
    const work = { stop, waiting: 0, result: early(read(height, stop.signal).then((result) => keep(height, result))) };
    running.set(height, work);
    return work;
  }

  return async (height, signal) => {
    signal.throwIfAborted();
    const known = kept.get(height);
    if (known !== undefined) return known;
    const work = running.get(height) ?? start(height);
    let leave: () => void = ignore;
    work.waiting++;
    try {
      return await new Promise<T>((resolve, reject) => {
        leave = () => reject(signal.reason);
        signal.addEventListener('abort', leave);
        work.result.then(resolve, reject);
      });
    } finally {
      signal.removeEventListener('abort', leave);
      if (--work.waiting === 0) {
        running.delete(height);
        work.stop.abort();
      }
    }
  };
}
