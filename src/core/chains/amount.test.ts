import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '../fault.ts';
import { displayAmount, formatAmount, formatCoin, MAX_AMOUNT, parseAmount } from './amount.ts';

const refusal = (code: string) => expect.objectContaining({ code });

test.each([
  ['.5', 500_000n],
  ['0,5', 500_000n],
  [' 0.50 ', 500_000n],
  ['5.', 5_000_000n],
  ['1 234,5', 1_234_500_000n],
  ['1\u00a0234,5', 1_234_500_000n],
  ['1,234.5', 1_234_500_000n],
  ['1.234,5', 1_234_500_000n],
  ['1’234.5', 1_234_500_000n],
  ['1,234,567', 1_234_567_000_000n],
  ['1.234.567', 1_234_567_000_000n],
  ['12,34,567.5', 1_234_567_500_000n],
  ['1.234', 1_234_000n],
  ['0,234', 234_000n],
  ['1234,567', 1_234_567_000n],
  ['0.123 456', 123_456n],
  ['0.0000010', 1n],
  ['0', 0n],
])('%j is %d base units', (typed, amount) => {
  expect(parseAmount(typed, 6)).toBe(amount);
});

test.each([
  ['1,234', 'amount-ambiguous'],
  ['100,000', 'amount-ambiguous'],
  ['0.0000001', 'amount-too-many-decimals'],
  ['1e3', 'amount-not-a-number'],
  ['-1', 'amount-not-a-number'],
  ['0x10', 'amount-not-a-number'],
  ['.', 'amount-not-a-number'],
  ['1.2.3', 'amount-not-a-number'],
  ['1 2', 'amount-not-a-number'],
  ['1,23.4', 'amount-not-a-number'],
  ['1,234.567,8', 'amount-not-a-number'],
  ['1.5 2', 'amount-not-a-number'],
  ['  ', 'amount-empty'],
  ['9'.repeat(72), 'amount-too-large'],
  ['1'.repeat(201), 'amount-too-large'],
])('%j is refused as %s', (typed, code) => {
  expect(() => parseAmount(typed, 6)).toThrow(refusal(code));
});

test('a token with no decimals takes whole numbers only, and does not guess at 1.000', () => {
  expect(parseAmount('12.0', 0)).toBe(12n);
  expect(() => parseAmount('12.5', 0)).toThrow(refusal('amount-too-many-decimals'));
  expect(() => parseAmount('1.000', 0)).toThrow(refusal('amount-ambiguous'));
});

test('Max is written in full, and parses back exactly', () => {
  expect(formatAmount(1_234_567_890n, 6)).toBe('1234.56789');
  expect(parseAmount('1234.56789', 6)).toBe(1_234_567_890n);
});

test('whatever the wallet writes, it reads back', () => {
  const amounts = fc.oneof(fc.bigInt(0n, 10n ** 9n), fc.bigInt(0n, MAX_AMOUNT));
  fc.assert(
    fc.property(amounts, fc.integer({ min: 0, max: 30 }), (amount, decimals) => {
      expect(parseAmount(formatAmount(amount, decimals), decimals)).toBe(amount);
      expect(parseAmount(displayAmount(amount, decimals), decimals)).toBe(amount);
    }),
  );
});

test('any text gives an amount made of its own digits, or a reason', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."0019 .,'-e") }), (typed) => {
      try {
        const digits = (text: string) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
        expect(digits(`${parseAmount(typed, 6)}`)).toBe(digits(typed));
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
      }
    }),
    { numRuns: 1000 },
  );
});

test('a coin has its symbol, and an unlisted one is never given a guessed symbol or decimals', () => {
  const chain = { assets: [{ denom: 'uatom', symbol: 'ATOM', decimals: 6 }] };
  expect(formatCoin({ denom: 'uatom', amount: 1_234_500_000n }, chain)).toBe('1234.5 ATOM');
  expect(formatCoin({ denom: 'uatom', amount: -12_345_678_912_345n }, chain)).toBe('-12\u202f345\u202f678.912345 ATOM');
  expect(formatCoin({ denom: 'uosmo', amount: 1500n }, chain)).toBe('1500 uosmo');
});
