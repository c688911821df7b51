import { createHash } from 'node:crypto';

/** Repeatable choices for the soak and the fuzzer. Never for keys. */
export class Random {
  #state: number;

  /** The same labels give the same choices. */
  constructor(...labels: (string | number)[]) {
    this.#state = createHash('sha256').update(labels.join('/')).digest().readUInt32LE() || 1;
  }

  /** Between 0 and 1, by xorshift. */
  fraction(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }
}
