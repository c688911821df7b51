import { setImmediate as idle } from 'node:timers/promises';
import type { Clock } from '../../src/core/time.ts';

interface Timer {
  at: bigint;
  owner: Clock;
  wake(): void;
}

/**
 * Virtual time. It moves only when no promise can run, and nothing here waits for real time, so the same choices give
 * the same run.
 */
export class Timeline {
  /** The latest first. Those of one moment fire in the order in which they were set. */
  #timers: Timer[] = [];
  readonly #stopped = new WeakSet<Clock>();

  constructor(public now: bigint) {}

  /** A clock for one process. */
  clock(): Clock {
    const owner: Clock = {
      now: () => this.now,
      sleep: (duration, signal) =>
        new Promise((resolve, reject) => {
          signal?.throwIfAborted();
          if (this.#stopped.has(owner)) return;
          const abort = (): void => {
            const index = this.#timers.indexOf(timer);
            if (index >= 0) this.#timers.splice(index, 1);
            reject(signal?.reason);
          };
          const wake = (): void => {
            signal?.removeEventListener('abort', abort);
            resolve();
          };
          const timer = { at: this.now + duration, owner, wake };
          this.#timers.splice(this.#timers.findLastIndex(({ at }) => at > timer.at) + 1, 0, timer);
          signal?.addEventListener('abort', abort);
        }),
    };
    return owner;
  }

  /** As when its process is killed: whatever sleeps on this clock never wakes. */
  stop(clock: Clock): void {
    this.#stopped.add(clock);
    this.#timers = this.#timers.filter(({ owner }) => owner !== clock);
  }

  /** Lets `duration` pass, or less once `done` holds. */
  async pass(duration: bigint, done = (): boolean => false): Promise<void> {
    const end = this.now + duration;
    for (await idle(); !done(); await idle()) {
      const next = this.#timers.at(-1);
      if (!next || next.at > end) {
        this.now = end;
        return;
      }
      this.#timers.pop();
      this.now = next.at;
      next.wake();
    }
  }
}
