import fc from 'fast-check';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { BlockEventsSchema } from '../nodes/index.ts';
import * as p from '../proto/index.ts';
import { balanceChangesIn, bankHints } from './bank-changes.ts';
import { addressKey, keyOf } from './stored.ts';
import { ALICE, balanceEntry } from './testing/stores.ts';

const event = (type: string, said: Record<string, string>, spell = (text: string) => text) => ({
  type,
  attributes: Object.entries(said).map(([key, value]) => ({ key: spell(key), value: spell(value) })),
});
const { key } = balanceEntry(ALICE, 'stake', 0n);

test('events of a block and of its transactions hint at the keys that each version writes', () => {
  const events = v.parse(BlockEventsSchema, {
    begin_block_events: [event('coinbase', { minter: ALICE, amount: '5stake' }, btoa)],
    txs_results: [{ events: [event('coin_spent', { spender: ALICE, amount: '1stake' }), event('other', {})] }],
  });
  expect(bankHints(events, 2, 99)).toEqual([keyOf(0, 'stake'), key]);
  expect(bankHints(events, 4, 99)).toEqual([keyOf(0, 'stake'), key, keyOf(3, 'stake', 0, addressKey(ALICE))]);
});

test('any events give a bounded number of hints', () => {
  const amount = fc.array(fc.oneof(fc.string(), fc.stringMatching(/^\d[a-z]{3}$/))).map(String);
  const said = fc.record({ receiver: fc.oneof(fc.string(), fc.constant(ALICE)), amount });
  fc.assert(
    fc.property(
      fc.array(said),
      (all) =>
        bankHints(
          all.map((each) => event('coin_received', each)),
          4,
          4,
        ).length <= 4,
    ),
  );
});

test('only a balance whose amount differs is a change, however it is spelt', () => {
  const coin = p.Coin.encode({ denom: 'stake', amount: 5n });
  const changes = [
    { key: keyOf(0, 'stake'), before: keyOf('1'), after: keyOf('2') },
    { key, before: coin, after: keyOf('5') },
    { key, before: coin, after: undefined },
  ];
  expect(balanceChangesIn(changes, 'cosmos')).toEqual([{ address: ALICE, denom: 'stake', before: 5n, after: 0n }]);
});
