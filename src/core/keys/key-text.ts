import { fromBase64, fromHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { isPublicKey } from './public-key.ts';
import { assertPrivateKey } from './signer.ts';

const bare = (text: string): string => text.replace(/[\s\u200b"']/g, '').replace(/^0x/i, '');

/** A private key as wallets and `keys export --unarmored-hex` show it. */
export function parsePrivateKey(text: string): Uint8Array {
  const digits = bare(text);
  if (!/^[0-9a-f]*$/i.test(digits)) {
    throw new Fault('bad-private-key', 'A private key has only the digits 0 to 9 and the letters a to f.');
  }
  if (digits.length !== 64) {
    throw new Fault('bad-private-key', `A private key has 64 characters. This one has ${digits.length}.`);
  }
  const privateKey = fromHex(digits);
  assertPrivateKey(privateKey);
  return privateKey;
}

/** A public key in hex, in base64, or inside what `keys show` prints. Undefined for any other text. */
export function readPublicKey(text: string): Uint8Array | undefined {
  const printed = [...text.matchAll(/"key\\?"\s*:\s*\\?"([^"\\]*)/g)];
  // Several keys are a multisig's members, and none of them is the account's own.
  const key = printed.length === 1 ? (printed[0]?.[1] ?? '') : bare(text);
  const isHex = /^[0-9a-f]{66}$/i.test(key);
  if (!isHex && !/^[a-z0-9+/]{44}$/i.test(key)) return undefined;
  const bytes = isHex ? fromHex(key) : fromBase64(key);
  return isPublicKey(bytes) ? bytes : undefined;
}
