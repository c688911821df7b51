import { bech32 } from '@scure/base';
import { EMPTY, fromBase64, fromHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { assertMultisig, type Multisig, multisigOfAmino, singleKeyOfAmino } from './multisig.ts';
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
function printed(text: string, field: string): string[] {
  const matches = text.replaceAll('\\', '').matchAll(new RegExp(`"${field}"\\s*:\\s*"?(\\{|[^",}\\s]*)`, 'g'));
  return [...matches].map(([, value = '']) => value);
}

function decodePublicKey(text: string): Uint8Array | undefined {
  const isHex = /^[0-9a-f]{66}$/i.test(text);
  if (!isHex && !/^[a-z0-9+/]{44}$/i.test(text)) return undefined;
  const bytes = isHex ? fromHex(text) : fromBase64(text);
  return isPublicKey(bytes) ? bytes : undefined;
}

/** The keys that the text holds in bech32, as `cosmospub1…`, each in amino's binary form. */
function inBech32(text: string): Uint8Array[] {
  // A key that stands alone may have been wrapped over several lines.
  const words = /[:{]/.test(text) ? text.split(/\W+/) : [bare(text)];
  return words
    .filter((word) => /^[a-z\d_]+pub1[a-z\d]{60,}$/i.test(word))
    .map((word) => {
      const bytes = bech32.fromWordsUnsafe(bech32.decodeUnsafe(word, false)?.words ?? []);
      if (!bytes?.length) throw new Fault('bad-public-key', 'This public key is cut off, or has a wrong character.');
      return bytes;
    });
}

const SECP256K1 = ['/cosmos.crypto.secp256k1.PubKey', 'tendermint/PubKeySecp256k1'];

/** The keys in the SDK's JSON or in amino's. A multisig's own `value` is an object. */
const inJson = (text: string): string[] => printed(text, '(?:key|value)').filter((value) => value !== '{');

const cutOff = (): Fault =>
  new Fault('multisig-unsupported', 'This multisig key is cut off, or has a member that is no secp256k1 key.');

function multisigInJson(text: string): Multisig | undefined {
  const [threshold, ...nested] = printed(text, 'threshold');
  if (threshold === undefined) return undefined;
  const memberTypes = printed(text, '@?type').filter((type) => SECP256K1.includes(type));
  const keys = inJson(text);
  if (nested.length > 0 || memberTypes.length !== keys.length || !text.includes(']')) throw cutOff();
  return { threshold: Number(threshold), members: keys.map((key) => decodePublicKey(key) ?? EMPTY) };
}

/** A public key in hex, base64 or bech32, or inside what a tool prints. Undefined for any other text. */
export function readPublicKey(text: string): Uint8Array | undefined {
  const [amino, ...more] = inBech32(text);
  if (amino) {
    const key = more.length === 0 ? singleKeyOfAmino(amino) : undefined;
    return key && isPublicKey(key) ? key : undefined;
  }
  const [key = bare(text), ...others] = inJson(text);
  // The keys inside a multisig's are its members', and none is the account's own.
  return others.length > 0 || printed(text, 'threshold').length > 0 ? undefined : decodePublicKey(key);
}

/** A multisig's key as a tool prints it, with its members in their order. Undefined for any other text. */
export function readMultisigKey(text: string): Multisig | undefined {
  // Old versions of `keys show` list the members' keys after the multisig's own.
  const [amino] = inBech32(text);
  const found = amino ? multisigOfAmino(amino) : multisigInJson(text);
  if (!found) return undefined;
  const members = found.members.filter((member) => member !== undefined);
  // Any member that was left out or misread would give another address.
  if (members.length < found.members.length) throw cutOff();
  const multisig = { threshold: found.threshold, members };
  assertMultisig(multisig);
  return multisig;
}
