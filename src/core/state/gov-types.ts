import { LegacyWeightedVoteOption, voteOption, WeightedVoteOption } from '../proto/cosmos/gov.ts';
import * as p from '../proto/index.ts';
import { looseText } from './stored.ts';

export const PROPOSAL_STATUS = { deposit: 1, voting: 2, passed: 3, rejected: 4, failed: 5 } as const;

export const proposalStatus = p.enumeration({
  PROPOSAL_STATUS_UNSPECIFIED: 0,
  PROPOSAL_STATUS_DEPOSIT_PERIOD: PROPOSAL_STATUS.deposit,
  PROPOSAL_STATUS_VOTING_PERIOD: PROPOSAL_STATUS.voting,
  PROPOSAL_STATUS_PASSED: PROPOSAL_STATUS.passed,
  PROPOSAL_STATUS_REJECTED: PROPOSAL_STATUS.rejected,
  PROPOSAL_STATUS_FAILED: PROPOSAL_STATUS.failed,
});

export const TallyResult = p.message('cosmos.gov.v1.TallyResult', {
  yesCount: p.field(1, p.int),
  abstainCount: p.field(2, p.int),
  noCount: p.field(3, p.int),
  noWithVetoCount: p.field(4, p.int),
});
export type TallyResult = p.Infer<typeof TallyResult>;

export const Proposal = p.message('cosmos.gov.v1.Proposal', {
  id: p.field(1, p.uint64),
  messages: p.repeated(2, p.Any),
  status: p.field(3, proposalStatus),
  /** All zeros until voting ends. */
  finalTallyResult: p.optional(4, TallyResult),
  submitTime: p.optional(5, p.timestamp),
  depositEndTime: p.optional(6, p.timestamp),
  totalDeposit: p.repeated(7, p.Coin),
  votingStartTime: p.optional(8, p.timestamp),
  votingEndTime: p.optional(9, p.timestamp),
  metadata: p.field(10, looseText),
  title: p.field(11, looseText),
  summary: p.field(12, looseText),
  proposer: p.field(13, p.string),
  expedited: p.field(14, p.bool),
  failedReason: p.field(15, looseText),
});
export type Proposal = p.Infer<typeof Proposal>;

const ballot = { proposalId: p.field(1, p.uint64), voter: p.field(2, p.string) };

export const Vote = p.message('cosmos.gov.v1.Vote', {
  ...ballot,
  options: p.repeated(4, WeightedVoteOption),
  metadata: p.field(5, looseText),
});
export type Vote = p.Infer<typeof Vote>;

const deposit = { proposalId: p.field(1, p.uint64), depositor: p.field(2, p.string), amount: p.repeated(3, p.Coin) };
export const Deposit = p.message('cosmos.gov.v1.Deposit', deposit);
export type Deposit = p.Infer<typeof Deposit>;

/** Its ratios are text with a point, such as `0.334000000000000000`, and empty where a version has none. */
export const GovParams = p.message('cosmos.gov.v1.Params', {
  minDeposit: p.repeated(1, p.Coin),
  maxDepositPeriod: p.optional(2, p.duration),
  votingPeriod: p.optional(3, p.duration),
  quorum: p.field(4, p.string),
  threshold: p.field(5, p.string),
  vetoThreshold: p.field(6, p.string),
  minInitialDepositRatio: p.field(7, p.string),
  proposalCancelRatio: p.field(8, p.string),
  proposalCancelDest: p.field(9, p.string),
  expeditedVotingPeriod: p.optional(10, p.duration),
  expeditedThreshold: p.field(11, p.string),
  expeditedMinDeposit: p.repeated(12, p.Coin),
  burnVoteQuorum: p.field(13, p.bool),
  burnProposalDepositPrevote: p.field(14, p.bool),
  burnVoteVeto: p.field(15, p.bool),
  minDepositRatio: p.field(16, p.string),
});
export type GovParams = p.Infer<typeof GovParams>;

/** How a v1 proposal carries the content of a v1beta1 one. */
export const ExecLegacyContent = p.message('cosmos.gov.v1.MsgExecLegacyContent', {
  content: p.optional(1, p.Any),
  authority: p.field(2, p.string),
});

export const LegacyTallyResult = p.message('cosmos.gov.v1beta1.TallyResult', {
  yes: p.field(1, p.int),
  abstain: p.field(2, p.int),
  no: p.field(3, p.int),
  noWithVeto: p.field(4, p.int),
});

export const LegacyProposal = p.message('cosmos.gov.v1beta1.Proposal', {
  proposalId: p.field(1, p.uint64),
  content: p.optional(2, p.Any),
  status: p.field(3, proposalStatus),
  finalTallyResult: p.field(4, LegacyTallyResult),
  submitTime: p.field(5, p.timestamp),
  depositEndTime: p.field(6, p.timestamp),
  totalDeposit: p.repeated(7, p.Coin),
  votingStartTime: p.field(8, p.timestamp),
  votingEndTime: p.field(9, p.timestamp),
});

export const LegacyVote = p.message('cosmos.gov.v1beta1.Vote', {
  ...ballot,
  option: p.field(3, voteOption),
  options: p.repeated(4, LegacyWeightedVoteOption),
});
