import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import * as p from '../../core/proto/index.ts';
import { ifProvable } from '../../core/state/chain-state.ts';
import { readGovParams, readGovVersion, readMinDeposit, readProposal, readVote, textOf } from '../../core/state/gov.ts';
import { TallyResult } from '../../core/state/gov-types.ts';
import { readStakingPool } from '../../core/state/staking.ts';
import { readProposalActions } from '../../core/tx/proposal-actions.ts';
import { clientFor } from '../chains/index.ts';
import { askUnproven } from '../node-word.ts';
import { route, text } from '../route.ts';
import { viewRoute } from '../views.ts';
import { listed, readOpen, readPast } from './proposals.ts';

const Id = v.pipe(v.bigint(), v.minValue(1n), v.maxValue(2n ** 64n - 1n));
/** Left out for an account that has no address on the chain. */
const voter = v.optional(text(200));

// Both versions of the module number these fields alike.
const TallyRequest = p.message('cosmos.gov.v1.QueryTallyResultRequest', { proposalId: p.field(1, p.uint64) });
const TallyAnswer = p.message('cosmos.gov.v1.QueryTallyResultResponse', { tally: p.field(1, TallyResult) });

export const governanceRoutes = {
  'governance.open': viewRoute({
    name: 'open-proposals',
    version: 1,
    params: { voter },
    read: async ({ chainId, voter }) =>
      (await clientFor(chainId)).read((state) => readOpen(state, voter), { key: voter }),
  }),

  'governance.past': viewRoute({
    name: 'past-proposals',
    version: 1,
    params: { before: v.optional(Id) },
    read: async ({ chainId, before }) => (await clientFor(chainId)).read((state) => readPast(state, before)),
  }),

  'governance.rules': viewRoute({
    name: 'governance-rules',
    version: 1,
    params: {},
    read: async ({ chainId }) =>
      (await clientFor(chainId)).read(async (state) => {
        const [version, params] = await Promise.all([readGovVersion(state), readGovParams(state)]);
        return { version, ...params, minDeposit: await readMinDeposit(state) };
      }),
  }),

  'governance.proposal': viewRoute({
    name: 'proposal',
    version: 2,
    params: { id: Id, voter },
    read: async ({ chainId, id, voter }) =>
      (await clientFor(chainId)).read(
        async (state) => {
          const [proposal, vote, pool] = await Promise.all([
            readProposal(state, id),
            voter ? readVote(state, id, voter) : undefined,
            readStakingPool(state).catch(ifProvable),
          ]);
          if (!proposal) return null;
          const { messages, finalTallyResult, totalDeposit, proposer, expedited, failedReason } = proposal;
          return {
            ...listed(proposal),
            ...textOf(proposal),
            ...{ finalTallyResult, totalDeposit, proposer, expedited, failedReason },
            ownVote: vote?.options,
            bonded: pool?.bondedTokens,
            actions: readProposalActions(messages, state),
          };
        },
        { key: voter },
      ),
  }),

  'governance.unprovenTally': route(
    v.object({ chainId: ChainIdSchema, id: Id, version: v.picklist(['v1', 'v1beta1']) }),
    async ({ chainId, id, version }) => {
      const query = { path: `/cosmos.gov.${version}.Query/TallyResult`, data: TallyRequest.encode({ proposalId: id }) };
      return (await askUnproven(await clientFor(chainId), query, TallyAnswer)).tally;
    },
  ),
};
