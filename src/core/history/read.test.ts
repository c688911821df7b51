import { sha256 } from '@noble/hashes/sha2.js';
import { MsgExecResponse } from 'cosmjs-types/cosmos/authz/v1beta1/tx';
import { TxMsgData } from 'cosmjs-types/cosmos/base/abci/v1beta1/abci';
import { MsgWithdrawDelegatorRewardResponse } from 'cosmjs-types/cosmos/distribution/v1beta1/tx';
import { MsgUndelegateResponse } from 'cosmjs-types/cosmos/staking/v1beta1/tx';
import * as channel from 'cosmjs-types/ibc/core/channel/v1/tx';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { fromUtf8, toHex } from '../bytes.ts';
import { MAX_AMOUNT } from '../chains/index.ts';
import { Secp256k1PubKey } from '../proto/cosmos/keys.ts';
import { AuthInfo, TxBody, TxRaw } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { moduleAddress } from '../state/account.ts';
import * as m from '../tx/messages/index.ts';
import { paymentMessage } from '../tx/messages/payment.ts';
import { ALICE, atoms, BOB, CAROL, CHAIN, DAVE, send } from '../tx/testing/cast.ts';
import { withArrivals } from './arrivals.ts';
import { mainParts } from './describe.ts';
import { EntrySchema, signedAmount } from './model.ts';
import { MAX_PARTS } from './parts.ts';
import { readEntry } from './read.ts';
import { event, paid, part, provenAt } from './testing/cast.ts';

const [us, validator] = [ALICE.address, DAVE.operator];
const [REWARDS, FEES, GOV] = ['distribution', 'fee_collector', 'gov'].map((name) => moduleAddress('cosmos', name));
const FEE = part('fee', 1n);
const feePaid = paid(us, FEES, '1uatom');
const unknown = { typeUrl: '/some.dex.MsgTrade', value: new Uint8Array() };

function read(messages: p.Any[], options = {}) {
  const { code = 0, events = [], responses = [], fee = {}, key = undefined, pending = false } = options;
  const publicKey = key && p.pack(Secp256k1PubKey, { key });
  const authInfoBytes = AuthInfo.encode({
    signerInfos: [{ publicKey, sequence: 7n }],
    fee: { amount: atoms(1n), ...fee },
  });
  const tx = options.tx ?? TxRaw.encode({ bodyBytes: TxBody.encode({ messages }), authInfoBytes });
  const msgResponses = responses.map((value) => ({ typeUrl: '/response', value }));
  const data = options.data ?? TxMsgData.encode({ data: [], msgResponses }).finish();
  const outcome = pending ? undefined : { code, data };
  const value = {
    hash: sha256(tx),
    tx,
    height: 9n,
    index: 0,
    time: 0n,
    outcome,
    reported: { events, log: '', codespace: '' },
  };
  const found = readEntry({ value, basis: provenAt(9n) }, us, CHAIN);
  // What is stored must come back whole.
  if (found) expect(v.parse(EntrySchema, found)).toEqual(found);
  return found;
}

describe('a payment', () => {
  const windfall = { events: paid(REWARDS, us, '900uatom') };

  test('takes its amounts from the bytes, whatever the events say', () => {
    expect(read([send(BOB, ALICE, atoms(5n))], windfall)).toMatchObject({
      ...{ title: 'Received', own: false, signer: BOB.address },
      parts: [part('received', 5n, { party: BOB.address })],
    });
    expect(read([send(ALICE, BOB, atoms(5n))], windfall)).toMatchObject({
      ...{ title: 'Send', own: true, sequence: 7n },
      parts: [part('sent', 5n, { party: BOB.address }), FEE],
    });
    expect(read([send(BOB, CAROL)], windfall)).toBeUndefined();
  });

  test('is found when the address is in capitals', () => {
    expect(read([send(BOB, { address: us.toUpperCase() })])?.parts).toHaveLength(1);
  });

  test('that failed costs its fee, unless it was turned away before that was taken', () => {
    expect(read([send(ALICE, BOB)], { code: 5, events: feePaid })?.parts).toEqual([FEE]);
    expect(read([send(ALICE, BOB)], { code: 13 })?.parts).toEqual([]);
    expect(read([send(BOB, ALICE)], { code: 5, ...windfall })).toBeUndefined();
  });

  test('has no parts while its result is unknown', () => {
    expect(read([send(BOB, ALICE)], { pending: true })).toMatchObject({ title: 'Received', parts: [] });
  });

  test('costs the fee to its granter or payer alone', () => {
    for (const role of ['granter', 'payer']) {
      expect(read([send(ALICE, ALICE)], { fee: { [role]: BOB.address } })?.parts).toEqual([]);
      expect(read([send(BOB, CAROL)], { fee: { [role]: us } })?.parts).toMatchObject([FEE]);
    }
    expect(read([send(BOB, CAROL)], { fee: { granter: us } })?.title).toBe('Fee paid for another account');
  });

  test('to many sums to what the account gained or lost, however many there are', () => {
    const people = fc.constantFrom(us, BOB.address, CAROL.address);
    const outputs = fc.array(fc.tuple(people, fc.bigInt(1n, 10n ** 20n)), {
      minLength: 1,
      maxLength: 600,
      size: 'max',
    });
    fc.assert(
      fc.property(people, outputs, (sender, shares) => {
        const total = (chosen) => chosen.reduce((sum, [, amount]) => sum + amount, 0n);
        const message = p.pack(m.MsgMultiSend, {
          inputs: [{ address: sender, coins: atoms(total(shares)) }],
          outputs: shares.map(([address, amount]) => ({ address, coins: atoms(amount) })),
        });
        const parts = read([message])?.parts ?? [];
        const expected = total(shares.filter(([to]) => to === us)) - (sender === us ? total(shares) + 1n : 0n);
        expect(parts.reduce((sum, each) => sum + signedAmount(each), 0n)).toBe(expected);
        expect(parts.length).toBeLessThanOrEqual(MAX_PARTS + 1);
      }),
      { numRuns: 15 },
    );
  });
});

describe('staking', () => {
  const stake = (amount: bigint) => ({ delegatorAddress: us, validatorAddress: validator, amount: atoms(amount)[0] });
  const claim = p.pack(m.MsgWithdrawDelegatorReward, { delegatorAddress: us, validatorAddress: validator });
  const claimed = MsgWithdrawDelegatorRewardResponse.encode({ amount: [{ denom: 'uatom', amount: '40' }] }).finish();
  const rewarded = paid(REWARDS, us, '40uatom');

  test('an unstaking shows its own amount, with the rewards beside it as the node’s word', () => {
    const response = { completionTime: { seconds: 5n, nanos: 0 }, amount: { denom: 'uatom', amount: '249' } };
    const responses = [MsgUndelegateResponse.encode(response).finish()];
    const found = read([p.pack(m.MsgUndelegate, stake(250n))], { responses, events: [...feePaid, ...rewarded] });
    const unstaked = part('unstaked', 249n, { validator, until: 5_000_000_000n });
    expect(found.parts).toEqual([unstaked, part('reward', 40n, { proven: false }), FEE]);
    expect(mainParts(found)).toEqual([unstaked]);
  });

  test('a claim is proven by its response, and a restake is named', () => {
    const events = [...feePaid, ...rewarded, ...paid(us, BOB.address, '39uatom')];
    expect(read([claim, p.pack(m.MsgDelegate, stake(39n))], { responses: [claimed], events })).toMatchObject({
      title: 'Claim and restake',
      parts: [part('staked', 39n, { validator }), part('reward', 40n, { validator }), FEE],
    });
  });

  test('a claim that is paid to another address adds nothing here, and another’s that is paid here does', () => {
    const events = [...feePaid, ...paid(REWARDS, BOB.address, '40uatom')];
    expect(read([claim], { responses: [claimed], events })?.parts).toEqual([FEE]);
    const theirs = p.pack(m.MsgWithdrawDelegatorReward, { delegatorAddress: BOB.address, validatorAddress: validator });
    expect(read([theirs], { events: rewarded })?.parts).toEqual([part('reward', 40n, { proven: false })]);
  });

  test('a claim without a response, as before SDK 0.46, is the node’s word', () => {
    const data = TxMsgData.encode({ data: [{ msgType: claim.typeUrl, data: new Uint8Array() }], msgResponses: [] });
    expect(read([claim], { data: data.finish(), events: rewarded })?.parts).toEqual([
      part('reward', 40n, { proven: false }),
      FEE,
    ]);
  });

  test('a grantee’s claim is proven, and its fee is the grantee’s', () => {
    const responses = [MsgExecResponse.encode({ results: [claimed] }).finish()];
    const exec = p.pack(m.MsgExec, { grantee: BOB.address, msgs: [claim] });
    expect(read([exec], { responses, events: rewarded })).toMatchObject({
      ...{ title: 'Reward', own: false, signer: BOB.address },
      parts: [part('reward', 40n, { validator })],
    });
  });

  test('another’s cancelled proposal returns a deposit', () => {
    const cancel = p.pack(m.MsgCancelProposal, { proposalId: 4n, proposer: BOB.address });
    expect(read([cancel], { events: paid(GOV, us, '6uatom') })?.parts).toEqual([
      part('deposit-returned', 6n, { proposal: 4n, proven: false }),
    ]);
  });
});

describe('a packet', () => {
  const result = (value: number) => channel.MsgRecvPacketResponse.encode({ result: value }).finish();
  const [BEFORE, NOW] = [result(1), result(2)];
  const voucher = (path: string) => `ibc/${toHex(sha256(fromUtf8(path)))}`;
  const REFUSAL = fromUtf8('{"error":"ABCI code: 1"}');

  function relayed(type, data: object, more = {}) {
    const ends = { sourcePort: 'transfer', sourceChannel: 'channel-1', destinationPort: 'transfer' };
    const json = JSON.stringify({ denom: 'uosmo', amount: '11', sender: 'osmo1a', receiver: 'osmo1a', ...data });
    const packet = { ...ends, destinationChannel: 'channel-2', sequence: 3n, data: fromUtf8(json) };
    return {
      typeUrl: type.typeUrl,
      value: type.encode(type.fromPartial({ packet, signer: BOB.address, ...more })).finish(),
    };
  }
  const delivery = relayed(channel.MsgRecvPacket, { receiver: us });
  const arrived = voucher('transfer/channel-2/uosmo');

  test('is credited once, and proven only by its acknowledgement', () => {
    const found = read([delivery, delivery], { responses: [NOW, BEFORE] });
    const credit = part('ibc-in', 11n, { party: 'osmo1a', packet: { channel: 'channel-2', sequence: 3n } });
    credit.coin.denom = arrived;
    expect(found).toMatchObject({ title: 'Received from another chain', parts: [{ ...credit, proven: false }] });
    expect(read([delivery], { responses: [BEFORE], events: paid(BOB.address, us, `11${arrived}`) })).toBeUndefined();

    const answered = (arrival) => withArrivals(found, new Map([['channel-2 3', arrival]]));
    expect(answered('accepted')?.parts).toEqual([credit]);
    expect(answered('refused')?.parts).toEqual([]);
    for (const arrival of ['absent', 'unanswered', 'unreadable']) expect(answered(arrival)).toBeUndefined();
  });

  test('that comes home loses its hop', () => {
    const home = relayed(channel.MsgRecvPacket, { receiver: us, denom: 'transfer/channel-1/uatom' });
    expect(read([home], { responses: [NOW] })?.parts[0].coin).toEqual(atoms(11n)[0]);
  });

  test('that the chain refused, or passed on by its memo, credits nothing', () => {
    const written = { packet_dst_channel: 'channel-2', packet_sequence: '3', packet_ack_hex: toHex(REFUSAL) };
    expect(read([delivery], { responses: [NOW], events: [event('write_acknowledgement', written)] })).toBeUndefined();
    const forwarded = relayed(channel.MsgRecvPacket, { receiver: us, memo: '{"Forward":{}}' });
    expect(read([forwarded], { responses: [NOW] })).toBeUndefined();
    expect(read([forwarded], { responses: [NOW], events: paid(BOB.address, us, `11${arrived}`) })?.parts).toMatchObject(
      [{ kind: 'ibc-in', proven: false }],
    );
  });

  test('of a chain that gives no response counts only where events show the credit', () => {
    expect(read([delivery])).toBeUndefined();
    expect(read([delivery, delivery], { events: paid(BOB.address, us, `11${arrived}`) })?.parts).toHaveLength(1);
  });

  test.each([
    ['timeout', channel.MsgTimeout, {}],
    ['timeout', channel.MsgTimeoutOnClose, {}],
    ['refused', channel.MsgAcknowledgement, { acknowledgement: REFUSAL }],
  ])('is refunded once (%s)', (reason, type, more) => {
    const back = relayed(type, { sender: us, denom: 'transfer/channel-9/ujuno' }, more);
    const refund = part('refund', 11n, { reason, party: 'osmo1a', packet: { channel: 'channel-1', sequence: 3n } });
    refund.coin.denom = voucher('transfer/channel-9/ujuno');
    expect(read([back, back], { responses: [NOW, BEFORE] })).toMatchObject({ title: 'Refund', parts: [refund] });
  });

  test('that arrived is not refunded', () => {
    const done = relayed(
      channel.MsgAcknowledgement,
      { sender: us },
      { acknowledgement: fromUtf8('{"result":"AQ=="}') },
    );
    expect(read([done], { responses: [NOW] })).toBeUndefined();
  });

  test('that takes the whole balance has its amount from events', () => {
    const all = p.pack(m.MsgTransfer, { sender: us, receiver: 'osmo1a', token: atoms(MAX_AMOUNT)[0] });
    expect(read([all], { events: [...feePaid, ...paid(us, BOB.address, '77uatom')] })?.parts).toEqual([
      part('ibc-out', 77n, { party: 'osmo1a', proven: false }),
      FEE,
    ]);
  });
});

describe('a message that only events explain', () => {
  const trade = [...feePaid, ...paid(us, BOB.address, '5uatom'), ...paid(BOB.address, us, '8uosmo')];

  test('is a swap where one token left and another came, and its signer is known by the key', () => {
    const swapped = { proven: false, party: BOB.address };
    expect(read([unknown], { events: trade, key: ALICE.publicKey })).toMatchObject({
      ...{ title: 'Swap', own: true, sequence: 7n },
      parts: [
        part('swap', 5n, { ...swapped, from: 'balance', to: 'outside' }),
        part('swap', 8n, { ...swapped, coin: { denom: 'uosmo', amount: 8n } }),
        FEE,
      ],
    });
  });

  test('has its fee marked where only an event names the signer', () => {
    const events = [...feePaid, event('tx', { acc_seq: `${us}/7` })];
    expect(read([unknown], { events })?.parts).toEqual([{ ...FEE, proven: false }]);
    expect(read([unknown], { events, key: BOB.publicKey })).toMatchObject({ own: false, parts: [{ kind: 'sent' }] });
  });

  test('moves a contract’s token, as that contract announces', () => {
    const coin = { denom: `cw20:${DAVE.address}`, amount: 6n };
    const announced = { _contract_address: DAVE.address, action: 'transfer', from: BOB.address, to: us, amount: '6' };
    const events = [event('wasm', announced)];
    const expected = { kind: 'received', coin, party: BOB.address };
    expect(read([paymentMessage(BOB.address, us, coin)], { events })?.parts).toMatchObject([expected]);
    expect(read([unknown], { events })?.parts).toMatchObject([{ ...expected, proven: false }]);
  });

  test('sums to the net of its events, beside any payments', () => {
    const party = fc.constantFrom(us, BOB.address, REWARDS);
    const payments = fc.array(fc.tuple(party, party, fc.bigInt(1n, 50n)), { maxLength: 8 });
    fc.assert(
      fc.property(payments, fc.bigInt(1n, 50n), (others, sent) => {
        const all = [[us, FEES, 1n], [us, BOB.address, sent], ...others];
        const events = all.flatMap(([from, to, amount]) => paid(from, to, `${amount}uatom`));
        const { parts } = read([send(ALICE, BOB, atoms(sent)), unknown], { events });
        const net = all.reduce(
          (sum, [from, to, amount]) => sum + (to === us ? amount : 0n) - (from === us ? amount : 0n),
          0n,
        );
        expect(parts.reduce((sum, each) => sum + signedAmount(each), 0n)).toBe(net);
        expect(parts.filter(({ proven }) => proven)).toEqual([part('sent', sent, { party: BOB.address }), FEE]);
      }),
    );
  });
});

test('any bytes, responses and events give an entry or none, and never a crash', () => {
  const types = [...Object.values(m), channel.MsgRecvPacket, channel.MsgTimeout, channel.MsgAcknowledgement];
  const typeUrl = fc.constantFrom(...types.flatMap((type) => type.typeUrl ?? []));
  const text = fc.oneof(fc.string(), fc.constantFrom(us, '5uatom', '0uatom', '__proto__'));
  const key = fc.constantFrom('amount', 'receiver', 'spender', 'acc_seq', '__proto__');
  const type = fc.constantFrom('coin_spent', 'coin_received', 'wasm', 'tx');
  const events = fc.array(fc.record({ type, attributes: fc.array(fc.record({ key, value: text })) }));
  const bytes = fc.uint8Array({ maxLength: 6 });
  const options = fc.record({ tx: fc.option(fc.uint8Array(), { nil: undefined }), data: bytes, events });
  fc.assert(
    fc.property(fc.array(fc.record({ typeUrl, value: bytes }), { maxLength: 3 }), options, (messages, given) => {
      expect(read(messages, given)?.parts.filter(({ proven }) => proven) ?? []).toEqual([]);
    }),
  );
});
