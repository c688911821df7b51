import { toHex } from '../../bytes.ts';
import { parseAddress } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { type FailureCode, Fault, hasCode, isFault, Lie } from '../../fault.ts';
import { mapByBlock, type RpcNode, type TxReply, type TxSearch, type TxSearchReply } from '../../nodes/index.ts';
import { profileOf } from '../../profiles/index.ts';
import type { Reading, Receipt } from '../../proofs/index.ts';
import { type HistoryEntry, historyEntry } from './entry.ts';
import { decidingRun } from './replay.ts';

/** Of each of the two searches. Every block with a hit costs two headers and its results. */
export const PAGE_SIZE = 10;
/** Blocks that this wallet or this node cannot reach. A hit in a pruned block comes without its proof. */
const OUT_OF_REACH: FailureCode[] = ['height-too-old', 'pruned', 'no-proof'];

export interface HistoryPage {
  entries: HistoryEntry[];
  /** The hashes of hits that could not be checked, and so are not shown. */
  unchecked: string[];
  /** Later pages hold nothing above this height. Undefined on the last page. */
  continuesAt: bigint | undefined;
}

/** Some versions fail a whole search if one hit's block is pruned, so the proofs are then asked for one by one. */
async function searchWithProofs(node: RpcNode, asked: TxSearch): Promise<TxSearchReply> {
  try {
    return await node.txSearch({ ...asked, prove: true });
  } catch (error) {
    if (!isFault(error, 'rpc-error', 'pruned')) throw error;
  }
  const { txs, total } = await node.txSearch(asked);
  const withProof = (hit: TxReply): Promise<TxReply> =>
    node.tx(hit.hash).then(
      (proven) => proven ?? hit,
      (error: unknown) => (isFault(error, 'rpc-error', 'pruned') ? hit : Promise.reject(error)),
    );
  return { txs: await Promise.all(txs.slice(0, PAGE_SIZE).map(withProof)), total };
}

/** A node refuses a page past the end, so a search is asked for one only once its total is known to reach it. */
async function search(
  node: RpcNode,
  query: string,
  page: number,
  prove: boolean,
): Promise<{ hits: TxReply[]; more: boolean }> {
  const skipped = BigInt((page - 1) * PAGE_SIZE);
  if (page > 1 && (await node.txSearch({ query, perPage: 1 })).total <= skipped) return { hits: [], more: false };
  const asked: TxSearch = { query, page, perPage: PAGE_SIZE, order: 'desc' };
  const { txs, total } = await (prove ? searchWithProofs(node, asked) : node.txSearch(asked));
  return { hits: txs.slice(0, PAGE_SIZE), more: txs.length > 0 && total > skipped + BigInt(PAGE_SIZE) };
}

/**
 * One page of what an account sent and received, newest first. Each hit is proven, but no proof shows that the node
 * left none out. Entries in `known` are not proven again.
 */
export function readHistoryPage(
  client: ChainClient,
  account: string,
  page: number,
  known: HistoryEntry[] = [],
): Promise<HistoryPage> {
  // It goes into a query, so it must be an address and nothing else.
  const address = parseAddress(account, client.chain);
  const isFinal = ({ code, basis }: HistoryEntry): boolean => code !== undefined && basis.kind === 'proven';
  const proven = new Map(known.filter(isFinal).map((entry) => [entry.hash, entry]));

  // A square of shares is proven in another way.
  const prove = !profileOf(client.chain.id).txTree;

  async function check(node: RpcNode, hit: TxReply): Promise<Reading<Receipt> | undefined> {
    try {
      return await client.checkReceipt(node, hit);
    } catch (error) {
      if (error instanceof Lie || !(error instanceof Fault) || !hasCode(error, ...OUT_OF_REACH)) throw error;
      return undefined;
    }
  }

  async function fromNode(node: RpcNode): Promise<HistoryPage & { runs: Reading<Receipt>[] }> {
    const searches = await Promise.all(
      ['message.sender', 'transfer.recipient'].map((event) => search(node, `${event}='${address}'`, page, prove)),
    );
    const hits = new Map(searches.flatMap((each) => each.hits).map((hit) => [toHex(hit.hash), hit]));
    const fresh = [...hits.values()].filter(({ hash }) => !proven.has(toHex(hash)));
    fresh.sort((a, b) => Number(b.height - a.height));
    const runs = await mapByBlock(node, fresh, check);
    const ends = searches.filter(({ more }) => more).flatMap((each) => each.hits.at(-1)?.height ?? []);
    return {
      entries: [...hits.keys()].flatMap((hash) => proven.get(hash) ?? []),
      runs: runs.filter((run) => run !== undefined),
      unchecked: fresh.filter((_, at) => !runs[at]).map(({ hash }) => toHex(hash)),
      continuesAt: ends.sort((a, b) => Number(b - a))[0],
    };
  }

  return client.pool.run(fromNode, { key: address, hedge: false, searches: true }).then(async ({ runs, ...found }) => {
    for (const run of runs) {
      const entry = historyEntry(await decidingRun(client, run), address, client.chain);
      if (entry) found.entries.push(entry);
    }
    return found;
  });
}
