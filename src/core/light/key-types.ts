import { ed25519 } from '@noble/curves/ed25519.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { Unavailable } from '../fault.ts';
import { revealInvisible } from '../text.ts';
import { MAX_SLOW_SIGNATURES } from './limits.ts';

export const ADDRESS_LENGTH = 20;
const SIGNATURE_LENGTH = 64;

interface KeyType {
  /** Its field in the `PublicKey` message. */
  field: 'ed25519' | 'secp256k1';
  keyLength: number;
  addressOf(publicKey: Uint8Array): Uint8Array;
  verify(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean;
}

/** WebCrypto's types refuse shared memory, of which there is none here. A copy for each call would be slow. */
const unshared = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => bytes as Uint8Array<ArrayBuffer>;

/** False also where the platform lacks Ed25519 or refuses the key. */
async function passesWebCrypto(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): Promise<boolean> {
  try {
    const key = await crypto.subtle.importKey('raw', unshared(publicKey), 'Ed25519', false, ['verify']);
    return await crypto.subtle.verify('Ed25519', key, unshared(signature), unshared(message));
  } catch {
    return false;
  }
}

const KEY_TYPES = new Map<string, KeyType>([
  [
    'tendermint/PubKeyEd25519',
    {
      field: 'ed25519',
      keyLength: 32,
      addressOf: (publicKey) => sha256(publicKey).slice(0, ADDRESS_LENGTH),
      verify: (publicKey, message, signature) => ed25519.verify(signature, message, publicKey, { zip215: true }),
    },
  ],
  [
    'tendermint/PubKeySecp256k1',
    {
      field: 'secp256k1',
      keyLength: 33,
      addressOf: (publicKey) => ripemd160(sha256(publicKey)),
      verify: (publicKey, message, signature) => secp256k1.verify(signature, message, publicKey, { lowS: true }),
    },
  ],
]);

/** A set with an unknown key cannot be hashed, so it can be neither believed nor held against its node. */
export function keyTypeOf(name: string): KeyType {
  const type = KEY_TYPES.get(name);
  if (type) return type;
  throw new Unavailable(
    'unsupported-key',
    `This chain is not supported: a validator has a key of the type "${revealInvisible(name.slice(0, 60))}", and Sextant can check only Ed25519 and secp256k1.`,
  );
}

export interface Signed {
  keyType: string;
  publicKey: Uint8Array;
  message: Uint8Array;
  signature: Uint8Array;
}

/**
 * WebCrypto is ten times faster, but refuses some Ed25519 signatures that CometBFT's ZIP-215 rules accept, so each of
 * its refusals is checked again. Those slow checks run one by one, and the first failure ends them.
 */
export async function allSignaturesValid(items: readonly Signed[]): Promise<boolean> {
  if (items.some(({ signature }) => signature.length !== SIGNATURE_LENGTH)) return false;
  const passed = await Promise.all(
    items.map(
      ({ keyType, publicKey, message, signature }) =>
        keyTypeOf(keyType).field === 'ed25519' && passesWebCrypto(publicKey, message, signature),
    ),
  );
  const holds = ({ keyType, publicKey, message, signature }: Signed): boolean =>
    keyTypeOf(keyType).verify(publicKey, message, signature);
  const slow = items.filter((_, index) => !passed[index]);
  if (slow.length <= MAX_SLOW_SIGNATURES) return slow.every(holds);
  if (!slow.slice(0, 1).every(holds)) return false;
  throw new Unavailable(
    'unsupported-chain',
    `This chain is not supported: a block has over ${MAX_SLOW_SIGNATURES} signatures of a kind that is slow to check.`,
  );
}
