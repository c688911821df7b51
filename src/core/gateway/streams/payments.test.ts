import { sha256 } from '@noble/hashes/sha2.js';
import { MsgExec, MsgExecResponse } from 'cosmjs-types/cosmos/authz/v1beta1/tx';
import { MsgMultiSend, MsgSend } from 'cosmjs-types/cosmos/bank/v1beta1/tx';
import { TxMsgData } from 'cosmjs-types/cosmos/base/abci/v1beta1/abci';
import { AuthInfo, TxBody, TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { MsgTransfer } from 'cosmjs-types/ibc/applications/transfer/v1/tx';
import { MsgRecvPacket } from 'cosmjs-types/ibc/core/channel/v1/tx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY, fromUtf8, toHex } from '../../bytes.ts';
import { encodeAddress } from '../../chains/index.ts';
import { paymentsIn } from './payments.ts';
import { reconcile } from './reconcile.ts';

const [ANN, BEN, CAL] = [1, 2, 3].map((byte) => encodeAddress('cosmos', new Uint8Array(20).fill(byte)));
const stake = (amount: number | string) => [{ denom: 'stake', amount: `${amount}` }];
const encode = (type, value) => type.encode(type.fromPartial(value)).finish();
const pack = (type, value) => ({ typeUrl: type.typeUrl, value: encode(type, value) });
const send = (amount: number | string, toAddress = BEN) =>
  pack(MsgSend, { fromAddress: ANN, toAddress, amount: stake(amount) });

function paymentsOf(messages, { code = 0, fee = {}, responses = [], old = false } = {}) {
  const tx = encode(TxRaw, {
    bodyBytes: encode(TxBody, { messages, memo: 'note' }),
    authInfoBytes: encode(AuthInfo, { fee }),
  });
  const data = old
    ? { data: responses.map((each) => ({ msgType: 'type', data: each })) }
    : { msgResponses: responses.map((value) => ({ typeUrl: 'type', value })) };
  const outcome = { code, data: encode(TxMsgData, data) };
  return paymentsIn({ tx, hash: sha256(tx), index: 4, outcome } as never, 'cosmos');
}
const brief = (payments) =>
  payments.map(({ place, direction, address, amount }) => [place, direction, address, amount]);

test('a send is a debit and a credit, beside its fee, and a failed one is nothing', () => {
  const fee = { amount: stake(2) };
  const payments = paymentsOf([send(5, BEN.toUpperCase())], { fee });
  expect(brief(payments)).toEqual([
    ['4/fee/0/0', 'debit', ANN, 2n],
    ['4/0/0/0', 'debit', ANN, 5n],
    ['4/0/1/0', 'credit', BEN, 5n],
  ]);
  expect(payments[2]).toMatchObject({ kind: 'send', sender: ANN, recipient: BEN, memo: 'note', denom: 'stake' });
  expect(paymentsOf([send(5)], { fee, code: 5 })).toEqual([]);
  expect(paymentsOf([send(5)], { fee: { ...fee, payer: BEN, granter: CAL } })[0].address).toBe(CAL);
});

test('a multi-send names its sender only if it has one', () => {
  const outputs = [BEN, BEN].map((address) => ({ address, coins: stake(3) }));
  const creditsFrom = (...senders) =>
    paymentsOf([pack(MsgMultiSend, { inputs: senders.map((address) => ({ address, coins: stake(3) })), outputs })])
      .filter(({ direction }) => direction === 'credit')
      .map(({ sender }) => sender);
  expect([creditsFrom(ANN), creditsFrom(ANN, CAL)]).toEqual([
    [ANN, ANN],
    [null, null],
  ]);
});

test('a send under authz counts, and what has no single reading is left out, by itself', () => {
  const exec = pack(MsgExec, { grantee: CAL, msgs: [send('010'), { typeUrl: '/unknown', value: EMPTY }, send(6)] });
  expect(brief(paymentsOf([exec]))).toEqual([
    ['4/0.2/0/0', 'debit', ANN, 6n],
    ['4/0.2/1/0', 'credit', BEN, 6n],
  ]);
});

test('a transfer to another chain is a debit, unless it names no amount', () => {
  const out = (amount) => paymentsOf([pack(MsgTransfer, { token: stake(amount)[0], sender: ANN, receiver: 'far' })]);
  expect(out(8)).toMatchObject([{ kind: 'ibc', direction: 'debit', address: ANN, recipient: 'far', amount: 8n }]);
  expect(out(`${2n ** 256n - 1n}`)).toEqual([]);
});

const [NO_OP, DELIVERED] = [Uint8Array.of(8, 1), Uint8Array.of(8, 2)];
const DATA = { denom: 'ufar', amount: '9', sender: 'far', receiver: BEN, memo: 'say "a\\"' };
const recv = (text = JSON.stringify(DATA), destinationPort = 'transfer') => {
  const ends = { sourcePort: 'transfer', sourceChannel: 'channel-7', destinationPort, destinationChannel: 'channel-1' };
  return pack(MsgRecvPacket, { packet: { sequence: 3n, ...ends, data: fromUtf8(text) } });
};
const voucher = (path: string) => `ibc/${toHex(sha256(fromUtf8(path)))}`;

test.each([false, true])('a packet counts in the one message that delivered it (SDK 0.45: %s)', (old) => {
  expect(paymentsOf([recv(), recv()], { responses: [DELIVERED, NO_OP], old })).toMatchObject([
    { address: BEN, amount: 9n, sender: 'far', memo: DATA.memo, packet: { channel: 'channel-1', sequence: 3n } },
  ]);
  const responses = [encode(MsgExecResponse, { results: [NO_OP, DELIVERED] })];
  expect(paymentsOf([pack(MsgExec, { msgs: [recv(), recv()] })], { responses, old })).toMatchObject([
    { place: '4/0.1/0/0' },
  ]);
});

test.each([
  ['ufar', voucher('transfer/channel-1/ufar')],
  ['transfer/channel-70/stake', voucher('transfer/channel-1/transfer/channel-70/stake')],
  ['transfer/channel-7/factory/a/b', 'factory/a/b'],
  ['transfer/channel-7/transfer/channel-2/uother', voucher('transfer/channel-2/uother')],
])('a packet of %s pays %s', (denom, paid) => {
  expect(paymentsOf([recv(JSON.stringify({ ...DATA, denom }))], { responses: [DELIVERED] })[0].denom).toBe(paid);
});

test.each([
  ['a name twice', recv(JSON.stringify(DATA).replace('{', '{"amount":"1",'))],
  ['a name in another case', recv(JSON.stringify({ ...DATA, Amount: '1' }))],
  ['an amount that Go reads as octal', recv(JSON.stringify({ ...DATA, amount: '010' }))],
  ['no JSON', recv('{')],
  ['another port', recv(undefined, 'icahost')],
])('a packet with %s is left to the remainder', (_, message) => {
  expect(paymentsOf([message], { responses: [DELIVERED] })).toEqual([]);
});

test('no damage to a message stops a block from being read', () => {
  const messages = fc.constantFrom(send(5), recv(), pack(MsgExec, { msgs: [send(1)] }));
  fc.assert(
    fc.property(messages, fc.nat(), fc.nat(255), ({ typeUrl, value }, at, byte) => {
      const damaged = { typeUrl, value: value.with(at % value.length, byte) };
      const payments = paymentsOf([damaged, send(77)], { responses: [DELIVERED], fee: { amount: stake(1) } });
      expect(payments.at(-1)).toMatchObject({ address: BEN, amount: 77n });
    }),
  );
});

test('whatever the messages say, transfers add up to the proven change, under ids that differ', () => {
  const sends = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(ANN, BEN, CAL)), { maxLength: 5 });
  fc.assert(
    fc.property(sends, fc.array(fc.bigInt(-4n, 4n), { minLength: 3, maxLength: 3 }), (sent, deltas) => {
      const changes = [ANN, BEN, CAL].map((address, at) => ({
        address,
        denom: 'stake',
        before: 9n,
        after: 9n + deltas[at],
      }));
      const payments = paymentsOf(sent.map(([amount, to]) => send(amount, to)));
      const transfers = reconcile(
        7n,
        payments,
        changes.filter(({ before, after }) => before !== after),
      );
      const sumOf = (owner: string) =>
        transfers
          .filter(({ address }) => address === owner)
          .reduce((sum, { direction, amount }) => sum + (direction === 'credit' ? amount : -amount), 0n);
      expect([ANN, BEN, CAL].map(sumOf)).toEqual(deltas);
      expect(new Set(transfers.map(({ id }) => id)).size).toBe(transfers.length);
      expect(transfers.filter(({ amount }) => amount <= 0n)).toEqual([]);
      expect(transfers.filter(({ kind }) => kind !== 'remainder')).toHaveLength(2 * sent.length);
    }),
  );
});
