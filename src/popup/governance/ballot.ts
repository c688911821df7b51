import { max } from '../../core/bigint.ts';
import { assetOf, type Chain, formatAmount, formatCoin, parseAmount } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { profileOf } from '../../core/profiles/index.ts';
import { TextProposal, VOTE_OPTIONS } from '../../core/proto/cosmos/gov.ts';
import * as p from '../../core/proto/index.ts';
import * as gov from '../../core/tx/messages/gov.ts';

export type Version = 'v1' | 'v1beta1';

export const CHOICES = [
  { option: VOTE_OPTIONS.yes, label: 'Yes', meaning: 'Carry it out', tone: 'good', count: 'yesCount' },
  { option: VOTE_OPTIONS.no, label: 'No', meaning: 'Do not carry it out', tone: 'danger', count: 'noCount' },
  {
    option: VOTE_OPTIONS.veto,
    label: 'No with veto',
    meaning: 'It is spam or harmful: its deposit should be burned',
    tone: 'warning',
    count: 'noWithVetoCount',
  },
  {
    option: VOTE_OPTIONS.abstain,
    label: 'Abstain',
    meaning: 'Count me in, but take no side',
    tone: 'neutral',
    count: 'abstainCount',
  },
] as const;

export const choicesOn = (chainId: string): (typeof CHOICES)[number][] =>
  CHOICES.filter(({ option }) => option !== VOTE_OPTIONS.veto || !profileOf(chainId).gov?.noVeto);

/** Weights are `dec`s, which add up to one. */
export type Ballot = { option: number; weight: bigint }[];

/** A percentage has two places fewer than the `dec` that it stands for. */
const PERCENT_DECIMALS = 16;

export const formatPercent = (ratio: string): string => `${formatAmount(p.parseDec(ratio), PERCENT_DECIMALS)}%`;

export function describeVote(options: { option: number; weight: string }[]): string {
  const labelOf = (option: number): string =>
    CHOICES.find((choice) => choice.option === option)?.label ?? `option ${option}`;
  return options
    .map(({ option, weight }) => (options.length > 1 ? `${formatPercent(weight)} ${labelOf(option)}` : labelOf(option)))
    .join(', ');
}

/** From the percentages typed for each option. An empty field is none. */
export function parseSplit(typed: Record<number, string | undefined>): Ballot {
  const weightOf = (text = ''): bigint => (text.trim() ? parseAmount(text.replace(/%\s*$/, ''), PERCENT_DECIMALS) : 0n);
  const ballot = CHOICES.map(({ option }) => ({ option, weight: weightOf(typed[option]) })).filter(
    ({ weight }) => weight > 0n,
  );
  const total = ballot.reduce((sum, { weight }) => sum + weight, 0n);
  if (total !== p.DEC_ONE)
    throw new Fault('split-total', `The shares add up to ${formatPercent(p.formatDec(total))}, and must make 100%.`);
  return ballot;
}

export function voteMessage(version: Version, vote: { proposalId: bigint; voter: string }, ballot: Ballot): p.Any {
  const [only] = ballot;
  if (only && ballot.length === 1)
    return p.pack(version === 'v1' ? gov.MsgVote : gov.LegacyMsgVote, { ...vote, option: only.option });
  if (version === 'v1beta1') return p.pack(gov.LegacyMsgVoteWeighted, { ...vote, options: ballot });
  return p.pack(gov.MsgVoteWeighted, {
    ...vote,
    options: ballot.map(({ option, weight }) => ({ option, weight: p.formatDec(weight) })),
  });
}

/** The deposit that opens a vote, and the shares of it that the chain asks for at least. An empty share asks nothing. */
export interface DepositTerms {
  full: p.Coin;
  ratios: string[];
}

/** Reads what was typed, and throws the sentence for the field. */
export function checkedDeposit(typed: string, { full, ratios }: DepositTerms, chain: Pick<Chain, 'assets'>): p.Coin[] {
  const { denom } = full;
  const amount = typed.trim() ? parseAmount(typed, assetOf(denom, chain).decimals) : 0n;
  const least = ratios.reduce((most, ratio) => max(most, (full.amount * p.parseDec(ratio || '0')) / p.DEC_ONE), 0n);
  if (amount < least) {
    throw new Fault(
      'amount-too-little',
      `This chain takes a deposit of at least ${formatCoin({ denom, amount: least }, chain)}.`,
    );
  }
  return amount > 0n ? [{ denom, amount }] : [];
}

export const depositMessage = (
  version: Version,
  deposit: { proposalId: bigint; depositor: string; amount: p.Coin[] },
): p.Any => p.pack(version === 'v1' ? gov.MsgDeposit : gov.LegacyMsgDeposit, deposit);

export function textProposalMessage(
  version: Version,
  { title, summary, ...funding }: { title: string; summary: string; proposer: string; initialDeposit: p.Coin[] },
): p.Any {
  if (version === 'v1beta1') {
    return p.pack(gov.LegacyMsgSubmitProposal, {
      ...funding,
      content: p.pack(TextProposal, { title, description: summary }),
    });
  }
  // A chain refuses a proposal that has neither messages nor metadata.
  return p.pack(gov.MsgSubmitProposal, { ...funding, title, summary, metadata: 'Text proposal' });
}
