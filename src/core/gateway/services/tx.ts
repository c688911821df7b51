import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { EMPTY, toBase64, toHex } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { HeaderSchema, TxReplySchema } from '../../nodes/index.ts';
import { Tx } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { BlockId } from '../../state/staking-history.ts';
import { formatTime, SECOND } from '../../time.ts';
import { badRequest, NodeRefusal, parseReply, parseRequest, refusedQuery } from '../errors.ts';
import { asksPage, DEFAULT_LIMIT, givesPage, type PageRequest } from '../queries/paging.ts';
import { Hex, Whole } from '../rpc/method.ts';
import { Event, SimulateRequest, SimulateResponse, simulateAsGrpc } from '../simulation.ts';
import type { Upstream } from '../upstream.ts';
import { Block, blockAt, heightIn } from './block.ts';
import { ask, type Endpoint, serviceIn } from './endpoint.ts';

const declare = serviceIn('cosmos.tx.v1beta1');

const TxResponse = p.message('cosmos.base.abci.v1beta1.TxResponse', {
  height: p.field(1, p.int64),
  txhash: p.field(2, p.string),
  codespace: p.field(3, p.string),
  code: p.field(4, p.uint32),
  data: p.field(5, p.string),
  rawLog: p.field(6, p.string),
  /** Empty, as on a node since SDK 0.50. */
  logs: p.repeated(7, p.message('cosmos.base.abci.v1beta1.ABCIMessageLog', {})),
  info: p.field(8, p.string),
  gasWanted: p.field(9, p.int64),
  gasUsed: p.field(10, p.int64),
  tx: p.optional(11, p.Any),
  timestamp: p.field(12, p.string),
  events: p.repeated(13, Event),
});

const Text = v.nullish(v.string(), '');
const Attribute = v.object({ key: Text, value: Text, index: v.nullish(v.boolean(), false) });
const Events = v.nullish(v.array(v.object({ type: Text, attributes: v.nullish(v.array(Attribute), []) })), []);
const RawHit = v.object({ tx_result: v.object({ log: Text, info: Text, events: Events }) });
const RawSearch = v.object({ txs: v.nullish(v.array(v.unknown()), []), total_count: Whole });
const RawHeader = v.object({ header: HeaderSchema });

const decodeTx = (bytes: Uint8Array): p.Infer<typeof Tx> => Tx.decode(bytes, { unknown: 'skip' });

/** From a result of JSON-RPC's `tx`, so the events and the log remain the node's word. */
async function withResponse(
  upstream: Upstream,
  hit: unknown,
): Promise<{ tx: p.Infer<typeof Tx>; txResponse: p.Infer<typeof TxResponse> }> {
  const { hash, height, result, tx } = parseReply(TxReplySchema, hit);
  const { log, info, events } = parseReply(RawHit, hit).tx_result;
  const { time } = parseReply(RawHeader, await ask(upstream, 'header', { height: `${height}` })).header;
  const { code, codespace, gasWanted, gasUsed } = result;
  const txResponse = {
    ...{ height, code, codespace, gasWanted, gasUsed, info, events },
    txhash: toHex(hash),
    data: toHex(result.data),
    rawLog: log,
    logs: [],
    tx: { typeUrl: Tx.typeUrl, value: tx },
    timestamp: formatTime(time - (time % SECOND)),
  };
  return { tx: decodeTx(tx), txResponse };
}

const getTx = declare(
  'GetTx',
  'txs/{hash}',
  { hash: p.field(1, p.string) },
  { tx: p.field(1, Tx), txResponse: p.field(2, TxResponse) },
  async (upstream, asked) => {
    const hash = parseRequest(Hex, asked.hash.replace(/^0x/i, ''));
    const hit = await ask(upstream, 'tx', { hash: toBase64(hash) }).catch((error: unknown) => {
      const unknown = error instanceof NodeRefusal && error.saysNotFound;
      throw unknown ? new Fault('tx-unknown', `tx not found: ${toHex(hash)}`) : error;
    });
    const response = await withResponse(upstream, hit);
    return { response, height: response.txResponse.height };
  },
  { bulky: true },
);

const DESCENDING = 2;
const OrderBy = p.enumeration({ ORDER_BY_UNSPECIFIED: 0, ORDER_BY_ASC: 1, ORDER_BY_DESC: DESCENDING });

/** `events` and `pagination` are how clients of SDK 0.47 and earlier search. */
const search = declare(
  'GetTxsEvent',
  'txs',
  {
    events: p.repeated(1, p.string),
    ...asksPage(2),
    orderBy: p.field(3, OrderBy),
    page: p.field(4, p.uint64),
    limit: p.field(5, p.uint64),
    query: p.field(6, p.string),
  },
  { txs: p.repeated(1, Tx), txResponses: p.repeated(2, TxResponse), ...givesPage(3), total: p.field(4, p.uint64) },
  async (upstream, { events, pagination, orderBy, page, limit, query }) => {
    const size = limit || pagination.limit || BigInt(DEFAULT_LIMIT);
    const result = await ask(upstream, 'tx_search', {
      query: query || events.join(' AND '),
      page: `${page || pagination.offset / size + 1n}`,
      per_page: `${size}`,
      order_by: orderBy === DESCENDING ? 'desc' : 'asc',
    });
    const { txs, total_count: total = 0n } = parseReply(RawSearch, result);
    const hits = await Promise.all(txs.map((hit) => withResponse(upstream, hit)));
    return {
      response: {
        txs: hits.map(({ tx }) => tx),
        txResponses: hits.map(({ txResponse }) => txResponse),
        total,
        ...(!query && { pagination: { nextKey: EMPTY, total } }),
      },
    };
  },
  { bulky: true, lists: true },
);

/** A node goes back from the offset and stops short of the first, and it skips what is no transaction. */
function pageOf(txs: Uint8Array[], { offset, limit, reverse }: PageRequest): p.Infer<typeof Tx>[] {
  if (offset >= txs.length && txs.length > 0) throw badRequest(`The block has only ${txs.length} transactions.`);
  const ahead = reverse ? txs.slice(1, Number(offset) + 1).reverse() : txs.slice(Number(offset));
  return ahead.slice(0, Number(limit) || DEFAULT_LIMIT).flatMap((bytes) => {
    try {
      return [decodeTx(bytes)];
    } catch (error) {
      if (error instanceof Fault) return [];
      throw error;
    }
  });
}

const blockWithTxs = declare(
  'GetBlockWithTxs',
  'txs/block/{height}',
  { height: p.field(1, p.int64), ...asksPage(2) },
  { txs: p.repeated(1, Tx), blockId: p.field(2, BlockId), block: p.field(3, Block), ...givesPage(4) },
  async (upstream, asked) => {
    const reply = await blockAt(upstream, heightIn(asked));
    const { txs } = reply.response.block.data;
    const pagination = { nextKey: EMPTY, total: BigInt(txs.length) };
    return { ...reply, response: { ...reply.response, txs: pageOf(txs, asked.pagination), pagination } };
  },
  { bulky: true, lists: true },
);

const [SYNC, ASYNC] = [2, 3];
export const BroadcastMode = p.enumeration({ BROADCAST_MODE_SYNC: SYNC, BROADCAST_MODE_ASYNC: ASYNC });

export const badMode = (): Fault => badRequest('"mode" is BROADCAST_MODE_SYNC or BROADCAST_MODE_ASYNC.');

export const broadcastTx: Endpoint = declare(
  'BroadcastTx',
  undefined,
  { txBytes: p.field(1, p.bytes), mode: p.field(2, BroadcastMode) },
  { txResponse: p.field(1, TxResponse) },
  async ({ client }, { txBytes, mode }) => {
    if (mode !== SYNC && mode !== ASYNC) throw badMode();
    if (txBytes.length === 0) throw badRequest('"tx_bytes" is missing.');
    const { code, codespace, log } = await client.pool.run(
      (node) => node.broadcast(mode === SYNC ? 'sync' : 'async', txBytes),
      { hedge: false },
    );
    const txResponse = { txhash: toHex(sha256(txBytes)), code, codespace, rawLog: log };
    return { response: { txResponse }, basis: 'reported' };
  },
  { writes: true },
);

const simulate = {
  ...declare('Simulate', undefined, {}, {}, async ({ client }, request) => {
    const reply = await simulateAsGrpc(client, SimulateRequest.encode(request));
    if (reply.code !== 0) throw refusedQuery(reply);
    const response = SimulateResponse.decode(reply.value ?? EMPTY, { unknown: 'skip' });
    return { response, height: reply.height, basis: 'reported' };
  }),
  request: SimulateRequest,
  response: SimulateResponse,
} as unknown as Endpoint;

export const TX_ENDPOINTS = [getTx, search, blockWithTxs, broadcastTx, simulate];
