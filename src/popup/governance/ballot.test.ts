import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAmount } from '../../core/chains/index.ts';
import { DEC_ONE } from '../../core/proto/index.ts';
import { parseSplit } from './ballot.ts';

test('any two shares that make 100% are read exactly', () => {
  fc.assert(
    fc.property(fc.bigInt(1n, DEC_ONE - 1n), (yes) => {
      const ballot = parseSplit({ 1: formatAmount(yes, 16), 3: `${formatAmount(DEC_ONE - yes, 16)} %` });
      expect(ballot).toEqual([
        { option: 1, weight: yes },
        { option: 3, weight: DEC_ONE - yes },
      ]);
    }),
  );
});

test.each([
  [{ 1: '60', 3: '39,5' }, 'split-total'],
  [{}, 'split-total'],
  [{ 1: '110', 3: '-10' }, 'amount-not-a-number'],
])('%j is refused', (typed, code) => {
  expect(() => parseSplit(typed)).toThrow(expect.objectContaining({ code }));
});
