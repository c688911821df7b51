import { expect, test } from 'vitest';
import { outcomeOf } from '../../core/light/testing/network.ts';
import * as p from '../../core/proto/index.ts';
import { MsgDelegate, MsgWithdrawDelegatorReward } from '../../core/tx/messages/index.ts';
import { claimMessages, type Earned, type Rewards } from './rewards.ts';

const earning = (validator: string, denom: string | undefined, active = true): Earned => ({
  validator,
  coins: denom ? [{ denom, amount: 7n }] : [],
  lost: 0n,
  active,
});
const earned = [earning('a', 'stake'), earning('b', 'other'), earning('c', undefined), earning('d', 'stake', false)];
const rewards = (more: Partial<Rewards> = {}): Rewards => ({
  bondDenom: 'stake',
  earned,
  total: [],
  paidTo: undefined,
  ...more,
});

const claims = ['a', 'b', 'd'].map((validatorAddress) =>
  p.pack(MsgWithdrawDelegatorReward, { delegatorAddress: 'me', validatorAddress }),
);

test('claims from each validator that owes something', () => {
  expect(claimMessages('me', rewards({ paidTo: 'another' }), false)).toEqual(claims);
});

test('restakes only the staking token, only with active validators, and after every claim', () => {
  const stake = p.pack(MsgDelegate, {
    delegatorAddress: 'me',
    validatorAddress: 'a',
    amount: { denom: 'stake', amount: 7n },
  });
  expect(claimMessages('me', rewards(), true)).toEqual([...claims, stake]);
});

test.each<[Partial<Rewards>, string]>([
  [{ earned: [earned[2]] }, 'no-rewards'],
  [{ earned: earned.slice(1) }, 'nothing-to-restake'],
  [{ paidTo: 'another' }, 'rewards-elsewhere'],
])('refuses to restake (%#)', async (more, code) => {
  expect(await outcomeOf(() => claimMessages('me', rewards(more), true))).toBe(`Fault ${code}`);
});
