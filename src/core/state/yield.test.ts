import { expect, test } from 'vitest';
import { SECOND } from '../time.ts';
import { estimateYield } from './yield.ts';

const FROM = { perToken: 7n * 10n ** 17n, height: 1000n, time: 0n };
/** 15% over 4,360,000 blocks. */
const PER_BLOCK = 34_403_669_724n;
const after = (seconds: bigint, paidPercent: bigint) => ({
  perToken: FROM.perToken + (PER_BLOCK * 50n * paidPercent) / 100n,
  height: 1050n,
  time: seconds * SECOND,
});

test('blocks that come faster than the chain planned for pay more in a year', () => {
  expect(Number(estimateYield(PER_BLOCK, FROM, after(362n, 100n))) / 1e18).toBeCloseTo(0.15, 3);
  expect(Number(estimateYield(PER_BLOCK, FROM, after(181n, 100n))) / 1e18).toBeCloseTo(0.3, 3);
});

test('fees do not raise the estimate', () => {
  expect(estimateYield(PER_BLOCK, FROM, after(300n, 400n))).toBe(estimateYield(PER_BLOCK, FROM, after(300n, 100n)));
});

test.each([
  ['others take a share of what is minted', PER_BLOCK, after(300n, 90n)],
  ['nothing was paid, as between epochs or while jailed', PER_BLOCK, after(300n, 0n)],
  ['nothing is minted', 0n, after(300n, 100n)],
  ['no block lies between the readings', PER_BLOCK, FROM],
])('there is none where %s', (_why, perBlock, to) => expect(estimateYield(perBlock, FROM, to)).toBeUndefined());
