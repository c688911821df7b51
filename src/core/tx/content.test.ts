import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concat, fromHex, fromUtf8 } from '../bytes.ts';
import { GenericAuthorization, SendAuthorization } from '../proto/cosmos/authz.ts';
import { AuthInfo, TxBody } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { packKey } from './account-key.ts';
import { balanceEffect, readTx } from './content.ts';
import { MAX_FIELDS } from './limits.ts';
import * as m from './messages/index.ts';
import { MAX_MESSAGES, MAX_NESTING } from './read-message.ts';
import { sentenceText } from './sentence.ts';
import { anyUnsignedTx } from './testing/arbitraries.ts';
import { ALICE, atoms, BOB, CAROL, CHAIN, refusalOf, send } from './testing/cast.ts';

const fee = { amount: atoms(500n), gasLimit: 200_000n };
const txOf = (messages: p.Any[], authInfo: Parameters<typeof AuthInfo.encode>[0] = { fee }) => ({
  bodyBytes: TxBody.encode({ messages }),
  authInfoBytes: AuthInfo.encode(authInfo),
});
const read = (...parts: Parameters<typeof txOf>) => readTx(txOf(...parts), CHAIN);

const textField = (number: number, text: string) =>
  concat(p.writeVarint(number * 8 + 2), p.writeVarint(text.length), fromUtf8(text));
const followedBy = (packed: p.Any, ...more: Uint8Array[]): p.Any => ({
  ...packed,
  value: concat(packed.value, ...more),
});
const exec = (inner: p.Any, times = 1): p.Any =>
  times ? exec(p.pack(m.MsgExec, { grantee: ALICE.address, msgs: [inner] }), times - 1) : inner;
const grant = (authorization: p.Any) =>
  p.pack(m.MsgGrant, { granter: ALICE.address, grantee: BOB.address, grant: { authorization } });

const honest = send(ALICE, BOB);
const twoRecipients = followedBy(honest, textField(2, CAROL.address));
const voteGrant = p.pack(GenericAuthorization, { msg: m.MsgVote.typeUrl });

describe('bytes that can be read in two ways', () => {
  const key = packKey(CHAIN, ALICE) as p.Any;
  const tx = txOf([honest]);
  const withBody = (...more: Uint8Array[]) => ({ ...tx, bodyBytes: concat(tx.bodyBytes, ...more) });
  const proposal = (inner: p.Any) => p.pack(m.MsgSubmitProposal, { messages: [inner] });

  test.each([
    ['a plain send', tx, undefined],
    ['a second recipient', txOf([twoRecipients]), 'repeated-field'],
    ['the same, inside two wrappers', txOf([exec(twoRecipients, 2)]), 'repeated-field'],
    ['the same, inside a proposal', txOf([proposal(twoRecipients)]), 'repeated-field'],
    [
      'the same, behind an unknown field',
      txOf([followedBy(honest, textField(1030, 'x'), textField(2, 'y'))]),
      'repeated-field',
    ],
    ['a second amount in a coin', txOf([followedBy(honest, fromHex('1a06120131120139'))]), 'repeated-field'],
    ['a plain grant', txOf([grant(voteGrant)]), undefined],
    ['a second message type in a grant', txOf([grant(followedBy(voteGrant, textField(1, '/x')))]), 'repeated-field'],
    ['a second memo', withBody(textField(2, 'a'), textField(2, 'b')), 'repeated-field'],
    ['a second fee', { ...tx, authInfoBytes: concat(tx.authInfoBytes, tx.authInfoBytes) }, 'repeated-field'],
    [
      'a second key',
      txOf([honest], { fee, signerInfos: [{ publicKey: followedBy(key, key.value) }] }),
      'repeated-field',
    ],
    ['an amount that Go reads as octal', txOf([followedBy(honest, fromHex('1a051203303130'))]), 'malformed'],
    ['an unknown field in the body', withBody(textField(1030, 'x')), 'unknown-field'],
    ['a tip', txOf([honest], { fee, tip: { tipper: ALICE.address, amount: atoms(1n) } }), 'tip'],
    ['an empty tip', txOf([honest], { fee, tip: {} }), undefined],
    ['no message', txOf([]), 'no-messages'],
    ['as many wrappers as allowed', txOf([exec(honest, MAX_NESTING)]), undefined],
    ['one wrapper more', txOf([exec(honest, MAX_NESTING + 1)]), 'too-deep'],
    ['as many messages as allowed', txOf(Array(MAX_MESSAGES).fill(honest)), undefined],
    ['one more, in a wrapper', txOf([...Array(MAX_MESSAGES - 1).fill(honest), exec(honest)]), 'too-many-messages'],
    ['countless empty coins', txOf([followedBy(honest, fromHex('1a00'.repeat(MAX_FIELDS)))]), 'tx-too-large'],
    ['3 MB', withBody(textField(2, 'x'.repeat(3e6))), 'tx-too-large'],
  ])('%s', (_, bytes, code) => {
    expect(refusalOf(() => readTx(bytes, CHAIN))).toBe(code);
  });

  test('explicit defaults and fields out of order read as the canonical bytes do', () => {
    const bodyBytes = concat(fromHex('18001200'), tx.bodyBytes);
    expect(readTx({ ...tx, bodyBytes }, CHAIN)).toEqual(readTx(tx, CHAIN));
  });

  test('damaged bytes are read or refused, and never crash', () => {
    fc.assert(
      fc.property(anyUnsignedTx(), fc.nat(), fc.nat(255), (whole, at, byte) => {
        const bodyBytes = whole.bodyBytes.with(at % whole.bodyBytes.length, byte);
        const code = refusalOf(() => {
          for (const { sentence } of readTx({ ...whole, bodyBytes }, CHAIN).messages) {
            expect(sentenceText(sentence, CHAIN)).not.toMatch(/\p{C}/u);
          }
        });
        expect([undefined, 'malformed', 'repeated-field', 'unknown-field', 'no-messages', 'bad-time']).toContain(code);
      }),
      { numRuns: 300 },
    );
  });
});

describe('what is not understood is never passed off as harmless', () => {
  const unknownEffect = (message: p.Any) =>
    balanceEffect(read([message]), ALICE.address).unknowns.map(({ mayLose }) => mayLose);

  test('an unknown message shows every field by number', () => {
    const value = concat(honest.value, textField(2, 'again'), fromHex('2007' + '2a02ff00'));
    const message = { typeUrl: '/dex.MsgSwap', value };
    const { messages, signersKnown } = read([message]);
    expect(messages[0].fields).toEqual({
      '@type': '/dex.MsgSwap',
      'field 1': ALICE.address,
      'field 2': [BOB.address, 'again'],
      'field 3': { 'field 1': 'uatom', 'field 2': '1500000' },
      'field 4': '7',
      'field 5': '0xFF00',
    });
    expect(messages[0].risks).toMatchObject([{ level: 'confirm', code: 'unreadable' }]);
    expect([signersKnown, unknownEffect(message)]).toEqual([false, [true]]);
  });

  test('a known message with an unknown field keeps its sentence and its warning, and gains one', () => {
    const [message] = read([followedBy(grant(voteGrant), textField(1030, 'hidden'))]).messages;
    expect(message).toMatchObject({ readable: false, title: 'Give a permission', fields: { 'field 1030': 'hidden' } });
    expect(message.risks.map(({ code }) => code)).toEqual(['grant', 'unreadable']);
  });

  test('a limit is not quoted from a permission that has an unknown field', () => {
    const limited = followedBy(p.pack(SendAuthorization, { spendLimit: atoms(1n) }), textField(1030, 'unlimited'));
    expect(sentenceText(read([grant(limited)]).messages[0].sentence, CHAIN)).toContain('that Sextant cannot read');
  });

  test('a sender in a form that some chains take, but Sextant does not know, has an unknown effect', () => {
    const message = send({ address: `0x${'ab'.repeat(20)}` }, BOB);
    expect(read([message]).messages[0].risks).toMatchObject([{ level: 'confirm', code: 'invalid' }]);
    expect(unknownEffect(message)).toEqual([true]);
  });

  test('an extension option needs a tick', () => {
    const bodyBytes = TxBody.encode({ messages: [honest], extensionOptions: [{ typeUrl: '/x.Option' }] });
    expect(readTx({ bodyBytes }, CHAIN)).toMatchObject({
      fee: undefined,
      signersKnown: true,
      messages: [{ risks: [] }, { risks: [{ code: 'unreadable' }] }],
    });
  });
});

describe('signers and balances', () => {
  const changeOf = (who: { address: string }, ...parts: Parameters<typeof txOf>) =>
    balanceEffect(read(...parts), who.address).change[0]?.amount;

  test('signers come in the order of their messages, and then the payer', () => {
    const messages = [send(BOB, ALICE), p.pack(m.MsgUnjail, { validatorAddr: ALICE.operator }), send(BOB, CAROL)];
    expect(read(messages, { fee: { payer: CAROL.address } }).signers).toEqual(
      [BOB, ALICE, CAROL].map((each) => each.address),
    );
    expect(read(messages, { fee: { payer: ALICE.address, granter: CAROL.address } }).signers).toHaveLength(2);
  });

  test('the fee leaves the granter, else the payer, else the first signer', () => {
    const changes = (who: { payer?: string; granter?: string }) =>
      [ALICE, BOB, CAROL].map((person) => changeOf(person, [honest], { fee: { ...fee, ...who } }));
    expect(changes({})).toEqual([-1_500_500n, 1_500_000n, undefined]);
    expect(changes({ payer: BOB.address })).toEqual([-1_500_000n, 1_499_500n, undefined]);
    expect(changes({ payer: BOB.address, granter: CAROL.address })).toEqual([-1_500_000n, 1_500_000n, -500n]);
  });

  test('neither capitals nor a wrapper hides what leaves', () => {
    const shouted = send({ address: ALICE.address.toUpperCase() }, BOB);
    expect(changeOf(ALICE, [shouted])).toBe(-1_500_500n);
    expect(changeOf(ALICE, [exec(shouted, 3)])).toBe(-1_500_500n);
    expect(read([exec(grant(voteGrant), 2)]).messages[0]).toMatchObject({
      risks: [{ code: 'grant' }],
      recipients: [BOB.address],
    });
  });

  test('a proposal’s messages are shown, but do not run now', () => {
    const proposal = {
      proposer: ALICE.address,
      title: 't',
      summary: 's',
      initialDeposit: atoms(9n),
      messages: [honest],
    };
    const messages = [p.pack(m.MsgSubmitProposal, proposal)];
    expect(read(messages).messages[0].inner).toMatchObject([{ title: 'Send' }]);
    expect(changeOf(ALICE, messages)).toBe(-509n);
  });

  test('what is staked is told apart, as it may still be vesting', () => {
    const stake = { delegatorAddress: ALICE.address, validatorAddress: BOB.operator, amount: atoms(70n)[0] };
    expect(balanceEffect(read([p.pack(m.MsgDelegate, stake), honest]), ALICE.address)).toMatchObject({
      change: atoms(-1_500_570n),
      staked: atoms(70n),
      fee: atoms(500n),
      unknowns: [{ mayLose: false }],
    });
  });
});
