import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRecords, readVarint, writeRecords, writeVarint } from './records.ts';

const edges = Array.from({ length: 64 }, (_, bit) => [2n ** BigInt(bit), 2n ** BigInt(bit + 1) - 1n]).flat();

const sevenBitsEach = (value) => (value < 128n ? [value] : [(value % 128n) + 128n, ...sevenBitsEach(value / 128n)]);

test('a varint has seven bits to a byte and none to spare, on both sides of every power of two', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 64n - 1n), (value) => {
      expect(writeVarint(value)).toEqual(Uint8Array.from(sevenBitsEach(value), Number));
      expect(readVarint(writeVarint(value)).value).toBe(value);
    }),
    { examples: [0n, ...edges].map((value) => [value]), numRuns: 400 },
  );
});

test.each([-1n, 2n ** 64n])('%s is no varint', (value) => {
  expect(() => writeVarint(value)).toThrow('does not fit 64 bits');
});

test('records read back as they were written, whatever the size of their tags and lengths', () => {
  const record = fc.record({
    number: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 2 ** 29 - 1 })),
    wire: fc.constant(2),
    payload: fc.constantFrom(0, 1, 127, 128, 300).map((length) => new Uint8Array(length).fill(7)),
  });
  fc.assert(fc.property(fc.array(record), (all) => void expect([...readRecords(writeRecords(all))]).toEqual(all)));
});
