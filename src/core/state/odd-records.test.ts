import { expect, test } from 'vitest';
import { outcomeOf } from '../light/testing/network.ts';
import { Grant } from '../proto/cosmos/authz.ts';
import { readAddressOfNumber } from './account.ts';
import { readBalances } from './bank.ts';
import { readGrantsGiven } from './grants.ts';
import { addressKey, bigEndian, keyOf } from './stored.ts';
import { ALICE, BOB, balanceEntry, entry, readerOf, SDK, type Stores, storesOf } from './testing/stores.ts';

// Records that no usual chain writes. Each of them once made a reader throw something other than a `Fault`.

const readerWith = (more: Stores) => readerOf(storesOf(SDK['0.53'], more));

test('a denom that is not UTF-8 hides no other balance', async () => {
  const bank = [balanceEntry(ALICE, 'stake', 5n), entry(keyOf(0x02, addressKey(ALICE), 'x', 0xff), '7')];
  const { coins } = await readerWith({ bank })((state) => readBalances(state, ALICE));
  expect(coins.map(({ denom }) => denom)).toEqual(['stake', 'x\ufffd']);
});

test('a message type that is not UTF-8 hides no other grant', async () => {
  const grant = Grant.encode({ authorization: { typeUrl: '/any' } });
  const authz = ['/send', 0xff].map((type) => entry(keyOf(0x01, addressKey(ALICE), addressKey(BOB), type), grant));
  const { items } = await readerWith({ authz })((state) => readGrantsGiven(state, ALICE));
  expect(items.map(({ msgTypeUrl }) => msgTypeUrl)).toEqual(['/send', '\ufffd']);
});

test('a key of 200 kB where a denom should be is another layout', async () => {
  const read = readerWith({ bank: [entry(keyOf(0x02, 1, 0, new Uint8Array(200_000)), '1')] });
  expect(await outcomeOf(read((state) => readBalances(state, ALICE)))).toBe('Fault not-provable');
});

test.each([
  [255, 'passed'],
  [256, 'Fault address-invalid'],
  [1000, 'Fault address-invalid'],
])('a stored address of %i bytes: %s', async (length, outcome) => {
  const read = readerWith({ acc: [entry(keyOf('accountNumber', bigEndian(1n)), new Uint8Array(length))] });
  expect(await outcomeOf(read((state) => readAddressOfNumber(state, 1n)))).toBe(outcome);
});
