import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEC_ONE } from '../proto/index.ts';
import { SECOND } from '../time.ts';
import { mulDec, quoDec, roundDec } from './dec.ts';
import { spendableOf, type Vesting } from './vesting.ts';

const coins = (amount: bigint) => [{ denom: 'stake', amount }];
const periods = [
  { length: 100n, amount: coins(100n) },
  { length: 400n, amount: coins(300n) },
  { length: 500n, amount: coins(600n) },
];
const terms = { original: coins(1000n), delegated: [], start: 1000n, end: 2000n, periods };
const spendable = (vesting: Vesting, seconds: bigint, amount = 1000n) =>
  spendableOf({ denom: 'stake', amount }, vesting, seconds * SECOND + SECOND - 1n);

test.each<[Vesting['kind'], bigint[]]>([
  ['continuous', [0n, 0n, 99n, 100n, 500n, 999n, 1000n, 1000n]],
  ['delayed', [0n, 0n, 0n, 0n, 0n, 0n, 1000n, 1000n]],
  ['periodic', [0n, 0n, 0n, 100n, 400n, 400n, 1000n, 1000n]],
  ['permanent', [0n, 0n, 0n, 0n, 0n, 0n, 0n, 0n]],
])('%s vesting frees this much, on each side of each boundary', (kind, expected) => {
  const times = [500n, 1000n, 1099n, 1100n, 1500n, 1999n, 2000n, 3000n];
  expect(times.map((time) => spendable({ ...terms, kind }, time))).toEqual(expected);
});

test.each([
  ['tokens that came later are free', 0n, 1050n, 300n],
  ['what is staked no longer locks the balance', 600n, 400n, 250n],
  ['more staked than locked frees the balance, and no more', 900n, 100n, 100n],
  ['a balance below the lock gives zero', 0n, 10n, 0n],
])('%s', (_, delegated, balance, expected) => {
  expect(spendable({ ...terms, kind: 'continuous', delegated: coins(delegated) }, 1250n, balance)).toBe(expected);
});

test('another denom is never locked', () => {
  expect(spendableOf({ denom: 'other', amount: 7n }, { ...terms, kind: 'permanent' }, 0n)).toBe(7n);
});

test('a half rounds to the even side', () => {
  const halves = [0n, 1n, 2n, 3n].map((whole) => whole * DEC_ONE + DEC_ONE / 2n);
  expect(halves.map(roundDec)).toEqual([0n, 2n, 2n, 4n]);
  expect(halves.map((half) => roundDec(half + 1n))).toEqual([1n, 2n, 3n, 4n]);
  expect([quoDec(2n, 3n), mulDec(quoDec(1n, 3n), 3n * DEC_ONE)]).toEqual([666666666666666667n, DEC_ONE - 1n]);
});

test('what is free never shrinks with time, and never exceeds the balance', () => {
  const time = fc.bigInt(900n, 2100n);
  fc.assert(
    fc.property(fc.bigInt(0n, 10n ** 30n), time, time, (amount, a, b) => {
      const vesting: Vesting = { ...terms, kind: 'continuous', original: coins(amount) };
      const [earlier, later] = (a < b ? [a, b] : [b, a]).map((at) => spendable(vesting, at, amount));
      expect(earlier <= later && later <= amount).toBe(true);
    }),
  );
});
