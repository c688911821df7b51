import { Fault } from '../fault.ts';
import { readRecords } from '../proto/index.ts';
import { DELIMITED } from '../proto/kind.ts';

/** CometBFT's default limit is half of this. */
export const MAX_TX_BYTES = 2 * 1024 * 1024;
/** At any depth. A field can be two bytes long, so size alone does not bound the work of reading. */
export const MAX_FIELDS = 50_000;

export function assertSize(bytes: number): void {
  if (bytes > MAX_TX_BYTES) {
    throw new Fault('tx-too-large', `The transaction is larger than the limit of ${MAX_TX_BYTES / 1024} kB.`, {
      values: { maxBytes: MAX_TX_BYTES },
    });
  }
}

export const tooManyFields = (): Fault =>
  new Fault('tx-too-large', `The transaction has more than the limit of ${MAX_FIELDS} fields.`, {
    values: { limit: MAX_FIELDS },
  });

/** Counts whatever reads as a field, with no declaration to go by, so it never counts fewer than a decoder meets. */
export function assertFewFields(parts: Uint8Array[]): void {
  const waiting = [...parts];
  let count = 0;
  for (let bytes = waiting.pop(); bytes && count <= MAX_FIELDS; bytes = waiting.pop()) {
    try {
      for (const { wire, payload } of readRecords(bytes)) {
        if (++count > MAX_FIELDS) break;
        if (wire === DELIMITED) waiting.push(payload);
      }
    } catch {
      // It is text or plain bytes.
    }
  }
  if (count > MAX_FIELDS) throw tooManyFields();
}
