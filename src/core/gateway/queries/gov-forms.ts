import * as p from '../../proto/index.ts';
import * as types from '../../state/gov-types.ts';
import { badRequest } from '../errors.ts';

// Governance is read in v1's shapes. These say how each of the two services writes them.

/** A response's message, and the way to it from what was read. */
interface Form<Read> {
  type: p.Message<unknown>;
  of(value: Read): unknown;
}

export interface GovForms {
  name: string;
  proposal: Form<types.Proposal>;
  vote: Form<types.Vote>;
  deposit: Form<types.Deposit>;
  tally: Form<types.TallyResult>;
  params: { fields: p.Message['fields']; of(params: types.GovParams, kind: string): Record<string, unknown> };
}

const form = <Read, In>(type: p.Message<unknown, In>, of: (value: Read) => NoInfer<In>): Form<Read> => ({
  type: type as p.Message<unknown>,
  of,
});
const asRead = <T>(type: p.Message<T, never>): Form<T> => ({ type: type as p.Message<unknown>, of: (value) => value });

const PARAMS_KINDS: Record<string, string> = {
  voting: 'votingParams',
  deposit: 'depositParams',
  tallying: 'tallyParams',
};

function partOf(kind: string, params: object): Record<string, object> {
  const name = Object.hasOwn(PARAMS_KINDS, kind) && PARAMS_KINDS[kind];
  if (!name) throw badRequest('The kind of parameters is voting, deposit or tallying.');
  return { [name]: params };
}

/** v1 leaves out the parts that were not asked for, where v1beta1 writes them as zeros. */
function paramsFields(name: string, label: typeof p.optional, ratio: p.Kind<unknown, never>): p.Message['fields'] {
  const share = (number: number): p.Message['fields'][string] => p.field(number, ratio as p.Kind<unknown>);
  return {
    votingParams: label(1, p.message(`${name}.VotingParams`, { votingPeriod: label(1, p.duration) })),
    depositParams: label(
      2,
      p.message(`${name}.DepositParams`, { minDeposit: p.repeated(1, p.Coin), maxDepositPeriod: label(2, p.duration) }),
    ),
    tallyParams: label(
      3,
      p.message(`${name}.TallyParams`, { quorum: share(1), threshold: share(2), vetoThreshold: share(3) }),
    ),
  };
}

export const V1: GovForms = {
  name: 'cosmos.gov.v1',
  proposal: asRead(types.Proposal),
  vote: asRead(types.Vote),
  deposit: asRead(types.Deposit),
  tally: asRead(types.TallyResult),
  params: {
    fields: { ...paramsFields('cosmos.gov.v1', p.optional, p.string), params: p.optional(4, types.GovParams) },
    of: (params, kind) => ({ ...(kind && partOf(kind, params)), params }),
  },
};

const legacyTally = (tally = types.TallyResult.zero()): p.Infer<typeof types.LegacyTallyResult> => ({
  yes: tally.yesCount,
  abstain: tally.abstainCount,
  no: tally.noCount,
  noWithVeto: tally.noWithVetoCount,
});

function legacyContent([first, ...more]: p.Any[]): p.Any | undefined {
  if (!first || more.length > 0) {
    throw badRequest('Only a proposal with exactly one message has a v1beta1 form. Ask gov v1.');
  }
  return p.unpack(types.ExecLegacyContent, first, { unknown: 'skip' })?.content ?? first;
}

export const V1BETA1: GovForms = {
  name: 'cosmos.gov.v1beta1',
  proposal: form(types.LegacyProposal, (proposal: types.Proposal) => ({
    ...proposal,
    proposalId: proposal.id,
    content: legacyContent(proposal.messages),
    finalTallyResult: legacyTally(proposal.finalTallyResult),
  })),
  vote: form(types.LegacyVote, (vote: types.Vote) => ({
    ...vote,
    options: vote.options.map(({ option, weight }) => ({ option, weight: p.parseDec(weight) })),
  })),
  deposit: asRead(p.message('cosmos.gov.v1beta1.Deposit', types.Deposit.fields) as typeof types.Deposit),
  tally: form(types.LegacyTallyResult, legacyTally),
  params: {
    fields: paramsFields('cosmos.gov.v1beta1', p.field, p.dec),
    of: (params, kind) =>
      partOf(kind, {
        ...params,
        quorum: p.parseDec(params.quorum),
        threshold: p.parseDec(params.threshold),
        vetoThreshold: p.parseDec(params.vetoThreshold),
      }),
  },
};
