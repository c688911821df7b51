import { decodeAddress, encodeAddress } from '../../core/chains/index.ts';
import type { ChainClient } from '../../core/client.ts';
import * as p from '../../core/proto/index.ts';
import type { ChainState } from '../../core/state/chain-state.ts';
import { FEEGRANT, FeeGrant, readAllowance, readAllowancesReceived, readGrantsGiven } from '../../core/state/grants.ts';
import { decodeListing, type Items, keyOf } from '../../core/state/stored.ts';
import { clientFor } from '../chains/index.ts';
import { askUnproven } from '../node-word.ts';
import { text } from '../route.ts';
import { viewRoute } from '../views.ts';

/** The store is ordered by grantee, so a granter's list is complete only if all of the chain's allowances are read. */
const MAX_WALKED_ALLOWANCES = 40;
const MAX_HINTS = 100;

const ByGranter = p.message('cosmos.feegrant.v1beta1.QueryAllowancesByGranterRequest', {
  granter: p.field(1, p.string),
});
const Allowances = p.message('cosmos.feegrant.v1beta1.QueryAllowancesByGranterResponse', {
  allowances: p.repeated(1, FeeGrant),
});

async function granteesNamedByNode(client: ChainClient, granter: string): Promise<string[]> {
  const query = {
    path: '/cosmos.feegrant.v1beta1.Query/AllowancesByGranter',
    data: ByGranter.encode({ granter }),
    key: granter,
  };
  const { allowances } = await askUnproven(client, query, Allowances);
  return allowances
    .slice(0, MAX_HINTS)
    .map(({ grantee }) => encodeAddress(client.chain.prefix, decodeAddress(grantee).bytes));
}

async function readAllowancesGiven(client: ChainClient, state: ChainState, granter: string): Promise<Items<FeeGrant>> {
  const listing = await state.module(FEEGRANT).list(keyOf(0x00), { limit: MAX_WALKED_ALLOWANCES, askNode: false });
  const walked = decodeListing(FeeGrant, listing).items.filter((grant) => grant.granter.toLowerCase() === granter);
  if (listing.complete) return { items: walked, complete: true };
  const named = await granteesNamedByNode(client, granter).catch(() => []);
  const grantees = new Set([...walked.map(({ grantee }) => grantee.toLowerCase()), ...named]);
  const proven = await Promise.all([...grantees].map((grantee) => readAllowance(state, granter, grantee)));
  return { items: proven.filter((grant) => grant !== undefined), complete: false };
}

/** A view for each list, since a chain may have one of the two modules without the other. */
function listView<T>(
  name: string,
  read: (state: ChainState, address: string, client: ChainClient) => Promise<Items<T>>,
) {
  return viewRoute({
    name,
    version: 1,
    params: { address: text(200) },
    async read({ chainId, address }) {
      const client = await clientFor(chainId);
      return client.read((state) => read(state, address, client), { key: address });
    },
  });
}

export const grantsRoutes = {
  'grants.given': listView('grants-given', (state, address) => readGrantsGiven(state, address)),
  'grants.allowancesGiven': listView('allowances-given', (state, address, client) =>
    readAllowancesGiven(client, state, address),
  ),
  'grants.allowancesReceived': listView('allowances-received', (state, address) =>
    readAllowancesReceived(state, address),
  ),
};
