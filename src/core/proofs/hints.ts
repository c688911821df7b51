import { toHex } from '../bytes.ts';

export const MAX_REMEMBERED_KEYS = 20_000;
const MAX_READINGS = 64;
/** As many proofs as a node is asked for at once. */
const MAX_KEYS_OF_A_READING = 120;

export interface StoreKey {
  store: string;
  key: Uint8Array;
}

/** The keys that each list had when it was last read, which are the best hints for reading it again. */
export class HintMemory {
  readonly #lists = new Map<string, readonly Uint8Array[]>();
  #size = 0;
  readonly #readings = new Map<string, readonly StoreKey[]>();

  /** The keys that the reading of this name asked for last time, many of which it found only by others. */
  keysOf(reading: string): readonly StoreKey[] {
    return this.#readings.get(reading) ?? [];
  }

  rememberKeysOf(reading: string, keys: readonly StoreKey[]): void {
    this.#readings.delete(reading);
    this.#readings.set(reading, keys.slice(0, MAX_KEYS_OF_A_READING));
    for (const oldest of [...this.#readings.keys()].slice(0, -MAX_READINGS)) this.#readings.delete(oldest);
  }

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
