import { concat, fromUtf8 } from '../bytes.ts';
import { decodeAddress } from '../chains/index.ts';
import { Fault } from '../fault.ts';
import type { Listing } from '../proofs/index.ts';
import * as p from '../proto/index.ts';

// How the SDK spells the keys and values of its stores.

/** Joins a key from single bytes, text and bytes. */
export const keyOf = (...parts: (number | string | Uint8Array)[]): Uint8Array =>
  concat(
    ...parts.map((part) => {
      if (typeof part === 'number') return Uint8Array.of(part);
      return typeof part === 'string' ? fromUtf8(part) : part;
    }),
  );

export const lengthPrefixed = (bytes: Uint8Array): Uint8Array => keyOf(bytes.length, bytes);

/** An address of any prefix, as most keys hold one. */
export const addressKey = (address: string): Uint8Array => lengthPrefixed(decodeAddress(address).bytes);

/** Takes the length-prefixed part at the start of `bytes`, and what follows it. */
export function splitPrefixed(bytes: Uint8Array): [part: Uint8Array, rest: Uint8Array] {
  const end = 1 + (bytes[0] ?? 0);
  return [bytes.subarray(1, end), bytes.subarray(end)];
}

export function bigEndian(value: bigint): Uint8Array {
  if (value !== BigInt.asUintN(64, value)) throw new Fault('out-of-range', 'A number does not fit 64 bits.');
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigUint64(0, value);
  return bytes;
}

export function readBigEndian(bytes: Uint8Array): bigint {
  if (bytes.length !== 8) throw new Fault('malformed', 'The data is malformed: a number is not 8 bytes long.');
  return new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0);
}

/** Forks and newer versions add fields to what they store, which changes nothing about the known ones. */
export const decodeStored = <T>(type: p.Message<T, never>, bytes: Uint8Array): T =>
  type.decode(bytes, { unknown: 'skip' });

export const decodeFound = <T>(type: p.Message<T, never>, bytes: Uint8Array | undefined): T | undefined =>
  bytes && decodeStored(type, bytes);

const lenient = new TextDecoder('utf-8', { ignoreBOM: true });

/** Text that anyone can put on a chain. Go stores any bytes as a string, and one such must not hide a whole list. */
export const decodeText = (bytes: Uint8Array): string => lenient.decode(bytes);
export const looseText: p.Kind<string> = { ...p.string, read: decodeText };

/** A list with nothing left out up to its last item. `complete` is false when a limit cut it short. */
export interface Items<T> {
  items: T[];
  complete: boolean;
}

export const decodeListing = <T>(type: p.Message<T, never>, { entries, complete }: Listing): Items<T> => ({
  items: entries.map(({ value }) => decodeStored(type, value)),
  complete,
});

export const notProvable = (module: string): Fault =>
  new Fault(
    'not-provable',
    `This cannot be proven on this chain: its ${module} module is missing, or keeps its records in a way that Sextant does not know.`,
  );

/** For what every chain with the expected layout has. */
export function required<T>(value: T | undefined, module: string): T {
  if (value === undefined) throw notProvable(module);
  return value;
}
