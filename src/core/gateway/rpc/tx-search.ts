import * as v from 'valibot';
import { toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { Fault, Unavailable } from '../../fault.ts';
import { mapByBlock, type RpcNode, type TxReply, TxReplySchema } from '../../nodes/index.ts';
import { badRequest, parseReply } from '../errors.ts';
import { type Condition, matches, parseConditions } from '../event-query.ts';
import { MAX_BROAD_SEARCHES } from '../limits.ts';
import { Load } from '../load.ts';
import { askOnBehalf, type Upstream } from '../upstream.ts';
import { Flag, method, Whole } from './method.ts';
import { onceSettled, verifiedTx, wrongTransaction } from './tx.ts';

const MAX_HITS = 100;

const RawSearch = v.object({
  txs: v.pipe(v.nullish(v.array(v.unknown()), []), v.maxLength(MAX_HITS)),
  total_count: v.pipe(v.string(), v.regex(/^\d{1,18}$/)),
});

/** A node looks up the first `tx.hash` whatever its operator, so any other use would make an honest hit look false. */
function hashIn(conditions: Condition[]): string | undefined {
  const [first, second] = conditions.filter(({ key }) => key === 'tx.hash');
  if (second || (first && (first.operator !== '=' || first.kind !== 'text'))) {
    throw badRequest("A search names at most one hash, as tx.hash='HEX'.");
  }
  return first?.operand.toUpperCase();
}

const broadSearches = new WeakMap<object, Load>();

/** By the chain, which outlasts a request's own view of the client. */
function searchesOf({ chain }: ChainClient): Load {
  const load = broadSearches.get(chain) ?? new Load(MAX_BROAD_SEARCHES);
  broadSearches.set(chain, load);
  return load;
}

/** Of a search's conditions, only those on the hash and the height are about something proven. */
function assertWanted(conditions: Condition[], { hash, height }: TxReply): void {
  const wanted = hashIn(conditions);
  if (wanted !== undefined) {
    // CometBFT looks a hash up, and ignores every other condition.
    if (wanted !== toHex(hash)) throw wrongTransaction();
    return;
  }
  const heights = conditions.filter(({ key }) => key === 'tx.height');
  // A node settles conditions that overlap by rules of its own, so this is no proof of bad faith.
  if (!matches(heights, { 'tx.height': [`${height}`] })) {
    throw new Fault('search-mismatch', 'The node’s search gave a transaction from a block that was not asked for.');
  }
}

async function verifiedSearch(
  upstream: Upstream,
  node: RpcNode,
  conditions: Condition[],
  reply: unknown,
  prove: boolean,
): Promise<object> {
  const { txs, total_count } = parseReply(RawSearch, reply);
  const hits = txs.map((raw) => ({ ...parseReply(TxReplySchema, raw), raw }));
  for (const hit of hits) assertWanted(conditions, hit);
  if (new Set(hits.map(({ height, index }) => `${height}/${index}`)).size < hits.length) {
    throw new Unavailable('malformed-reply', 'The node’s search lists a transaction twice.');
  }
  return {
    txs: await mapByBlock(node, hits, (sharing, { raw }) => verifiedTx(upstream, sharing, raw, prove)),
    total_count,
  };
}

export const txSearch = method(
  {
    query: v.string(),
    prove: Flag,
    page: Whole,
    per_page: Whole,
    order_by: v.nullish(v.picklist(['', 'asc', 'desc']), ''),
  },
  (upstream, { query, prove, page, per_page, order_by }) => {
    const { client } = upstream;
    const conditions = parseConditions(query);
    const isBroad = hashIn(conditions) === undefined;
    const asked = {
      query,
      prove: prove || !client.trustNode,
      page: page?.toString(),
      per_page: per_page?.toString(),
      order_by,
    };
    return searchesOf(client).bear(isBroad ? 1 : 0, () =>
      onceSettled(client, async (node) => {
        const reply = await askOnBehalf(node, 'tx_search', asked, isBroad ? 'costly' : 'ordinary');
        return client.trustNode ? reply : verifiedSearch(upstream, node, conditions, reply, prove);
      }),
    );
  },
  { bulky: true, servesTrusted: true },
);
