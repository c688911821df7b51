import type { TrustStorage } from '../types.ts';

/** A trust store that lives as long as the object. Two clients given the same one act as before and after a restart. */
export function memoryStorage(text?: string): TrustStorage & { text: string | undefined } {
  return {
    text,
    async load() {
      return this.text;
    },
    async save(record) {
      this.text = record;
    },
  };
}
