import { toHex } from '../bytes.ts';

export const MAX_REMEMBERED_KEYS = 20_000;

/** The keys that each list had when it was last read, which are the best hints for reading it again. */
export class HintMemory {
  readonly #lists = new Map<string, readonly Uint8Array[]>();
  #size = 0;

  recall(store: string, start: Uint8Array): readonly Uint8Array[] | undefined {
    return this.#lists.get(nameOf(store, start));
  }

  /** Forgets the lists that were read longest ago. An empty list counts as one key. */
  remember(store: string, start: Uint8Array, keys: readonly Uint8Array[]): void {
    const name = nameOf(store, start);
    this.#forget(name);
    this.#lists.set(name, keys);
    this.#size += keys.length + 1;
    for (const oldest of this.#lists.keys()) {
      if (this.#size <= MAX_REMEMBERED_KEYS) break;
      this.#forget(oldest);
    }
  }

  #forget(name: string): void {
    const keys = this.#lists.get(name);
    if (keys) this.#size -= keys.length + 1;
    this.#lists.delete(name);
  }
}

const nameOf = (store: string, start: Uint8Array): string => `${store}/${toHex(start)}`;
