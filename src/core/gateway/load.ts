import { Fault } from '../fault.ts';
import { CAPACITY } from './limits.ts';

/** Counts the work under way, and refuses what would go over its capacity. */
export class Load {
  current = 0;

  constructor(private readonly capacity = CAPACITY) {}

  async bear<T>(cost: number, work: () => Promise<T>): Promise<T> {
    if (this.current + cost > this.capacity)
      throw new Fault('busy', 'Too many requests are under way. Try again shortly.');
    this.current += cost;
    try {
      return await work();
    } finally {
      this.current -= cost;
    }
  }
}
