import type { Entry } from '../../proofs/index.ts';
import * as p from '../../proto/index.ts';
import * as gov from '../../state/gov.ts';
import { Deposit, PROPOSAL_STATUS, type Proposal, proposalStatus, TallyResult } from '../../state/gov-types.ts';
import type { ChainState } from '../../state/index.ts';
import { bigEndian, decodeStored, keyOf, readBigEndian, required } from '../../state/stored.ts';
import { found, unprovable } from '../errors.ts';
import { MAX_SCANNED } from '../limits.ts';
import { type GovForms, V1, V1BETA1 } from './gov-forms.ts';
import { asksPage, PAGED, type PageRequest, paged } from './paging.ts';
import { account, type Query, service } from './query.ts';

const ofProposal = { proposalId: p.field(1, p.uint64) };

async function existingProposal(state: ChainState, id: bigint): Promise<Proposal> {
  return found(await gov.readProposal(state, id), `proposal ${id} doesn't exist`);
}

/** Proposals are numbered, so their keys can be guessed, and the node need not send them all. */
async function likelyKeys(state: ChainState, { key, reverse }: PageRequest): Promise<Uint8Array[]> {
  const next = readBigEndian(required(await state.module(gov.GOV).get(keyOf(0x03)), 'gov'));
  const first = key.length >= 8 && !reverse ? readBigEndian(key.subarray(0, 8)) : 1n;
  const length = Math.min(Number(next - first), MAX_SCANNED + 1);
  return Array.from({ length }, (_, index) => keyOf(0x00, bigEndian(first + BigInt(index))));
}

function govQueries(forms: GovForms): Query[] {
  const query = service(forms.name);
  return [
    query(
      'Proposal',
      'proposals/{proposal_id}',
      ofProposal,
      { proposal: p.field(1, forms.proposal.type) },
      async (state, { proposalId }) => ({ proposal: forms.proposal.of(await existingProposal(state, proposalId)) }),
    ),
    query(
      'Proposals',
      'proposals',
      {
        proposalStatus: p.field(1, proposalStatus),
        voter: account(2, 'optional'),
        depositor: account(3, 'optional'),
        ...asksPage(4),
      },
      { proposals: p.repeated(1, forms.proposal.type), ...PAGED },
      async (state, { proposalStatus: wanted, voter, depositor, pagination }) => {
        const keep = async ({ value }: Entry): Promise<boolean> => {
          const { id, status } = await gov.decodeProposal(state, value);
          if (wanted && status !== wanted) return false;
          if (voter && !(await gov.readVote(state, id, voter))) return false;
          return !depositor || (await gov.readDeposit(state, id, depositor)) !== undefined;
        };
        const range = {
          store: state.module(gov.GOV),
          prefix: keyOf(0x00),
          hints: await likelyKeys(state, pagination),
          keep: wanted || voter || depositor ? keep : undefined,
          item: async ({ value }: Entry) => forms.proposal.of(await gov.decodeProposal(state, value)),
        };
        return paged('proposals', range, pagination);
      },
    ),
    query(
      'Vote',
      'proposals/{proposal_id}/votes/{voter}',
      { ...ofProposal, voter: account(2) },
      { vote: p.field(1, forms.vote.type) },
      async (state, { proposalId, voter }) => {
        const vote = await gov.readVote(state, proposalId, voter);
        return { vote: forms.vote.of(found(vote, `voter: ${voter} not found for proposal: ${proposalId}`)) };
      },
    ),
    query(
      'Votes',
      'proposals/{proposal_id}/votes',
      { ...ofProposal, ...asksPage(2) },
      { votes: p.repeated(1, forms.vote.type), ...PAGED },
      (state, { proposalId, pagination }) => {
        const item = async ({ value }: Entry): Promise<unknown> => forms.vote.of(await gov.decodeVote(state, value));
        const prefix = keyOf(0x20, bigEndian(proposalId));
        return paged('votes', { store: state.module(gov.GOV), prefix, blind: true, item }, pagination);
      },
    ),
    query(
      'Params',
      'params/{params_type}',
      { paramsType: p.field(1, p.string) },
      forms.params.fields,
      async (state, request) => forms.params.of(await gov.readGovParams(state), request.paramsType),
    ),
    query(
      'Deposit',
      'proposals/{proposal_id}/deposits/{depositor}',
      { ...ofProposal, depositor: account(2) },
      { deposit: p.field(1, forms.deposit.type) },
      async (state, { proposalId, depositor }) => {
        const deposit = await gov.readDeposit(state, proposalId, depositor);
        return {
          deposit: forms.deposit.of(found(deposit, `depositor: ${depositor} not found for proposal: ${proposalId}`)),
        };
      },
    ),
    query(
      'Deposits',
      'proposals/{proposal_id}/deposits',
      { ...ofProposal, ...asksPage(2) },
      { deposits: p.repeated(1, forms.deposit.type), ...PAGED },
      (state, { proposalId, pagination }) => {
        const item = ({ value }: Entry): unknown => forms.deposit.of(decodeStored(Deposit, value));
        return paged(
          'deposits',
          { store: state.module(gov.GOV), prefix: keyOf(0x10, bigEndian(proposalId)), item },
          pagination,
        );
      },
    ),
    query(
      'TallyResult',
      'proposals/{proposal_id}/tally',
      ofProposal,
      { tally: p.field(1, forms.tally.type) },
      async (state, { proposalId }) => {
        const { status, finalTallyResult = TallyResult.zero() } = await existingProposal(state, proposalId);
        // No store holds it, and chains count by rules of their own.
        if (status === PROPOSAL_STATUS.voting) throw unprovable('The running tally of an open proposal');
        return { tally: forms.tally.of(finalTallyResult) };
      },
    ),
  ];
}

export const GOV_QUERIES = [
  ...[V1, V1BETA1].flatMap(govQueries),
  service(V1.name)('Constitution', 'constitution', {}, { constitution: p.field(1, p.string) }, async (state) => ({
    constitution: await gov.readConstitution(state),
  })),
];
