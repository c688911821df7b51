import type { Clock } from '../time.ts';

/** Waits until one of `events` settles or `limit` has passed, and leaves no timer behind. */
export async function waitAtMost(clock: Clock, limit: bigint, ...events: Promise<unknown>[]): Promise<void> {
  const done = new AbortController();
  try {
    await Promise.race([...events, clock.sleep(limit, done.signal)]);
  } finally {
    done.abort();
  }
}

/** A promise, and the function that fulfils it. */
export function latch(): { opened: Promise<void>; open(): void } {
  let open = (): void => undefined;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { opened, open };
}
