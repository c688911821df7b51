import { describe, expect, test } from 'vitest';
import { fromUtf8 } from '../../bytes.ts';
import { MAX_AMOUNT } from '../../chains/index.ts';
import { GenericAuthorization, SendAuthorization, StakeAuthorization } from '../../proto/cosmos/authz.ts';
import { AllowedMsgAllowance, BasicAllowance, PeriodicAllowance } from '../../proto/cosmos/feegrant.ts';
import * as p from '../../proto/index.ts';
import { DAY, parseTime } from '../../time.ts';
import { readMessages } from '../read-message.ts';
import { type Sentence, sentenceText } from '../sentence.ts';
import { ALICE, atoms, BOB, CHAIN, send } from '../testing/cast.ts';
import * as m from './index.ts';

const read = (packed: p.Any) => readMessages([packed], { chain: CHAIN })[0];
const words = (sentence: Sentence) =>
  sentenceText(sentence, CHAIN).replaceAll(BOB.address, 'Bob').replaceAll(BOB.operator, 'Val');

const [atom] = atoms(1_000_000n);
const NEW_YEAR = parseTime('2030-01-01T00:00:00Z');
const parties = { granter: ALICE.address, grantee: BOB.address };
const stake = { delegatorAddress: ALICE.address, validatorAddress: BOB.operator, amount: atom };
const vote = { proposalId: 7n, voter: ALICE.address };
const gift = { fromAddress: ALICE.address, toAddress: BOB.address, amount: [atom] };
const transfer = {
  ...{ sourcePort: 'transfer', sourceChannel: 'channel-3', token: atom, timeoutTimestamp: NEW_YEAR },
  ...{ sender: ALICE.address, receiver: BOB.address },
};
const call = { sender: ALICE.address, contract: BOB.address, msg: fromUtf8('{"a":1,"a":9007199254740993}') };
const grant = (authorization: p.Any, expiration?: bigint) =>
  p.pack(m.MsgGrant, { ...parties, grant: { authorization, expiration } });
const allow = (allowance: p.Any) => p.pack(m.MsgGrantAllowance, { ...parties, allowance });
const split = (...weights: string[]) =>
  p.pack(m.MsgVoteWeighted, { ...vote, options: weights.map((weight, at) => ({ option: at + 1, weight })) });
const multiSend = (total: bigint) =>
  p.pack(m.MsgMultiSend, {
    inputs: [{ address: ALICE.address, coins: atoms(total) }],
    outputs: [1n, 2n].map((amount) => ({ address: BOB.address, coins: atoms(amount) })),
  });

describe('a sentence says all that is at stake', () => {
  const daily = { period: DAY, periodSpendLimit: [atom], periodCanSpend: atoms(9_000_000n), periodReset: NEW_YEAR };
  test.each<[string, p.Any, ...string[]]>([
    ['Send 1 ATOM and 5 uother to Bob', send(ALICE, BOB, [atom, { denom: 'uother', amount: 5n }])],
    ['Send 0.000003 ATOM in 2 payments', multiSend(3n)],
    ['Stake 1 ATOM with Val', p.pack(m.MsgDelegate, stake)],
    ['Unstake 1 ATOM from Val', p.pack(m.MsgUndelegate, stake)],
    ['Vote No with veto on proposal 7', p.pack(m.LegacyMsgVote, { ...vote, option: 4 })],
    ['Vote 62.5% Yes and 37.5% Abstain on proposal 7', split('0.625', '0.375')],
    [
      'Pay all staking rewards to Bob from now on',
      p.pack(m.MsgSetWithdrawAddress, { ...stake, withdrawAddress: BOB.address }),
      'withdraw-address',
    ],
    [
      'Let Bob send any amount of any token to anyone, with no end date',
      grant(p.pack(GenericAuthorization, { msg: m.MsgSend.typeUrl })),
      'grant',
    ],
    [
      'Let Bob sign any message of the type “/x.Msg\\u{202E}”, without limit, until 2030-01-01T00:00:00Z',
      grant(p.pack(GenericAuthorization, { msg: '/x.Msg\u202e' }), NEW_YEAR),
      'grant',
    ],
    [
      'Let Bob send up to 1 ATOM, to anyone, with no end date',
      grant(p.pack(SendAuthorization, { spendLimit: [atom] })),
      'grant',
    ],
    [
      'Let Bob stake any amount, with any validator but Val, with no end date',
      grant(p.pack(StakeAuthorization, { authorizationType: 1, denyList: { address: [BOB.operator] } })),
      'grant',
    ],
    [
      'Take back the permission of Bob to send tokens',
      p.pack(m.MsgRevoke, { ...parties, msgTypeUrl: m.MsgSend.typeUrl }),
    ],
    ['Pay the fees of Bob, with no limit on the total, with no end date', allow(p.pack(BasicAllowance, {})), 'grant'],
    [
      'Pay the fees of Bob, up to 1 ATOM every 1 day (9 ATOM before 2030-01-01T00:00:00Z), with no limit on the total, with no end date, only for “/x.Msg”',
      allow(p.pack(AllowedMsgAllowance, { allowance: p.pack(PeriodicAllowance, daily), allowedMessages: ['/x.Msg'] })),
      'grant',
    ],
    [
      'Send 1 ATOM to the new account Bob, locked for ever',
      p.pack(m.MsgCreatePermanentLockedAccount, gift),
      'irreversible',
    ],
    ['Send 1 ATOM to Bob on another chain, over “channel-3”', p.pack(m.MsgTransfer, transfer)],
    [
      'Send the whole balance of “uatom” to Bob on another chain, over “channel-3”',
      p.pack(m.MsgTransfer, { ...transfer, token: { ...atom, amount: MAX_AMOUNT } }),
      'whole-balance',
    ],
    ['Call the contract Bob, and send it 1 ATOM', p.pack(m.MsgExecuteContract, { ...call, funds: [atom] })],
  ])('%s', (sentence, message, ...ticks) => {
    const { sentence: parts, risks, invalid } = read(message);
    expect([words(parts), invalid]).toEqual([sentence, undefined]);
    expect(risks.filter(({ level }) => level === 'confirm').map(({ code }) => code)).toEqual(ticks);
  });
});

test('a contract call with two readings is shown as it was written, and its effect is unknown beyond the funds', () => {
  const { details, changes, unknowns } = read(p.pack(m.MsgExecuteContract, { ...call, funds: [atom] }));
  expect(words(details[0].value)).toBe('“{"a":1,"a":9007199254740993}”');
  expect(changes).toEqual([{ address: ALICE.address, coins: atoms(-1_000_000n) }]);
  expect(unknowns).toMatchObject([{ mayLose: true }]);
});

test('an edit shows what it erases, and not what it keeps', () => {
  const keep = m.DO_NOT_MODIFY;
  const description = { moniker: 'New', identity: keep, website: '', securityContact: keep, details: keep };
  const { details } = read(p.pack(m.MsgEditValidator, { description, validatorAddress: BOB.operator }));
  expect(details.map(({ label, value }) => `${label}: ${words(value)}`)).toEqual(['Name: “New”', 'Website: Erased']);
});

test('a transfer over a client, in place of a channel, has its deadline in seconds', () => {
  const overClient = { ...transfer, sourceChannel: '07-tendermint-0', timeoutTimestamp: NEW_YEAR / 10n ** 9n };
  for (const each of [transfer, overClient]) {
    expect(words(read(p.pack(m.MsgTransfer, each)).details[0].value)).toBe('2030-01-01T00:00:00Z');
  }
});

test.each<[RegExp, p.Any]>([
  [/sorted by denom/, send(ALICE, BOB, [{ denom: 'uother', amount: 5n }, atom])],
  [/once each/, send(ALICE, BOB, [atom, atom])],
  [/more than zero/, send(ALICE, BOB, atoms(-1n))],
  [/amount is missing/, send(ALICE, BOB, [])],
  [/name that no chain allows/, send(ALICE, BOB, [{ denom: 'ATOM\u200b', amount: 1n }])],
  [/recipient’s address/, send(ALICE, { address: BOB.operator })],
  [/do not add up/, multiSend(4n)],
  [/validator’s address/, p.pack(m.MsgDelegate, { ...stake, validatorAddress: BOB.address })],
  [/A vote is/, p.pack(m.MsgVote, vote)],
  [/add up to 100%/, split('0.5', '0.4')],
  [/add up to 100%/, split('1e0')],
  [/to itself/, p.pack(m.MsgRevokeAllowance, { ...parties, grantee: ALICE.address })],
  [/needs a deadline/, p.pack(m.MsgTransfer, { ...transfer, timeoutTimestamp: 0n })],
  [/must be JSON/, p.pack(m.MsgExecuteContract, { ...call, msg: fromUtf8('{') })],
  [/more than zero/, p.pack(m.MsgExec, { grantee: BOB.address, msgs: [send(ALICE, BOB, atoms(0n))] })],
])('a basic check says %s', (why, message) => {
  expect(read(message).invalid).toMatch(why);
});
