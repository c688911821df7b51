import { expect, test } from 'vitest';
import { encodeAddress } from '../../chains/index.ts';
import { execute } from '../calls/testing/requests.ts';
import { feeInPlaceOf, previewWanted, reviewTransaction } from './index.ts';
import { previewIn } from './preview.ts';
import { CHAIN, type Direct, direct, FRIEND, ME, payment, tok } from './testing/samples.ts';

const TOKEN = encodeAddress('cosmos', new Uint8Array(32).fill(3));
const event = (type: string, said: Record<string, string>, spell = (text: string) => text) => ({
  type,
  attributes: Object.entries(said).map(([key, value]) => ({ key: spell(key), value: spell(value) })),
});
const changeIn = (...events: unknown[]) => previewIn({ result: { events } }, ME);
const reviewOf = (tx: Direct) => reviewTransaction(tx, { chain: CHAIN, address: ME });

test.each([
  ['plain', (text: string) => text],
  ['base64', btoa],
])('events in %s add up for the account alone, and a transfer counts once', (_, spell) => {
  expect(
    changeIn(
      event('coin_spent', { spender: ME, amount: '5uother,70utok' }, spell),
      event('coin_received', { receiver: FRIEND, amount: '5uother,70utok' }, spell),
      event('transfer', { sender: ME, recipient: FRIEND, amount: '5uother,70utok' }, spell),
      event('coin_received', { receiver: ME, amount: '100utok' }, spell),
      event('coin_received', { receiver: ME, amount: '' }, spell),
    ),
  ).toEqual({ change: [{ denom: 'uother', amount: -5n }, tok(30n)], complete: true });
});

test('the fee’s events are left out, and a contract’s speak only of its own token', () => {
  expect(
    changeIn(
      event('coin_spent', { spender: ME, amount: '9utok' }),
      event('wasm', {
        _contract_address: TOKEN,
        action: 'transfer',
        from: ME,
        to: FRIEND,
        amount: '4',
        msg_index: '0',
      }),
      event('wasm', { _contract_address: TOKEN, action: 'transfer', to: ME, amount: '4utok,1', msg_index: '0' }),
    ),
  ).toEqual({ change: [{ denom: `cw20:${TOKEN}`, amount: -4n }], complete: true });
});

test('many gifts do not push a loss off the list', () => {
  const gifts = Array.from({ length: 30 }, (_, at) => `1gift${at}`).join();
  const preview = changeIn(
    event('coin_received', { receiver: ME, amount: gifts }),
    event('coin_spent', { spender: ME, amount: '9utok' }),
  );
  expect(preview).toMatchObject({ change: expect.arrayContaining([tok(-9n)]), complete: false });
});

test('a node is asked only where the messages do not state the effect', () => {
  const call = execute(ME, TOKEN, { claim: {} });
  expect(previewWanted(reviewOf(direct([payment(1n)])), ME)).toBeUndefined();
  expect(previewWanted(reviewOf(direct([call], { fee: { payer: FRIEND } })), ME)).toEqual({
    address: ME,
    signers: [ME],
    messages: [call],
  });
});

test('a fee that is too low gives way to the average, at the market’s price or the chain’s flat fee', () => {
  const inPlaceOf = (amount: bigint, terms = {}) =>
    feeInPlaceOf(reviewOf(direct([payment(1n)], { fee: { amount: [tok(amount)] } })).read.content, CHAIN, terms);
  expect([inPlaceOf(2000n), inPlaceOf(1999n)]).toEqual([undefined, tok(5000n)]);
  expect(inPlaceOf(2000n, { market: tok(10n ** 17n) })).toEqual(tok(30_000n));
  expect(inPlaceOf(2000n, { flat: [tok(7000n)] })).toEqual(tok(7000n));
});
