import { secp256k1 } from '@noble/curves/secp256k1.js';
import { Fault } from '../fault.ts';
import { digestOf, type KeyType } from './public-key.ts';

/** The private key stays in a closure, so that logging or serialising a signer cannot leak it. */
export interface Signer {
  readonly keyType: KeyType;
  /** The compressed point, 33 bytes. */
  readonly publicKey: Uint8Array;
  /** Hashes as the key type requires. The signature is deterministic (RFC 6979): 64 bytes, `r‖s`, with a low `s`. */
  sign(message: Uint8Array): Uint8Array;
}

export function assertPrivateKey(bytes: Uint8Array): void {
  if (!secp256k1.utils.isValidSecretKey(bytes)) {
    throw new Fault('bad-private-key', 'That is not a valid secp256k1 private key.');
  }
}

export function publicKeyOf(privateKey: Uint8Array): Uint8Array {
  assertPrivateKey(privateKey);
  return secp256k1.getPublicKey(privateKey, true);
}

export function signerOf(keyType: KeyType, privateKey: Uint8Array): Signer {
  return {
    keyType,
    publicKey: publicKeyOf(privateKey),
    sign: (message) => secp256k1.sign(digestOf(keyType, message), privateKey, { prehash: false, lowS: true }),
  };
}
