import { EMPTY } from '../../bytes.ts';
import { isFault } from '../../fault.ts';
import type { CallKind } from '../../nodes/index.ts';
import type { Basis } from '../../proofs/index.ts';
import { type Standing, standingOf } from '../../standing.ts';
import { isTooOld, isUnprovable, refusedQuery } from '../errors.ts';
import { onceProvable, type Upstream } from '../upstream.ts';
import { AUTH_QUERIES } from './auth.ts';
import { BANK_QUERIES } from './bank.ts';
import { DISTRIBUTION_QUERIES } from './distribution.ts';
import { GOV_QUERIES } from './gov.ts';
import { GRANT_QUERIES } from './grants.ts';
import { CHANNEL_QUERIES } from './ibc-channels.ts';
import { DENOM_QUERIES } from './ibc-denoms.ts';
import { MINT_QUERIES } from './mint.ts';
import { checkRequest, type Query, type Values } from './query.ts';
import { SLASHING_QUERIES } from './slashing.ts';
import { STAKING_QUERIES } from './staking.ts';
import { WASM_QUERIES } from './wasm.ts';

export const QUERIES: Query[] = [
  ...AUTH_QUERIES,
  ...BANK_QUERIES,
  ...STAKING_QUERIES,
  ...DISTRIBUTION_QUERIES,
  ...SLASHING_QUERIES,
  ...GOV_QUERIES,
  ...GRANT_QUERIES,
  ...MINT_QUERIES,
  ...DENOM_QUERIES,
  ...CHANNEL_QUERIES,
  ...WASM_QUERIES,
];

export type RestQuery = Query & { route: string };
export const REST_QUERIES = QUERIES.filter((query): query is RestQuery => query.route !== undefined);

export interface Answer {
  response: Values;
  basis: Pick<Basis, 'kind' | 'height'>;
  standing: Standing;
}

async function nodeWord(
  { client }: Upstream,
  query: Query,
  request: Values,
  height?: bigint,
  key?: string,
): Promise<Answer> {
  // What no store holds, such as a running tally, the node has to work out.
  const kind: CallKind = client.trustNode ? 'ordinary' : 'costly';
  const asked = { path: query.path, data: query.request.encode(request), height, kind };
  const reply = await client.pool.run((node) => node.abciQuery(asked), { key });
  if (reply.code !== 0) throw refusedQuery(reply);
  const response = query.response.decode(reply.value ?? EMPTY, { unknown: 'skip' });
  return { response, basis: { kind: 'reported', height: reply.height }, standing: 'reported' };
}

export async function answerQuery(upstream: Upstream, query: Query, request: Values, height?: bigint): Promise<Answer> {
  const { client, unproven } = upstream;
  const key = checkRequest(query, request, client.chain.prefix);
  if (client.trustNode) return nodeWord(upstream, query, request, height, key);
  // An account's sequence goes into its next transaction, and the last one may have gone by another way.
  const recent = !query.path.startsWith('/cosmos.auth.');
  try {
    const { value, basis } = await onceProvable(client, height, () =>
      client.read((state) => query.run(state, request, client.chain.id), { height, key, recent }),
    );
    return { response: value, basis, standing: standingOf(basis) };
  } catch (error) {
    const lacksProof =
      isUnprovable(error) || isFault(error, 'list-too-long') || (height !== undefined && isTooOld(error));
    if (unproven && lacksProof) return nodeWord(upstream, query, request, height, key);
    throw error;
  }
}
