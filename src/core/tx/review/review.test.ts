import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concat } from '../../bytes.ts';
import { TEST_PHRASE } from '../../keys/testing/signers.ts';
import { GenericAuthorization } from '../../proto/cosmos/authz.ts';
import { BasicAllowance } from '../../proto/cosmos/feegrant.ts';
import { AuthInfo } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { aminoDocOf } from '../amino.ts';
import * as m from '../messages/index.ts';
import { sentenceText } from '../sentence.ts';
import {
  assertSignable,
  channelsWanted,
  factsWanted,
  findingKey,
  MAX_FACTS,
  type ReviewContext,
  reviewTransaction,
  type Subject,
} from './index.ts';
import { looksAlike } from './recipients.ts';
import { addressOf, CHAIN, type Direct, direct, FACTS, FRIEND, ME, payment, tok } from './testing/samples.ts';

type Context = Partial<ReviewContext>;

const review = (subject: Subject, context?: Context) =>
  reviewTransaction(subject, { chain: CHAIN, address: ME, facts: FACTS, ...context });
const codes = (subject: Subject, context?: Context) =>
  review(subject, context).findings.map(({ level, code }) => `${level} ${code}`);
const asAmino = (tx: Direct): Subject => ({
  doc: aminoDocOf(tx, { ...tx, sequence: AuthInfo.decode(tx.authInfoBytes).signerInfos[0]?.sequence ?? 0n }),
});

const send = (options?: Parameters<typeof direct>[1]) => direct([payment(1n)], options);
const withFee = (amount: bigint, gasLimit = 200_000n) => send({ fee: { amount: [tok(amount)], gasLimit } });
const exec = (inner: p.Any) => p.pack(m.MsgExec, { grantee: ME, msgs: [inner] });
const parties = { granter: ME, grantee: FRIEND };
const grant = p.pack(m.MsgGrant, {
  ...parties,
  grant: { authorization: p.pack(GenericAuthorization, { msg: m.MsgVote.typeUrl }) },
});
const staking = { delegatorAddress: ME, validatorAddress: addressOf(3, 'cosmosvaloper') };
const stake = (amount: bigint) => p.pack(m.MsgDelegate, { ...staking, amount: tok(amount) });
const transfer = (fields?: object) =>
  p.pack(m.MsgTransfer, {
    sourcePort: 'transfer',
    sourceChannel: 'channel-3',
    token: tok(1n),
    sender: ME,
    receiver: addressOf(9, 'osmo'),
    timeoutTimestamp: 10n ** 18n,
    ...fields,
  });
const contractCall = p.pack(m.MsgExecuteContract, {
  sender: ME,
  contract: FRIEND,
  msg: new TextEncoder().encode('{}'),
  funds: [tok(10n)],
});
const vesting = { facts: { ...FACTS, balances: [{ denom: 'utok', amount: 1_000_000n, spendable: 5000n }] } };
const marketAt = (price: string) => ({ facts: { ...FACTS, feeTerms: { market: tok(p.parseDec(price)) } } });
const channelTo = (pinned: boolean) => ({
  channels: [{ path: ['channel-3'], to: { name: 'Osmosis', pinned, sameKeys: true, assets: [] } }],
});
const channelWith = (code: string) => ({ channels: [{ path: ['channel-3'], problem: { code, message: 'Why.' } }] });

describe.each([
  ['direct', (tx: Direct): Subject => tx],
  ['amino', asAmino],
])('in %s mode', (_, inMode) => {
  test.each<[string, Direct, string[], Context?]>([
    ['an ordinary send', send(), []],
    ['a grant', direct([grant]), ['confirm grant']],
    ['a grant inside MsgExec', direct([exec(exec(grant))]), ['confirm grant']],
    [
      'a fee allowance',
      direct([p.pack(m.MsgGrantAllowance, { ...parties, allowance: p.pack(BasicAllowance, {}) })]),
      ['confirm grant'],
    ],
    [
      'a changed withdraw address',
      direct([p.pack(m.MsgSetWithdrawAddress, { delegatorAddress: ME, withdrawAddress: FRIEND })]),
      ['confirm withdraw-address'],
    ],
    [
      'rewards paid to the account itself again',
      direct([p.pack(m.MsgSetWithdrawAddress, { delegatorAddress: ME, withdrawAddress: ME })]),
      [],
    ],
    ['a contract call', direct([contractCall]), ['note contract']],
    ['a phrase in the memo', send({ memo: TEST_PHRASE }), ['refuse memo-phrase']],
    [
      'a phrase in a transfer’s memo',
      direct([exec(transfer({ memo: TEST_PHRASE }))]),
      ['refuse memo-phrase', 'note channel'],
    ],
    ['another revision of the chain', { ...send(), chainId: 'sample-3' }, ['confirm wrong-chain']],
    ['another account number', { ...send(), accountNumber: 8n }, ['confirm account-number']],
    ['a used sequence', send({ sequence: 4n }), ['confirm sequence-used']],
    ['a sequence just ahead', send({ sequence: 8n }), ['note sequence-ahead']],
    ['a sequence far ahead', send({ sequence: 9n }), ['confirm sequence-ahead']],
    ['the same from the wallet’s own queue', send({ sequence: 9n }), [], { queued: true }],
    ['an unordered transaction', send({ sequence: 0n, unordered: true, timeoutTimestamp: 2000n }), []],
    ['a last block that has passed', send({ timeoutHeight: 100n }), ['note expired']],
    ['a last block still to come', send({ timeoutHeight: 101n }), []],
    ['a deadline that has passed', send({ timeoutTimestamp: 999n }), ['note expired']],
    ['the whole balance', direct([payment(995_000n)]), []],
    ['one more than the balance', direct([payment(995_001n)]), ['confirm low-balance']],
    [
      'the same, where the site expects more',
      direct([payment(995_001n)]),
      ['note low-balance'],
      { balanceMayGrow: true },
    ],
    ['the same, with nothing to check against', direct([payment(995_001n)]), [], { facts: undefined }],
    ['the same, with the fee granted', direct([payment(995_001n)], { fee: { granter: FRIEND } }), []],
    ['staking more than there is before rewards', direct([stake(995_001n)]), ['note low-balance']],
    ['staking locked tokens', direct([stake(995_000n)]), [], vesting],
    ['sending locked tokens', direct([payment(1n)]), ['confirm low-balance'], vesting],
    [
      'a fee that only the messages would cover',
      direct([exec(payment(10_000n, ME, FRIEND))], { fee: { amount: [tok(5001n)] } }),
      ['confirm low-balance'],
      vesting,
    ],
    ['five times the high fee', withFee(40_000n), []],
    ['more than that', withFee(40_001n), ['confirm high-fee']],
    ['the usual price for absurd gas', withFee(500_000n, 20_000_000n), ['confirm high-fee']],
    ['a high fee that another pays', send({ fee: { amount: [tok(900_000n)], granter: FRIEND } }), []],
    ['a fee in an unlisted token', send({ fee: { amount: [{ denom: 'ugold', amount: 1n }] } }), ['confirm fee-token']],
    ['a high fee, where the market has risen to it', withFee(40_001n), [], marketAt('0.2')],
    ['the usual fee, where the market has risen past it', send(), ['note low-fee'], marketAt('0.026')],
    ['the lowest fee', withFee(2000n), []],
    ['less than that', withFee(1999n), ['note low-fee']],
    ['no fee, where the wallet was to set it', send({ fee: { amount: [] } }), ['confirm low-fee'], { feeIsOpen: true }],
    ['another account’s payment', direct([payment(1n, ME, FRIEND)], { sequence: 0n }), ['confirm not-signer']],
    ['a second signer', direct([payment(1n), payment(1n, ME, FRIEND)]), ['note other-signers']],
    ['a pinned channel', direct([transfer()]), ['note channel'], channelTo(true)],
    ['a false channel', direct([transfer()]), ['confirm bad-channel'], channelWith('ibc-impostor')],
    ['a channel that could not be checked', direct([transfer()]), ['note channel'], channelWith('timeout')],
  ])('%s', (_name, tx, expected, context) => {
    expect(codes(inMode(tx), context)).toEqual(expected);
  });

  test('the balance row has the proven figure, and the change with the fee', () => {
    const { read } = review(inMode(direct([payment(100n), exec(payment(30n, ME, FRIEND))])));
    expect(read?.balances).toEqual([{ denom: 'utok', before: 1_000_000n, change: -5070n }]);
    expect(read?.unknowns).toEqual([]);
  });

  test('a contract call counts its funds, and says that the rest is unknown', () => {
    const { read } = review(inMode(direct([contractCall])), { facts: undefined });
    expect(read?.balances).toEqual([{ denom: 'utok', before: undefined, change: -5010n }]);
    expect(read?.unknowns).toMatchObject([{ mayLose: true }]);
  });
});

test('a message that cannot be read needs a tick, shows its fields, and is never "no change"', () => {
  const { doc } = asAmino(send()) as Extract<Subject, { doc: unknown }>;
  const subjects = [
    direct([{ typeUrl: '/x.MsgOdd', value: Uint8Array.of(10, 3, 111, 100, 100) }]),
    { doc: { ...doc, msgs: [{ type: 'x/MsgOdd', value: { what: 'odd' } }] } },
  ];
  for (const subject of subjects) {
    const { read } = review(subject);
    expect(codes(subject)).toEqual(['confirm unreadable']);
    expect(JSON.stringify(read?.content.messages[0]?.fields)).toContain('"odd"');
    expect(read?.unknowns).toMatchObject([{ mayLose: true }]);
  }
});

describe('bytes', () => {
  const withMore = (more: Uint8Array) => direct([{ ...payment(1n), value: concat(payment(1n).value, more) }]);
  const tipped = AuthInfo.encode({ ...AuthInfo.decode(send().authInfoBytes), tip: { amount: [tok(1n)], tipper: ME } });

  test.each([
    ['a second recipient', withMore(m.MsgSend.encode({ toAddress: ME })), /toAddress is given twice/],
    [
      'a second memo',
      { ...send(), bodyBytes: concat(send({ memo: 'a' }).bodyBytes, Uint8Array.of(18, 1, 98)) },
      /memo/,
    ],
    ['a tip', { ...send(), authInfoBytes: tipped }, /includes a tip/],
  ])('with %s are refused unread', (_name, subject, reason) => {
    const refused = review(subject);
    expect(refused.read).toBeUndefined();
    expect(sentenceText(refused.findings[0]?.sentences[0] ?? [], CHAIN)).toMatch(reason);
    expect(() => assertSignable(refused)).toThrow(expect.objectContaining({ code: 'unsafe-bytes' }));
  });

  test('with explicit defaults are accepted', () => {
    const subject = { ...send(), bodyBytes: concat(send().bodyBytes, Uint8Array.of(18, 0, 24, 0)) };
    expect(codes(subject)).toEqual([]);
    expect(() => assertSignable(review(subject))).not.toThrow();
  });

  test('that are changed anywhere give a review or a refusal, and never a crash', () => {
    const tx = direct([exec(grant), transfer(), contractCall, stake(1n)], { memo: 'Hello', timeoutTimestamp: 2000n });
    const change = fc.tuple(fc.constantFrom('bodyBytes', 'authInfoBytes' as const), fc.nat(), fc.nat(255));
    fc.assert(
      fc.property(change, ([part, at, byte]) => {
        const result = review({ ...tx, [part]: tx[part].with(at % tx[part].length, byte) });
        expect(result.read !== undefined || result.findings[0]?.level === 'refuse').toBe(true);
      }),
      { numRuns: 150 },
    );
  });
});

describe('look-alikes', () => {
  const real = 'cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4';
  const sharing = (start: number, end: number) =>
    real.slice(0, 7 + start) + '7'.repeat(38 - start - end) + real.slice(real.length - end);

  test.each([
    [3, 2, true],
    [5, 0, true],
    [0, 4, true],
    [2, 2, false],
    [1, 3, false],
  ])('sharing the first %i and the last %i: %s', (start, end, alike) => {
    expect(looksAlike(sharing(start, end), real)).toBe(alike);
  });

  test('an address is not like itself, nor like its form on another chain', () => {
    expect(looksAlike(real, real)).toBe(false);
    expect(looksAlike('osmo19rl4cm2hmr8afy4kldpxz3fka4jguq0a5m7df8', real)).toBe(false);
  });

  test('one needs a tick however it is written, until the user has saved it by name', () => {
    const model = { kind: 'own', name: 'Savings', address: `${FRIEND.slice(0, 20)}${'7'.repeat(25)}` } as const;
    const shouted = direct([exec(payment(1n, FRIEND.toUpperCase()))]);
    expect(codes(shouted, { known: [model] })).toEqual(['confirm look-alike']);
    expect(codes(send(), { known: [model, { kind: 'used', address: FRIEND }] })).toEqual(['confirm look-alike']);
    expect(codes(send(), { known: [model, { kind: 'contact', name: 'Ann', address: FRIEND }] })).toEqual([]);
  });
});

test('what was checked of a channel is not said of another port’s', () => {
  const saidOf = (message: p.Any, context: Context) =>
    sentenceText(review(direct([message]), context).findings[0]?.sentences[0] ?? [], CHAIN).trim();
  expect(saidOf(transfer(), channelTo(true))).toBe('“channel-3” leads to “Osmosis”.');
  expect(saidOf(transfer(), channelTo(false))).toContain('is not the channel that Sextant knows');
  expect(saidOf(transfer({ sourcePort: 'wasm.x' }), channelTo(true))).toBe(
    'Sextant has not checked where “channel-3” leads.',
  );
});

test('warnings of one kind share a tick, which does not carry over to other words', () => {
  const other = p.pack(m.MsgGrantAllowance, { ...parties, allowance: p.pack(BasicAllowance, {}) });
  const [one] = review(direct([grant, grant])).findings;
  const both = review(direct([grant, other])).findings;
  expect([one, ...both].map((finding) => finding?.sentences.length)).toEqual([1, 2]);
  expect(both.map(findingKey)).not.toContain(one && findingKey(one));
});

test('only valid names are asked of the chain, and a bounded number of them', () => {
  const amount = Array.from({ length: 60 }, (_, at) => ({ denom: `tok${100 + at}`, amount: 1n }));
  const messages = [
    p.pack(m.MsgSend, { fromAddress: ME, toAddress: FRIEND, amount: [{ denom: '<b>', amount: 1n }, ...amount] }),
    exec(stake(1n)),
    p.pack(m.MsgDelegate, { ...staking, validatorAddress: 'nonsense', amount: tok(1n) }),
    transfer(),
    transfer({ sourceChannel: 'x'.repeat(300) }),
  ];
  const result = review(direct(messages));
  expect(factsWanted(result)).toEqual({
    denoms: amount.slice(0, MAX_FACTS).map(({ denom }) => denom),
    validators: [staking.validatorAddress],
    tokens: [],
    types: messages.toSpliced(2, 0, messages[2]).map(({ typeUrl }) => typeUrl),
  });
  expect(channelsWanted(result)?.paths).toEqual([['channel-3'], ['x'.repeat(200)]]);
});

test('a signature that leaves the fee open needs a tick, and promises no balance', () => {
  const { authInfoBytes: _, ...open } = send();
  const mayLose = (subject: Subject) => review(subject).read?.unknowns.map((unknown) => unknown.mayLose);
  expect([codes(open), mayLose(open)]).toEqual([['confirm open-fee'], [true]]);
  expect([codes(send()), mayLose(send())]).toEqual([[], []]);
});
