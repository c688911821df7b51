import { sha256 } from '@noble/hashes/sha2.js';
import { compareBytes, concat, equalBytes, fromHex, toHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { type CompactBitArray, LegacyAminoPubKey, Secp256k1PubKey } from '../proto/cosmos/keys.ts';
import * as p from '../proto/index.ts';
import { addressBytesOf, isPublicKey } from './public-key.ts';

/** A chain counts every member against its own limit, signing or not. That limit is 7 unless it was raised. */
export const MAX_MEMBERS = 100;

/** The SDK's threshold key, over secp256k1 keys. The members' order is a part of its address. */
export interface Multisig {
  threshold: number;
  members: Uint8Array[];
}

export function assertMultisig({ threshold, members }: Multisig): void {
  if (members.length === 0 || members.length > MAX_MEMBERS) {
    throw new Fault('multisig-members', `A multisig has 1 to ${MAX_MEMBERS} members.`, {
      values: { limit: MAX_MEMBERS },
    });
  }
  if (!members.every(isPublicKey)) throw new Fault('bad-public-key', 'A member’s key is not a secp256k1 public key.');
  if (new Set(members.map(toHex)).size < members.length) {
    throw new Fault('multisig-duplicate', 'The same member is listed twice.');
  }
  if (!Number.isInteger(threshold) || threshold < 1 || threshold > members.length) {
    throw new Fault('multisig-threshold', `The number of signatures needed is between 1 and ${members.length}.`);
  }
}

/** By the bytes of their addresses, as the SDK's command line sorts them. */
export const sortMembers = (members: Uint8Array[]): Uint8Array[] =>
  members.toSorted((a, b) => compareBytes(addressBytesOf('secp256k1', a), addressBytesOf('secp256k1', b)));

// The address is a hash of the key in amino's binary form: a type's four bytes, and then fields as in protobuf.
const THRESHOLD_KEY = fromHex('22c1f7e208');
const SINGLE_KEY = fromHex('eb5ae98721');
const MEMBER_KEY = concat(fromHex('1226'), SINGLE_KEY);
const MEMBER_BYTES = MEMBER_KEY.length + 33;

const after = (prefix: Uint8Array, bytes: Uint8Array): Uint8Array | undefined =>
  equalBytes(bytes.subarray(0, prefix.length), prefix) ? bytes.slice(prefix.length) : undefined;

export const singleKeyOfAmino = (bytes: Uint8Array): Uint8Array | undefined => after(SINGLE_KEY, bytes);

/** Nothing if it is a key of another type. A member that cannot be read is undefined. */
export function multisigOfAmino(
  bytes: Uint8Array,
): { threshold: number; members: (Uint8Array | undefined)[] } | undefined {
  const fields = after(THRESHOLD_KEY, bytes);
  if (!fields) return undefined;
  // A threshold within `MAX_MEMBERS` takes one byte.
  const members = Array.from({ length: Math.ceil((fields.length - 1) / MEMBER_BYTES) }, (_, at) =>
    after(MEMBER_KEY, fields.subarray(1 + at * MEMBER_BYTES, 1 + (at + 1) * MEMBER_BYTES)),
  );
  return { threshold: fields[0] ?? 0, members };
}

export function multisigAddressBytes(multisig: Multisig): Uint8Array {
  const members = multisig.members.flatMap((member) => [MEMBER_KEY, member]);
  return sha256(concat(THRESHOLD_KEY, p.writeVarint(multisig.threshold), ...members)).slice(0, 20);
}

export const packMultisig = ({ threshold, members }: Multisig): p.Any =>
  p.pack(LegacyAminoPubKey, { threshold, publicKeys: members.map((key) => p.pack(Secp256k1PubKey, { key })) });

/** Nothing if it is a key of another type. */
export function unpackMultisig(packed: p.Any | undefined): Multisig | undefined {
  const key = packed && p.unpack(LegacyAminoPubKey, packed);
  if (!key) return undefined;
  const members = key.publicKeys.flatMap((member) => p.unpack(Secp256k1PubKey, member)?.key ?? []);
  if (members.length < key.publicKeys.length) {
    throw new Fault('multisig-unsupported', 'Sextant knows only multisigs whose members are all secp256k1 keys.');
  }
  const multisig = { threshold: key.threshold, members };
  assertMultisig(multisig);
  return multisig;
}

export function toBitArray(bits: boolean[]): CompactBitArray {
  const elems = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, at) => {
    if (bit) elems[at >> 3] = (elems[at >> 3] ?? 0) | (0x80 >> (at % 8));
  });
  return { extraBitsStored: bits.length % 8, elems };
}

export function fromBitArray({ extraBitsStored, elems }: CompactBitArray, length: number): boolean[] {
  if (extraBitsStored !== length % 8 || elems.length !== Math.ceil(length / 8)) {
    throw new Fault('malformed', 'The list of who has signed does not match the multisig’s members.');
  }
  return Array.from({ length }, (_, at) => ((elems[at >> 3] ?? 0) & (0x80 >> (at % 8))) !== 0);
}
