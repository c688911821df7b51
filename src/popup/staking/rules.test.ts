import { expect, test } from 'vitest';
import { outcomeOf } from '../../core/light/testing/network.ts';
import { type Change, checkedAmount, limitOf, maxOf, obstacleTo, obstacleToCancelling } from './rules.ts';
import type { Move, Stakes, Unstaking, Validator } from './types.ts';

const chain = {
  assets: [{ denom: 'ustake', symbol: 'STAKE', decimals: 6 }],
  feeTokens: [{ denom: 'ustake', low: '0.01', average: '0.02', high: '0.04' }],
};
const party = (address: string, standing = 'active') => ({ address, validator: { address, standing } as Validator });
const unstaking = (completionTime: bigint, from = party('a')) => ({ ...from, completionTime }) as Unstaking;
const move = (from: string, to: string, completionTime: bigint): Move => ({
  from: party(from),
  to: party(to),
  amount: 1n,
  completionTime,
});
const stakes = (more: Partial<Stakes> = {}): Stakes => ({
  bondDenom: 'ustake',
  unbondingTime: 1n,
  maxEntries: 2,
  canCancel: true,
  balance: { denom: 'ustake', amount: 1_000_000n, spendable: 250_000n, delegable: 1_000_000n },
  delegations: [{ validator: party('a').validator, amount: 77n }],
  unstakings: [],
  moves: [],
  complete: true,
  ...more,
});

const STAKE: Change = { kind: 'stake', validator: 'a' };
const UNSTAKE: Change = { kind: 'unstake', validator: 'a' };
const MOVE: Change = { kind: 'move', validator: 'a', to: 'b' };

test('all of a vesting balance may be staked, and Max keeps back fees only from the token that pays them', () => {
  expect([limitOf(STAKE, stakes()), maxOf(STAKE, stakes(), chain)]).toEqual([1_000_000n, 940_000n]);
  expect(maxOf(STAKE, stakes(), { feeTokens: [{ ...chain.feeTokens[0], denom: 'uother' }] })).toBe(1_000_000n);
  expect(maxOf(STAKE, stakes({ balance: { denom: 'ustake', amount: 9n, spendable: 9n, delegable: 9n } }), chain)).toBe(
    0n,
  );
  expect([maxOf(UNSTAKE, stakes(), chain), maxOf(MOVE, stakes(), chain)]).toEqual([77n, 77n]);
});

test.each<[string, Change, Partial<Stakes>, bigint | undefined]>([
  ['an unstaking below the limit', UNSTAKE, { unstakings: [unstaking(5n), unstaking(6n, party('b'))] }, undefined],
  ['an unstaking at the limit', UNSTAKE, { unstakings: [unstaking(5n), unstaking(6n)] }, 5n],
  ['a move below the limit', MOVE, { moves: [move('a', 'b', 5n), move('a', 'c', 6n)] }, undefined],
  ['a move at the limit', MOVE, { moves: [move('a', 'b', 5n), move('a', 'b', 6n)] }, 5n],
  ['a move of stake that has just arrived', MOVE, { moves: [move('c', 'a', 5n), move('d', 'a', 6n)] }, 6n],
  ['an unstaking of stake that has just arrived', UNSTAKE, { moves: [move('c', 'a', 5n)] }, undefined],
  ['a new stake', STAKE, { unstakings: [unstaking(5n), unstaking(6n)] }, undefined],
])('how long %s must wait', (_, change, more, until) => expect(obstacleTo(change, stakes(more))?.until).toBe(until));

test.each([
  [unstaking(1n), true, undefined],
  [unstaking(1n), false, expect.stringContaining('no way to cancel')],
  [unstaking(1n, party('a', 'jailed')), true, expect.stringContaining('jailed')],
  [unstaking(1n, { address: 'a', validator: undefined }), true, expect.stringContaining('no longer exists')],
])('cancelling an unstaking (%#)', (entry, canCancel, reason) => {
  expect(obstacleToCancelling(entry, stakes({ canCancel }))?.reason).toEqual(reason);
});

test.each([
  ['0,5', 'passed'],
  ['0.500001', 'Fault amount-too-much'],
  ['0', 'Fault amount-zero'],
  ['1e3', 'Fault amount-not-a-number'],
])('the amount %s: %s', async (typed, outcome) => {
  expect(await outcomeOf(() => checkedAmount(typed, { denom: 'ustake', amount: 500_000n }, chain))).toBe(outcome);
});
