import { expect, test } from 'vitest';
import { AllowedMsgAllowance, BasicAllowance, PeriodicAllowance } from '../../proto/cosmos/feegrant.ts';
import * as p from '../../proto/index.ts';
import { coverOf, covers } from './allowance.ts';

const NOW = 1000n;
const coins = (amount: bigint) => [{ denom: 'usxt', amount }];
const periodic = (periodReset: bigint, spendLimit: p.Coin[] = []) =>
  p.pack(PeriodicAllowance, {
    basic: { spendLimit },
    period: 60n,
    periodSpendLimit: coins(50n),
    periodCanSpend: coins(5n),
    periodReset,
  });
const only = (type: string) =>
  p.pack(AllowedMsgAllowance, { allowance: p.pack(BasicAllowance, {}), allowedMessages: [type] });

test.each([
  ['no limit', p.pack(BasicAllowance, {}), 'unlimited'],
  ['a limit', p.pack(BasicAllowance, { spendLimit: coins(9n), expiration: NOW }), coins(9n)],
  ['expired', p.pack(BasicAllowance, { expiration: NOW - 1n }), []],
  ['what is left of this period', periodic(NOW + 1n), coins(5n)],
  ['a new period', periodic(NOW), coins(50n)],
  ['a new period, near the end of the total', periodic(NOW, coins(20n)), coins(20n)],
  ['for this type of message', only('/send'), 'unlimited'],
  ['for another type', only('/vote'), []],
  ['a kind that is not known', { typeUrl: '/other.Allowance', value: new Uint8Array() }, undefined],
])('an allowance: %s', (_, allowance, cover) => {
  expect(coverOf(allowance, ['/send'], NOW)).toEqual(cover);
});

test('a cover pays up to its amount, in its own denom', () => {
  expect([coins(9n), coins(10n), [{ denom: 'ufee', amount: 1n }]].map((fee) => covers(coins(9n), fee))).toEqual([
    true,
    false,
    false,
  ]);
});
