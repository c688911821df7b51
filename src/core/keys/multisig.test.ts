import { createMultisigThresholdPubkey, encodeSecp256k1Pubkey, pubkeyToRawAddress } from '@cosmjs/amino';
import { encodePubkey } from '@cosmjs/proto-signing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toHex } from '../bytes.ts';
import {
  assertMultisig,
  fromBitArray,
  multisigAddressBytes,
  packMultisig,
  sortMembers,
  toBitArray,
  unpackMultisig,
} from './multisig.ts';
import { signerOf } from './signer.ts';

const KEYS = Array.from({ length: 12 }, (_, at) => signerOf('secp256k1', new Uint8Array(32).fill(at + 1)).publicKey);

test('the order, the key and the address are CosmJS’s', () => {
  fc.assert(
    fc.property(fc.shuffledSubarray(KEYS, { minLength: 1 }), fc.nat(), fc.boolean(), (given, pick, sorted) => {
      const multisig = { threshold: (pick % given.length) + 1, members: sorted ? sortMembers(given) : given };
      const theirs = createMultisigThresholdPubkey(given.map(encodeSecp256k1Pubkey), multisig.threshold, !sorted);
      expect(toHex(multisigAddressBytes(multisig))).toBe(toHex(pubkeyToRawAddress(theirs)));
      expect(toHex(packMultisig(multisig).value)).toBe(toHex(encodePubkey(theirs).value));
      expect(unpackMultisig(packMultisig(multisig))).toEqual(multisig);
    }),
    { numRuns: 20 },
  );
});

test('a bit array starts at the top bit, and reads back', () => {
  expect(toBitArray([true, false, true])).toEqual({ extraBitsStored: 3, elems: Uint8Array.of(0xa0) });
  expect(() => fromBitArray(toBitArray([true, false]), 3)).toThrow(expect.objectContaining({ code: 'malformed' }));
  fc.assert(
    fc.property(fc.array(fc.boolean(), { maxLength: 40, size: 'max' }), (bits) => {
      expect(fromBitArray(toBitArray(bits), bits.length)).toEqual(bits);
    }),
  );
});

test.each([
  ['multisig-threshold', 0, KEYS],
  ['multisig-threshold', 13, KEYS],
  ['multisig-threshold', 1.5, KEYS],
  ['multisig-members', 1, []],
  ['multisig-duplicate', 2, [KEYS[0], KEYS[0]]],
  ['bad-public-key', 1, [new Uint8Array(33)]],
])('%s: a threshold of %s', (code, threshold, members) => {
  expect(() => assertMultisig({ threshold, members })).toThrow(expect.objectContaining({ code }));
});
