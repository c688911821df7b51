import { makeSignDoc as makeAminoDoc, serializeSignDoc } from '@cosmjs/amino';
import { makeAuthInfoBytes, makeSignBytes, makeSignDoc, Registry } from '@cosmjs/proto-signing';
import { AminoTypes, createDefaultAminoConverters, defaultRegistryTypes } from '@cosmjs/stargate';
import { SignDocDirectAux } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { MsgExecuteContract as TheirExecute } from 'cosmjs-types/cosmwasm/wasm/v1/tx';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromUtf8, toHex, toUtf8 } from '../bytes.ts';
import * as p from '../proto/index.ts';
import { packKey } from './account-key.ts';
import { aminoDocOf, aminoSignBytes, parseAminoDoc, readAminoDoc } from './amino.ts';
import { arbitraryDoc, readArbitraryDoc } from './arbitrary.ts';
import { readTx, type TxContent } from './content.ts';
import { prepareTx } from './factory.ts';
import * as m from './messages/index.ts';
import { unsignedTx } from './request.ts';
import { signableOf, signBytesOf } from './sign-bytes.ts';
import { anyPacked, anyText, anyUint64, anyUnsignedTx } from './testing/arbitraries.ts';
import { ALICE, atoms, BOB, CHAIN, refusalOf, send } from './testing/cast.ts';

const bytesToSign = (...args: Parameters<typeof signableOf>) => signBytesOf(signableOf(...args));

const registry = new Registry([...defaultRegistryTypes, [TheirExecute.typeUrl, TheirExecute]]);
const publicKey = packKey(CHAIN, ALICE) as p.Any;
const signer = { chainId: CHAIN.id, accountNumber: 7n, sequence: 3n, publicKey };
const txWith = (memo: string, messages = [send(ALICE, BOB)]) =>
  unsignedTx({ messages, memo, fee: { amount: [] } }, atoms(500n), 200_000n);
const plain = (bytes: Uint8Array) => new Uint8Array(bytes);

describe('direct', () => {
  test('the factory’s sign bytes equal CosmJS’s', async () => {
    const amount = fc.bigInt(1n, 2n ** 256n - 1n);
    const whole = (min: number) => fc.integer({ min, max: Number.MAX_SAFE_INTEGER });
    const options = fc.record({ amount, memo: anyText, accountNumber: anyUint64, sequence: whole(0), gas: whole(1) });
    await fc.assert(
      fc.asyncProperty(options, async ({ amount, memo, accountNumber, sequence, gas }) => {
        const { tx, signers } = await prepareTx(CHAIN, {
          ...{ messages: [send(ALICE, BOB, atoms(amount))], memo },
          ...{ gas: { limit: BigInt(gas) }, fee: { amount: atoms(500n) } },
          signers: [{ ...ALICE, accountNumber, sequence: BigInt(sequence) }],
        });
        const coins = (value: bigint) => [{ denom: 'uatom', amount: value.toString() }];
        const value = { fromAddress: ALICE.address, toAddress: BOB.address, amount: coins(amount) };
        const body = registry.encodeTxBody({ messages: [{ typeUrl: m.MsgSend.typeUrl, value }], memo });
        const authInfo = makeAuthInfoBytes([{ pubkey: publicKey, sequence }], coins(500n), gas, undefined, undefined);
        const theirs = makeSignBytes(makeSignDoc(body, authInfo, CHAIN.id, accountNumber));
        expect(bytesToSign(tx, 'direct', { ...signers[0], chainId: CHAIN.id })).toEqual(plain(theirs));
      }),
    );
  });

  test('a contract call, which the local chain cannot judge, has CosmJS’s bytes', () => {
    fc.assert(
      fc.property(anyPacked(m.MsgExecuteContract), (packed) => {
        const ours = m.MsgExecuteContract.decode(packed.value);
        const funds = ours.funds.map(({ denom, amount }) => ({ denom, amount: amount.toString() }));
        expect(packed.value).toEqual(plain(TheirExecute.encode({ ...ours, funds }).finish()));
      }),
    );
  });

  test('direct-aux sign bytes equal CosmJS’s', () => {
    fc.assert(
      fc.property(anyText, anyUint64, anyUint64, (memo, accountNumber, sequence) => {
        const tx = txWith(memo);
        const data = { ...signer, accountNumber, sequence };
        const theirs = SignDocDirectAux.encode({ ...data, bodyBytes: tx.bodyBytes }).finish();
        expect(bytesToSign(tx, 'direct-aux', data)).toEqual(plain(theirs));
      }),
    );
  });
});

test.each([
  [9007199254740993n, '208180808080808010'],
  [18446744073709551615n, '20FFFFFFFFFFFFFFFFFF01'],
])('the account number %s keeps every digit in both modes', (accountNumber, ending) => {
  const bytes = (mode: 'direct' | 'amino') => bytesToSign(txWith(''), mode, { ...signer, accountNumber });
  expect(toHex(bytes('direct')).slice(-ending.length)).toBe(ending);
  expect(toUtf8(bytes('amino'))).toContain(`"account_number":"${accountNumber}"`);
});

test('a contract call is not signed in amino mode where that would round a number in it', () => {
  const bytesFor = (amount: string) => {
    const call = { sender: ALICE.address, contract: BOB.address, msg: fromUtf8(`{"amount":${amount}}`) };
    return toUtf8(bytesToSign(txWith('', [p.pack(m.MsgExecuteContract, call)]), 'amino', signer));
  };
  expect(bytesFor('9007199254740991')).toContain('{"amount":9007199254740991}');
  expect(bytesFor('1893456000785341000')).toContain('{"amount":1893456000785341000}');
  expect(() => bytesFor('9007199254740995')).toThrow(
    expect.objectContaining({ code: 'malformed', message: expect.stringContaining('too large') }),
  );
});

describe('amino', () => {
  const doc = aminoDocOf(txWith(''), signer);
  const withoutRaw = (content: TxContent): unknown =>
    JSON.parse(
      JSON.stringify(content, (key, value) =>
        key === 'fields' ? null : typeof value === 'bigint' ? `${value}` : value,
      ),
    );

  test.each([
    ['rent & <bills>', String.raw`"memo":"rent \u0026 \u003cbills\u003e"`],
    ['a\u2028b\u2029', String.raw`"memo":"a\u2028b\u2029"`],
    [String.raw`\u0026`, String.raw`"memo":"\\u0026"`],
  ])('the memo %j is escaped once, in the sign bytes alone', (memo, escaped) => {
    const parsed = parseAminoDoc({ ...doc, memo });
    expect(toUtf8(aminoSignBytes(parsed))).toContain(escaped);
    expect(parsed.memo).toBe(memo);
  });

  test('a document that CosmJS makes gives CosmJS’s sign bytes, and reads like its bytes', () => {
    const converters = new AminoTypes(createDefaultAminoConverters());
    const stake = { delegatorAddress: ALICE.address, validatorAddress: BOB.operator, amount: atoms(5n)[0] };
    const messages = [
      send(ALICE, BOB),
      p.pack(m.MsgDelegate, stake),
      p.pack(m.MsgWithdrawDelegatorReward, stake),
      p.pack(m.MsgWithdrawValidatorCommission, { validatorAddress: ALICE.operator }),
      p.pack(m.LegacyMsgVote, { proposalId: 4n, voter: ALICE.address, option: 3 }),
      p.pack(m.MsgTransfer, {
        ...{ sourcePort: 'transfer', sourceChannel: 'channel-0', token: atoms(1n)[0], timeoutTimestamp: 9n },
        ...{ sender: ALICE.address, receiver: 'osmo1x' },
      }),
    ];
    const msgs = messages.map((each) => converters.toAmino({ typeUrl: each.typeUrl, value: registry.decode(each) }));
    const theirs = makeAminoDoc(
      msgs,
      { amount: [{ denom: 'uatom', amount: '500' }], gas: '200000' },
      CHAIN.id,
      '<é>',
      7n,
      3,
    );
    const parsed = parseAminoDoc(theirs);
    expect(aminoSignBytes(parsed)).toEqual(plain(serializeSignDoc(theirs)));
    expect(withoutRaw(readAminoDoc(parsed, CHAIN))).toEqual(withoutRaw(readTx(txWith('<é>', messages), CHAIN)));
  });

  test('any transaction reads the same from its document as from its bytes', () => {
    fc.assert(
      fc.property(anyUnsignedTx(), (tx) => {
        const sent = JSON.parse(toUtf8(bytesToSign(tx, 'amino', signer)));
        expect(withoutRaw(readAminoDoc(parseAminoDoc(sent), CHAIN))).toEqual(withoutRaw(readTx(tx, CHAIN)));
      }),
    );
  });

  test('keys are sorted by their bytes, whatever order JavaScript keeps them in', () => {
    const value = { b: 1, 10: 1, 9: 1, B: 1, '\u{10000}': 1, '\uffff': 1 };
    const text = toUtf8(aminoSignBytes({ ...doc, msgs: [{ type: 'x', value }] }));
    expect(text).toContain('{"10":1,"9":1,"B":1,"b":1,"\uffff":1,"\u{10000}":1}');
  });

  test('a contract call is written in place', () => {
    const call = p.pack(m.MsgExecuteContract, { sender: 'a', contract: 'b', msg: fromUtf8('{ "z": 1, "a": {} }') });
    expect(toUtf8(bytesToSign(txWith('', [call]), 'amino', signer))).toContain(
      '{"type":"wasm/MsgExecuteContract","value":{"contract":"b","funds":[],"msg":{"a":{},"z":1},"sender":"a"}}',
    );
  });

  test('a message that cannot be read is shown whole, even inside another', () => {
    const swap = { type: 'dex/Swap', value: { all: true } };
    const fork = { type: 'cosmos-sdk/MsgSend', value: { ...(doc.msgs[0].value as object), extra: 1 } };
    const exec = { type: 'cosmos-sdk/MsgExec', value: { grantee: ALICE.address, msgs: [swap, ...doc.msgs] } };
    const { messages } = readAminoDoc(parseAminoDoc({ ...doc, msgs: [exec, fork] }), CHAIN);
    expect(messages[0].inner).toMatchObject([
      { type: 'dex/Swap', readable: false, fields: swap.value },
      { title: 'Send' },
    ]);
    expect(messages[1]).toMatchObject({ readable: false, fields: fork });
    expect(messages.map(({ risks }) => risks[0].code)).toEqual(['unreadable', 'unreadable']);
  });

  const nested = (depth: number): unknown => (depth ? [nested(depth - 1)] : 1);
  test.each([
    ['nothing wrong', {}, undefined],
    ['a tip', { tip: { tipper: ALICE.address, amount: [] } }, 'tip'],
    ['a number that is not text', { account_number: 7 }, 'malformed'],
    ['a sequence past 64 bits', { sequence: '18446744073709551616' }, 'malformed'],
    ['a fee that Go reads as octal', { fee: { gas: '1', amount: [{ denom: 'uatom', amount: '010' }] } }, 'malformed'],
    ['a backspace', { memo: 'a\bb' }, 'amino-character'],
    ['half a character', { memo: '\ud800' }, 'amino-character'],
    ['no message', { msgs: [] }, 'no-messages'],
    ['deep nesting', { msgs: [{ type: 'x', value: nested(100) }] }, 'too-deep'],
    ['countless values', { msgs: [{ type: 'x', value: Array(1e5).fill(0) }] }, 'tx-too-large'],
    ['3 MB', { memo: 'x'.repeat(3e6) }, 'tx-too-large'],
  ])('a document with %s', (_, change, code) => {
    expect(refusalOf(() => readAminoDoc(parseAminoDoc({ ...doc, ...change }), CHAIN))).toBe(code);
  });
});

describe('ADR-36', () => {
  const data = fromUtf8('Hello');
  const doc = arbitraryDoc(ALICE.address, data);

  test('has the one right form, and reads back', () => {
    expect(toUtf8(aminoSignBytes(doc))).toBe(
      `{"account_number":"0","chain_id":"","fee":{"amount":[],"gas":"0"},"memo":"","msgs":[{"type":"sign/MsgSignData","value":{"data":"SGVsbG8=","signer":"${ALICE.address}"}}],"sequence":"0"}`,
    );
    expect(readArbitraryDoc(doc)).toEqual({ signer: ALICE.address, data });
    expect(readArbitraryDoc(aminoDocOf(txWith(''), signer))).toBeUndefined();
  });

  const withData = (text: string) => ({ msgs: [{ ...doc.msgs[0], value: { signer: ALICE.address, data: text } }] });
  test.each([
    ['a chain ID', { chain_id: CHAIN.id }],
    ['a memo', { memo: 'x' }],
    ['a fee', { fee: { amount: [], gas: '1' } }],
    ['a send beside it', { msgs: [...doc.msgs, ...aminoDocOf(txWith(''), signer).msgs] }],
    ['no data', withData('')],
    ['base64 that is not canonical', withData('SGVsbG9=')],
  ])('is refused with %s', (_, change) => {
    expect(refusalOf(() => readArbitraryDoc({ ...doc, ...change }))).toBe('bad-arbitrary');
  });
});
