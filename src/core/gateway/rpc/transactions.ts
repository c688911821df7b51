import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { equalBytes, toBase64, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { Fault, Lie, Unavailable } from '../../fault.ts';
import { merkleRoot, merkleRootFrom } from '../../light/index.ts';
import { type RpcNode, type TxReply, TxReplySchema } from '../../nodes/index.ts';
import { once } from '../../promises.ts';
import { systemClock } from '../../time.ts';
import { badRequest, NodeRefusal, parseReply, unprovable } from '../errors.ts';
import { type Condition, matches, parseConditions } from '../event-query.ts';
import { COMMIT_WAIT, MAX_BROAD_SEARCHES, POLL_INTERVAL } from '../limits.ts';
import { Load } from '../load.ts';
import { askOnBehalf, awaitingNextBlock, passOn, type Upstream } from '../upstream.ts';
import { resultReply } from './blocks.ts';
import { Base64, Flag, method, nodeWord, Raw, Whole } from './method.ts';

const MAX_HITS = 100;
/** The blocks whose results one search holds in memory at a time. */
const BLOCKS_AT_ONCE = 5;

const Hash = v.pipe(Base64, v.length(32));
const RawTx = v.object({ tx_result: Raw });
const RawSearch = v.object({
  txs: v.pipe(v.nullish(v.array(v.unknown()), []), v.maxLength(MAX_HITS)),
  total_count: v.pipe(v.string(), v.regex(/^\d{1,18}$/)),
});
const RawBroadcast = v.looseObject({ code: v.number() });

type TxJson = { hash: string; height: string; index: number; tx_result: object; tx: string; proof?: object };

function proofReply({ tx, index, proof }: TxReply): object | undefined {
  const root = proof && merkleRootFrom(sha256(tx), { index, total: Number(proof.total), aunts: proof.aunts });
  if (!root) return undefined;
  const path = { total: `${proof.total}`, index: `${index}`, leaf_hash: toBase64(merkleRoot([sha256(tx)])) };
  return { root_hash: toHex(root), data: toBase64(tx), proof: { ...path, aunts: proof.aunts.map(toBase64) } };
}

async function verifiedTx(
  { client, unproven }: Upstream,
  node: RpcNode,
  raw: unknown,
  prove: boolean,
): Promise<TxJson> {
  const claim = parseReply(TxReplySchema, raw);
  const { value, basis } = await client.checkReceipt(node, claim);
  if (basis.kind !== 'proven' && !unproven) throw unprovable('What this chain’s blocks hold');
  if (value.awaiting === 'results') throw new Unavailable('pruned', 'The node does not give that block’s results.');
  if (!value.outcome) throw new Unavailable('height-ahead', 'The block that proves the result does not exist yet.');
  return {
    hash: toHex(value.hash),
    height: `${value.height}`,
    index: value.index,
    tx_result: resultReply(claim.result, parseReply(RawTx, raw).tx_result),
    tx: toBase64(value.tx),
    ...(prove && { proof: proofReply(claim) }),
  };
}

const wrongTransaction = (): Lie =>
  new Lie('wrong-transaction', 'The node gave another transaction than was asked for.');

/** A transaction that is in a block is answered once the next block proves how it ended. */
const onceSettled = <T>({ pool }: ChainClient, task: (node: RpcNode) => Promise<T>): Promise<T> =>
  awaitingNextBlock(
    () => pool.run(task),
    async () => true,
  );

function findTx(upstream: Upstream, hash: Uint8Array, prove: boolean): Promise<TxJson> {
  return onceSettled(upstream.client, async (node) => {
    const raw = await askOnBehalf(node, 'tx', { hash: toBase64(hash), prove: true });
    if (!equalBytes(parseReply(TxReplySchema, raw).hash, hash)) throw wrongTransaction();
    return verifiedTx(upstream, node, raw, prove);
  });
}

/** A node looks up the first `tx.hash` whatever its operator, so any other use would make an honest hit look false. */
function isByHash(conditions: Condition[]): boolean {
  const [first, second] = conditions.filter(({ key }) => key === 'tx.hash');
  if (second || (first && (first.operator !== '=' || first.kind !== 'text'))) {
    throw badRequest("A search names at most one hash, as tx.hash='HEX'.");
  }
  return first !== undefined;
}

const broadSearches = new WeakMap<object, Load>();

function searchesOf({ pool }: ChainClient): Load {
  const load = broadSearches.get(pool) ?? new Load(MAX_BROAD_SEARCHES);
  broadSearches.set(pool, load);
  return load;
}

/** Of a search's conditions, only those on the hash and the height are about something proven. */
function assertWanted(conditions: Condition[], { hash, height }: TxReply): void {
  const hashes = conditions.filter(({ key, operator }) => key === 'tx.hash' && operator === '=');
  if (hashes.length > 0) {
    // CometBFT looks a hash up, and ignores every other condition.
    if (!hashes.some(({ operand }) => operand.toUpperCase() === toHex(hash))) throw wrongTransaction();
    return;
  }
  const heights = conditions.filter(({ key }) => key === 'tx.height');
  // A node settles conditions that overlap by rules of its own, so this is no proof of bad faith.
  if (!matches(heights, { 'tx.height': [`${height}`] })) {
    throw new Fault('search-mismatch', 'The node’s search gave a transaction from a block that was not asked for.');
  }
}

async function verifiedHits(
  upstream: Upstream,
  node: RpcNode,
  conditions: Condition[],
  raws: unknown[],
  prove: boolean,
): Promise<TxJson[]> {
  const byHeight = new Map<bigint, [at: number, raw: unknown][]>();
  const seen = new Set<string>();
  for (const [at, raw] of raws.entries()) {
    const claim = parseReply(TxReplySchema, raw);
    assertWanted(conditions, claim);
    if (seen.size === seen.add(`${claim.height}/${claim.index}`).size) {
      throw new Unavailable('malformed-reply', 'The node’s search lists a transaction twice.');
    }
    byHeight.set(claim.height, [...(byHeight.get(claim.height) ?? []), [at, raw]]);
  }
  const hits: TxJson[] = [];
  const blocks = [...byHeight];
  while (blocks.length > 0) {
    const checks = blocks.splice(0, BLOCKS_AT_ONCE).flatMap(([height, inBlock]) => {
      const sharing = { ...node, blockResults: once(() => node.blockResults(height)) };
      return inBlock.map(async ([at, raw]) => {
        hits[at] = await verifiedTx(upstream, sharing, raw, prove);
      });
    });
    await Promise.all(checks);
  }
  return hits;
}

/** The mempool's verdict is the node's word. The hash is not. */
async function broadcast(
  client: ChainClient,
  mode: 'sync' | 'async',
  tx: Uint8Array,
): Promise<{ code: number; hash: string } & Record<string, unknown>> {
  const raw = parseReply(
    RawBroadcast,
    await passOn(client, `broadcast_tx_${mode}`, { tx: toBase64(tx) }, { hedge: false }),
  );
  return { code: raw.code, ...nodeWord(raw, 'data', 'log', 'codespace'), hash: toHex(sha256(tx)) };
}

/** A node's own `broadcast_tx_commit` gives no proof, so the transaction is sent and then looked up. */
async function broadcastAndProve(upstream: Upstream, tx: Uint8Array): Promise<object> {
  const { hash, data: _, ...check_tx } = await broadcast(upstream.client, 'sync', tx);
  // CometBFT 0.38 renamed `deliver_tx`, and a client reads the name that it knows.
  const reply = (result: object, height: string): object => ({
    check_tx,
    tx_result: result,
    deliver_tx: result,
    hash,
    height,
  });
  if (check_tx.code !== 0) return reply({ code: 0, events: [] }, '0');
  const deadline = systemClock.now() + COMMIT_WAIT;
  while (systemClock.now() < deadline) {
    await systemClock.sleep(POLL_INTERVAL);
    try {
      const { tx_result, height } = await findTx(upstream, sha256(tx), false);
      return reply(tx_result, height);
    } catch (error) {
      if (!(error instanceof NodeRefusal || error instanceof Unavailable)) throw error;
    }
  }
  throw new Unavailable(
    'tx-unconfirmed',
    `Transaction ${hash} was sent, but is not yet proven to be in a block. It may still run.`,
  );
}

export const TRANSACTION_METHODS = {
  tx: method({ hash: Hash, prove: Flag }, (upstream, { hash, prove }) => findTx(upstream, hash, prove), {
    bulky: true,
  }),

  tx_search: method(
    {
      query: v.string(),
      prove: Flag,
      page: Whole,
      per_page: Whole,
      order_by: v.nullish(v.picklist(['', 'asc', 'desc']), ''),
    },
    (upstream, { query, prove, page, per_page, order_by }) => {
      const conditions = parseConditions(query);
      const asked = { query, prove: true, page: page?.toString(), per_page: per_page?.toString(), order_by };
      return searchesOf(upstream.client).bear(isByHash(conditions) ? 0 : 1, () =>
        onceSettled(upstream.client, async (node) => {
          const { txs, total_count } = parseReply(RawSearch, await askOnBehalf(node, 'tx_search', asked));
          return { txs: await verifiedHits(upstream, node, conditions, txs, prove), total_count };
        }),
      );
    },
    { bulky: true },
  ),

  broadcast_tx_async: method({ tx: Base64 }, ({ client }, { tx }) => broadcast(client, 'async', tx)),
  broadcast_tx_sync: method({ tx: Base64 }, ({ client }, { tx }) => broadcast(client, 'sync', tx)),
  broadcast_tx_commit: method({ tx: Base64 }, (upstream, { tx }) => broadcastAndProve(upstream, tx)),
};
