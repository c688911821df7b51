import { fromBech32, toBech32 } from '@cosmjs/encoding';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeAddress, encodeAddress, parseAddress } from './address.ts';

const A = 'cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4';
const hub = { prefix: 'cosmos', name: 'Cosmos Hub' };
const { bytes } = decodeAddress(A);

test.each([
  A,
  A.toUpperCase(),
  `  ${A} `,
  `${A}\r\n`,
  `\u200b${A}\ufeff`,
  `${A.slice(0, 20)}\n${A.slice(20)}`,
  `C${A.slice(1)}`,
])('%j is the address', (pasted) => {
  expect(parseAddress(pasted, hub)).toBe(A);
});

test.each([
  ['osmo19rl4cm2hmr8afy4kldpxz3fka4jguq0a5m7df8', 'address-other-chain', 'This is an Osmosis address.'],
  [encodeAddress('unheard', bytes), 'address-other-chain', 'another chain'],
  [encodeAddress('cosmosvaloper', bytes), 'address-validator', 'validator'],
  [A.replace('rl4', 'rl5'), 'address-checksum', 'checksum'],
  [A.slice(0, -1), 'address-checksum', 'checksum'],
  [encodeAddress('cosmos', bytes.subarray(1)), 'address-length', 'length'],
  [`0x${'ab'.repeat(20)}`, 'address-ethereum', 'starts with cosmos1'],
  [A.replace('c', '\u0441'), 'address-invalid', 'not an address'],
  ['alice', 'address-invalid', 'not an address'],
  [' ', 'address-empty', 'Enter an address'],
])('%j is refused as %s', (pasted, code, words) => {
  expect(() => parseAddress(pasted, hub)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  );
});

test('a contract’s longer address is an address too', () => {
  const contract = encodeAddress('cosmos', new Uint8Array(32).fill(7));
  expect(parseAddress(contract, hub)).toBe(contract);
});

test('addresses are written and read as CosmJS does', () => {
  fc.assert(
    fc.property(
      fc.constantFrom('cosmos', 'n', 'lava@', 'c4e'),
      fc.uint8Array({ minLength: 1, maxLength: 40 }),
      (prefix, data) => {
        const address = encodeAddress(prefix, data);
        expect(address).toBe(toBech32(prefix, data));
        expect(decodeAddress(address)).toEqual({ prefix, bytes: fromBech32(address).data });
      },
    ),
  );
});

test('no change of one character goes unnoticed', () => {
  fc.assert(
    fc.property(fc.nat(A.length - 1), fc.constantFrom(...'abcdefghijklmnopqrstuvwxyz0123456789'), (at, letter) => {
      fc.pre(A[at] !== letter);
      expect(() => parseAddress(A.slice(0, at) + letter + A.slice(at + 1), hub)).toThrow(
        expect.objectContaining({ code: expect.stringMatching(/^address-(checksum|invalid)$/) }),
      );
    }),
  );
});
