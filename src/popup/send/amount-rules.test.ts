import { expect, test } from 'vitest';
import { amountIn, reserveFor, spendableIn, tooMuch } from './amount-rules.ts';

const price = { low: '0.01', average: '0.025', high: '0.04' };
const chain = {
  assets: [{ denom: 'usxt', symbol: 'SXT', decimals: 6 }],
  feeTokens: [
    { denom: 'usxt', ...price },
    { denom: 'ufee', ...price },
  ],
};
const holding = (amounts: Record<string, bigint>) => ({
  coins: Object.entries(amounts).map(([denom, amount]) => ({ denom, amount })),
  complete: true,
});

test.each([
  ...['.5', '0,5', ' 0.50 '].map((typed) => [typed, 500_000n] as const),
  ...['1 234,5', '1,234.5', '1.234,5'].map((typed) => [typed, 1_234_500_000n] as const),
])('the amount %j is understood', (typed, amount) => {
  expect(amountIn(typed, 'usxt', chain)).toBe(amount);
});

test.each([
  ['1,234', 'is ambiguous'],
  ['0.0000001', 'Too many decimals'],
  ['1e3', 'a plain number'],
  ['-1', 'a plain number'],
  ['0', 'above zero'],
])('the amount %j is refused', (typed, reason) => {
  expect(() => amountIn(typed, 'usxt', chain)).toThrow(reason);
});

test('a balance that is not proven is not a zero', () => {
  expect(spendableIn(holding({}), 'cw20:a')).toBe(0n);
  expect(spendableIn({ ...holding({}), unproven: ['cw20:a'] }, 'cw20:a')).toBeUndefined();
  expect(spendableIn({ coins: [], complete: false }, 'usxt')).toBeUndefined();
});

test('no amount is named as the most until a plan has found it', () => {
  const held = holding({ usxt: 5_000_000n });
  expect(tooMuch('usxt', chain, held)).not.toMatch(/\d/);
  expect(tooMuch('usxt', chain, held, { amount: 4_998_000n, fee: [{ denom: 'usxt', amount: 2000n }] })).toBe(
    'You can send at most 4.998 SXT, after the fee of 0.002 SXT.',
  );
});

test.each([
  ['all of the only fee token', { usxt: 5_000_000n }, undefined, 60_000n],
  ['nearly all of it', { usxt: 5_000_000n }, 4_994_000n, 60_000n],
  ['all of it, beside too little of another', { usxt: 5_000_000n, ufee: 10n }, undefined, 60_000n],
  ['a part of it', { usxt: 5_000_000n }, 4_900_000n, undefined],
  ['all of it, beside enough of another', { usxt: 5_000_000n, ufee: 5000n }, undefined, undefined],
])('what to keep for fees on sending %s', (_, amounts, amount, kept) => {
  expect(reserveFor({ denom: 'usxt', amount }, chain, holding(amounts))?.amount).toBe(kept);
});
