import { base64, hex } from '@scure/base';

export { concatBytes as concat } from '@noble/hashes/utils.js';

export const EMPTY: Uint8Array = new Uint8Array();

const encoder = new TextEncoder();
// A byte-order mark is content here: dropping it would make two byte strings read alike.
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export const fromUtf8 = (text: string): Uint8Array => encoder.encode(text);
/** Throws on bytes that are not UTF-8. */
export const toUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);

/** Upper case, as CometBFT writes hashes. */
export const toHex = (bytes: Uint8Array): string => hex.encode(bytes).toUpperCase();
export const fromHex = (text: string): Uint8Array => hex.decode(text);

export const toBase64 = (bytes: Uint8Array): string => base64.encode(bytes);
export const fromBase64 = (text: string): Uint8Array => base64.decode(text);

/** Byte order, the order of keys in a store. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a[i] !== b[i]) return (a[i] as number) - (b[i] as number);
  }
  return a.length - b.length;
}

export const equalBytes = (a: Uint8Array, b: Uint8Array): boolean => a.length === b.length && compareBytes(a, b) === 0;

export const startsWith = (bytes: Uint8Array, prefix: Uint8Array): boolean =>
  equalBytes(bytes.subarray(0, prefix.length), prefix);
