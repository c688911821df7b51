import type { Chain } from '../../chains/index.ts';
import {
  LegacyWeightedVoteOption,
  TextProposal,
  VOTE_OPTIONS,
  voteOption,
  WeightedVoteOption,
} from '../../proto/cosmos/gov.ts';
import * as p from '../../proto/index.ts';
import { coins, list, percent, type Sentence, say, text } from '../sentence.ts';
import { checkAccounts, checkCoins, demand } from './checks.ts';
import { entry, type Risk, spends, textDetails } from './entry.ts';
import { unpackExact } from './unpack.ts';

type Prefix = Pick<Chain, 'prefix'>;

const CHOICES = new Map<number, Sentence>([
  [VOTE_OPTIONS.yes, say`Yes`],
  [VOTE_OPTIONS.abstain, say`Abstain`],
  [VOTE_OPTIONS.no, say`No`],
  [VOTE_OPTIONS.veto, say`No with veto`],
]);
const choice = (option: number): Sentence => CHOICES.get(option) ?? say`option ${option}`;

/** A weight is undefined where it is not a number. */
type Split = { option: number; weight: bigint | undefined }[];

function checkSplit(voter: string, split: Split, chain: Prefix): void {
  checkAccounts({ voter }, chain);
  const options = split.map(({ option }) => option);
  const weights = split.map(({ weight }) => weight ?? 0n);
  demand(
    options.every((option) => CHOICES.has(option)),
    'A vote is Yes, No, No with veto or Abstain.',
  );
  demand(new Set(options).size === options.length, 'A split vote names each choice once.');
  demand(
    weights.every((weight) => weight > 0n) && weights.reduce((sum, weight) => sum + weight, 0n) === p.DEC_ONE,
    'The shares of a split vote must each be more than zero, and add up to 100%.',
  );
}

function splitSentence(proposalId: bigint, split: Split): Sentence {
  const shares = split.map(
    ({ option, weight }) => say`${weight === undefined ? say`an unreadable share` : percent(weight)} ${choice(option)}`,
  );
  return say`Vote ${list(shares)} on proposal ${proposalId}`;
}

const splitOf = (options: { option: number; weight: string }[]): Split =>
  options.map(({ option, weight }) => ({
    option,
    weight: /^\d{1,100}(\.\d{1,18})?$/.test(weight) ? p.parseDec(weight) : undefined,
  }));

const depositAtRisk = (deposit: p.Coin[]): Risk[] =>
  deposit.length
    ? [{ level: 'note', code: 'irreversible', sentence: say`A deposit can be lost, as when the proposal is vetoed.` }]
    : [];

// The two versions of the module share most of their meaning.

type Vote = { proposalId: bigint; voter: string; option: number };
const vote = {
  title: 'Vote',
  signers: (m: Vote): string[] => [m.voter],
  check: (m: Vote, chain: Prefix): void => checkSplit(m.voter, [{ option: m.option, weight: p.DEC_ONE }], chain),
  sentence: (m: Vote): Sentence => say`Vote ${choice(m.option)} on proposal ${m.proposalId}`,
};

type Deposit = { proposalId: bigint; depositor: string; amount: p.Coin[] };
const depositFields = {
  proposalId: p.field(1, p.uint64, { amino: 'always' }),
  depositor: p.field(2, p.string),
  amount: p.repeated(3, p.Coin, { amino: 'always' }),
};
const deposit = {
  title: 'Deposit on a proposal',
  signers: (m: Deposit): string[] => [m.depositor],
  check(m: Deposit, chain: Prefix): void {
    checkAccounts({ depositor: m.depositor }, chain);
    checkCoins(m.amount);
  },
  sentence: (m: Deposit): Sentence => say`Deposit ${coins(m.amount)} on proposal ${m.proposalId}`,
  changes: (m: Deposit) => [spends(m.depositor, m.amount)],
  risks: (m: Deposit): Risk[] => depositAtRisk(m.amount),
};

type Proposal = { proposer: string; initialDeposit: p.Coin[] };
const proposal = {
  title: 'Submit a proposal',
  signers: (m: Proposal): string[] => [m.proposer],
  changes: (m: Proposal) => [spends(m.proposer, m.initialDeposit)],
  risks: (m: Proposal): Risk[] => depositAtRisk(m.initialDeposit),
};

function checkProposal(m: Proposal, chain: Prefix): void {
  checkAccounts({ proposer: m.proposer }, chain);
  checkCoins(m.initialDeposit, { mayBeEmpty: true });
}

export const MsgVote = entry(
  'cosmos.gov.v1.MsgVote',
  {
    proposalId: p.field(1, p.uint64, { amino: 'always' }),
    voter: p.field(2, p.string),
    option: p.field(3, voteOption),
    metadata: p.field(4, p.string),
  },
  { ...vote, aminoName: 'cosmos-sdk/v1/MsgVote', details: (m) => textDetails({ Note: m.metadata }) },
);

export const LegacyMsgVote = entry(
  'cosmos.gov.v1beta1.MsgVote',
  { proposalId: p.field(1, p.uint64), voter: p.field(2, p.string), option: p.field(3, voteOption) },
  { ...vote, aminoName: 'cosmos-sdk/MsgVote' },
);

export const MsgVoteWeighted = entry(
  'cosmos.gov.v1.MsgVoteWeighted',
  {
    proposalId: p.field(1, p.uint64, { amino: 'always' }),
    voter: p.field(2, p.string),
    options: p.repeated(3, WeightedVoteOption),
    metadata: p.field(4, p.string),
  },
  {
    title: 'Split vote',
    aminoName: 'cosmos-sdk/v1/MsgVoteWeighted',
    signers: (m) => [m.voter],
    check: (m, chain) => checkSplit(m.voter, splitOf(m.options), chain),
    sentence: (m) => splitSentence(m.proposalId, splitOf(m.options)),
    details: (m) => textDetails({ Note: m.metadata }),
  },
);

export const LegacyMsgVoteWeighted = entry(
  'cosmos.gov.v1beta1.MsgVoteWeighted',
  {
    proposalId: p.field(1, p.uint64, { amino: 'always' }),
    voter: p.field(2, p.string),
    options: p.repeated(3, LegacyWeightedVoteOption, { amino: 'always' }),
  },
  {
    title: 'Split vote',
    aminoName: 'cosmos-sdk/MsgVoteWeighted',
    signers: (m) => [m.voter],
    check: (m, chain) => checkSplit(m.voter, m.options, chain),
    sentence: (m) => splitSentence(m.proposalId, m.options),
  },
);

export const MsgDeposit = entry('cosmos.gov.v1.MsgDeposit', depositFields, {
  ...deposit,
  aminoName: 'cosmos-sdk/v1/MsgDeposit',
});

export const LegacyMsgDeposit = entry('cosmos.gov.v1beta1.MsgDeposit', depositFields, {
  ...deposit,
  aminoName: 'cosmos-sdk/MsgDeposit',
});

export const MsgSubmitProposal = entry(
  'cosmos.gov.v1.MsgSubmitProposal',
  {
    messages: p.repeated(1, p.Any),
    initialDeposit: p.repeated(2, p.Coin, { amino: 'always' }),
    proposer: p.field(3, p.string),
    metadata: p.field(4, p.string),
    title: p.field(5, p.string),
    summary: p.field(6, p.string),
    expedited: p.field(7, p.bool),
  },
  {
    ...proposal,
    aminoName: 'cosmos-sdk/v1/MsgSubmitProposal',
    check(m, chain) {
      checkProposal(m, chain);
      demand(m.title && m.summary, 'A proposal needs a title and a summary.');
      demand(m.messages.length > 0 || m.metadata, 'A proposal needs either messages or metadata.');
    },
    sentence: (m) =>
      say`Submit the ${m.expedited ? say`expedited ` : []}proposal ${text(m.title)}, with a deposit of ${coins(m.initialDeposit)}`,
    details: (m) => textDetails({ Summary: m.summary, Metadata: m.metadata }),
    inner: (m) => ({ messages: m.messages, runNow: false }),
  },
);

export const LegacyMsgSubmitProposal = entry(
  'cosmos.gov.v1beta1.MsgSubmitProposal',
  {
    content: p.optional(1, p.Any),
    initialDeposit: p.repeated(2, p.Coin, { amino: 'always' }),
    proposer: p.field(3, p.string),
  },
  {
    ...proposal,
    aminoName: 'cosmos-sdk/MsgSubmitProposal',
    check(m, chain) {
      checkProposal(m, chain);
      demand(m.content, 'A proposal needs content.');
    },
    sentence({ content, initialDeposit }) {
      const title = unpackExact(TextProposal, content)?.title;
      const named =
        title === undefined
          ? say`a proposal of the type ${text(content?.typeUrl ?? '')}`
          : say`the proposal ${text(title)}`;
      return say`Submit ${named}, with a deposit of ${coins(initialDeposit)}`;
    },
    details: (m) => textDetails({ Description: unpackExact(TextProposal, m.content)?.description ?? '' }),
  },
);

export const MsgCancelProposal = entry(
  'cosmos.gov.v1.MsgCancelProposal',
  { proposalId: p.field(1, p.uint64), proposer: p.field(2, p.string) },
  {
    title: 'Cancel a proposal',
    signers: (m) => [m.proposer],
    check: (m, chain) => checkAccounts({ proposer: m.proposer }, chain),
    sentence: (m) => say`Cancel proposal ${m.proposalId}`,
    unknowns: () => [{ reason: 'The chain keeps a share of each deposit and returns the rest.', mayLose: false }],
  },
);
