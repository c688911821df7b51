import * as p from '../index.ts';

export const VOTE_OPTIONS = { yes: 1, abstain: 2, no: 3, veto: 4 } as const;

export const voteOption = p.enumeration({
  VOTE_OPTION_UNSPECIFIED: 0,
  VOTE_OPTION_YES: VOTE_OPTIONS.yes,
  VOTE_OPTION_ABSTAIN: VOTE_OPTIONS.abstain,
  VOTE_OPTION_NO: VOTE_OPTIONS.no,
  VOTE_OPTION_NO_WITH_VETO: VOTE_OPTIONS.veto,
});

/** The weight is text with a point, such as `0.5`, and is signed as it was written. */
export const WeightedVoteOption = p.message('cosmos.gov.v1.WeightedVoteOption', {
  option: p.field(1, voteOption),
  weight: p.field(2, p.string),
});

export const LegacyWeightedVoteOption = p.message('cosmos.gov.v1beta1.WeightedVoteOption', {
  option: p.field(1, voteOption),
  weight: p.field(2, p.dec),
});

export const TextProposal = p.message(
  'cosmos.gov.v1beta1.TextProposal',
  { title: p.field(1, p.string), description: p.field(2, p.string) },
  { aminoName: 'cosmos-sdk/TextProposal' },
);
