import { EMPTY, fromBase64, fromHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { assertMultisig, type Multisig } from './multisig.ts';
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

/** The values of a field in what `keys show` prints: JSON, which may itself stand in YAML or in a JSON string. */
function printed(text: string, field: 'key' | 'threshold' | '@type'): string[] {
  const matches = text.replaceAll('\\', '').matchAll(new RegExp(`"${field}"\\s*:\\s*"?([^",}\\s]*)`, 'g'));
  return [...matches].map(([, value = '']) => value);
}

function decodePublicKey(text: string): Uint8Array | undefined {
  const isHex = /^[0-9a-f]{66}$/i.test(text);
  if (!isHex && !/^[a-z0-9+/]{44}$/i.test(text)) return undefined;
  const bytes = isHex ? fromHex(text) : fromBase64(text);
  return isPublicKey(bytes) ? bytes : undefined;
}

/** A public key in hex, in base64, or inside what `keys show` prints. Undefined for any other text. */
export function readPublicKey(text: string): Uint8Array | undefined {
  const [key = bare(text), ...others] = printed(text, 'key');
  // The keys inside a multisig's are its members', and none is the account's own.
  return others.length > 0 || printed(text, 'threshold').length > 0 ? undefined : decodePublicKey(key);
}

/** A multisig's key as `keys show` prints it, with its members in their order. Undefined for any other text. */
export function readMultisigKey(text: string): Multisig | undefined {
  const [threshold] = printed(text, 'threshold');
  if (threshold === undefined) return undefined;
  const memberTypes = printed(text, '@type').filter((type) => type === '/cosmos.crypto.secp256k1.PubKey');
  const keys = printed(text, 'key');
  // Any member that was left out or misread would give another address.
  if (printed(text, 'threshold').length > 1 || memberTypes.length !== keys.length || !text.includes(']')) {
    throw new Fault('multisig-unsupported', 'This multisig key is cut off, or has a member that is no secp256k1 key.');
  }
  const multisig = { threshold: Number(threshold), members: keys.map((key) => decodePublicKey(key) ?? EMPTY) };
  assertMultisig(multisig);
  return multisig;
}
