import { Fault } from '../fault.ts';
import { CAPACITY } from './limits.ts';

/** Counts the work under way, and keeps it within its capacity. */
export class Load {
  current = 0;
  /** The part of it that came in through `bearInTurn`. */
  #inTurn = 0;
  readonly #waiting = new Set<{ cost: number; start(): void }>();

  constructor(private readonly capacity = CAPACITY) {}

  /** Refuses what does not fit now. */
  async bear<T>(cost: number, work: () => Promise<T>): Promise<T> {
    if (this.current + cost > this.capacity)
      throw new Fault('busy', 'Too many requests are under way. Try again shortly.');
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
  bearInTurn<T>(cost: number, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const leave = (): void => {
        this.#waiting.delete(turn);
        reject(signal?.reason);
        this.#admit();
      };
      const counted = async (): Promise<T> => {
        this.#inTurn += cost;
        try {
          return await work();
        } finally {
          this.#inTurn -= cost;
        }
      };
      const start = (): void => {
        signal?.removeEventListener('abort', leave);
        resolve(this.bear(cost, counted));
      };
      const turn = { cost, start };
      signal?.addEventListener('abort', leave);
      this.#waiting.add(turn);
      this.#admit();
    });
  }

  #admit(): void {
    for (const turn of this.#waiting) {
      if (this.current + turn.cost > this.capacity || this.#inTurn + turn.cost > this.capacity / 2) return;
      this.#waiting.delete(turn);
      turn.start();
    }
  }
}
