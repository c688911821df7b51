import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeWire, encodeWire } from './wire.ts';

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.string(), fc.bigInt(), fc.uint8Array(), fc.boolean(), fc.integer(), fc.constant(null)),
    fc.array(tie('value')),
    fc.dictionary(fc.oneof(fc.string(), fc.constantFrom('$bigint', '$bytes', '$$bytes')), tie('value')),
  ),
}));

test('bigints, bytes and data that looks like their tags all survive', () => {
  fc.assert(
    fc.property(value, (message) => void expect(decodeWire(encodeWire(message))).toEqual(message)),
    { numRuns: 500 },
  );
});

test('the form in session storage stays as it is', () => {
  expect(decodeWire('{"n":{"$bigint":"-7"},"b":{"$bytes":"AQI="}}')).toEqual({ n: -7n, b: Uint8Array.of(1, 2) });
});
