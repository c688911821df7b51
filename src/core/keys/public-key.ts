import { secp256k1 } from '@noble/curves/secp256k1.js';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { attempt, Fault } from '../fault.ts';

export const KEY_TYPES = ['secp256k1', 'ethsecp256k1'] as const;
/** Both are points on secp256k1. They differ in the hash that is signed, and in how the address is made. */
export type KeyType = (typeof KEY_TYPES)[number];

const ADDRESS_BYTES = 20;
const COMPRESSED_BYTES = 33;
export const SIGNATURE_BYTES = 64;

export const digestOf = (keyType: KeyType, message: Uint8Array): Uint8Array =>
  keyType === 'ethsecp256k1' ? keccak_256(message) : sha256(message);

/** Chains know a public key only as a compressed point. */
export const isPublicKey = (bytes: Uint8Array): boolean =>
  bytes.length === COMPRESSED_BYTES && secp256k1.utils.isValidPublicKey(bytes, true);

/** The 20 bytes that a chain's bech32 address spells. */
export function addressBytesOf(keyType: KeyType, publicKey: Uint8Array): Uint8Array {
  if (!isPublicKey(publicKey)) throw new Fault('bad-public-key', 'That is not a secp256k1 public key.');
  if (keyType === 'secp256k1') return ripemd160(sha256(publicKey));
  const coordinates = secp256k1.Point.fromBytes(publicKey).toBytes(false).subarray(1);
  return keccak_256(coordinates).slice(-ADDRESS_BYTES);
}

/** The chain's own verdict: `r‖s` with a low `s`. An Ethereum-style signature may carry a recovery byte, unchecked. */
export function verifySignature(
  keyType: KeyType,
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  const recoverable = keyType === 'ethsecp256k1' && signature.length === SIGNATURE_BYTES + 1;
  const compact = recoverable ? signature.subarray(0, SIGNATURE_BYTES) : signature;
  if (compact.length !== SIGNATURE_BYTES || !isPublicKey(publicKey)) return false;
  return secp256k1.verify(compact, digestOf(keyType, message), publicKey, { prehash: false, lowS: true });
}

/** A DER signature as chains take it: `r‖s` with a low `s`. Undefined for anything else. */
export const compactOfDer = (der: Uint8Array): Uint8Array | undefined =>
  attempt(() => {
    const signature = secp256k1.Signature.fromBytes(der, 'der');
    const s = signature.hasHighS() ? secp256k1.Point.Fn.neg(signature.s) : signature.s;
    return new secp256k1.Signature(signature.r, s).toBytes('compact');
  });
