import { Fault } from '../fault.ts';
import { CAPACITY } from './limits.ts';

export const busy = (): Fault => new Fault('busy', 'Too many requests are under way. Try again shortly.');

/** Counts the work under way, and keeps it within its capacity. */
export class Load {
  current = 0;
  /** The part of it that came in through `bearWhenFree`. */
  #queuedCost = 0;
  readonly #waiting = new Set<{ cost: number; start(): void }>();

  constructor(private readonly capacity = CAPACITY) {}

  /** Refuses what does not fit now. */
  async bear<T>(cost: number, work: () => Promise<T>): Promise<T> {
    if (this.current + cost > this.capacity) throw busy();
    this.current += cost;
    try {
      return await work();
    } finally {
      this.current -= cost;
      this.#admit();
    }
  }

  /**
   * For streams, which may fall behind but never skip: waits for room, until `signal` ends the wait. Together they get
   * half of the capacity, so that requests always have the rest.
   */
  bearWhenFree<T>(cost: number, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const leave = (): void => {
        this.#waiting.delete(waiter);
        reject(signal?.reason);
        this.#admit();
      };
      const counted = async (): Promise<T> => {
        this.#queuedCost += cost;
        try {
          return await work();
        } finally {
          this.#queuedCost -= cost;
        }
      };
      const start = (): void => {
        signal?.removeEventListener('abort', leave);
        resolve(this.bear(cost, counted));
      };
      const waiter = { cost, start };
      signal?.addEventListener('abort', leave);
      this.#waiting.add(waiter);
      this.#admit();
    });
  }

  #admit(): void {
    for (const waiter of this.#waiting) {
      if (this.current + waiter.cost > this.capacity || this.#queuedCost + waiter.cost > this.capacity / 2) return;
      this.#waiting.delete(waiter);
      waiter.start();
    }
  }
}
