import { expect, test } from 'vitest';
import { describeVectors } from '../../../e2e/support/vectors.ts';
import { fromBase64, fromHex, toBase64, toHex } from '../bytes.ts';
import { formatTime, systemClock } from '../time.ts';
import { createRpcNode, type Header, type RpcNode, type TxReply, type TxResult } from './index.ts';
import { fakeNetwork } from './testing/fake-nodes.ts';

// biome-ignore lint/suspicious/noExplicitAny: each check reads the recorded JSON that it knows.
type Json = any;

function expectHeader(header: Header, json: Json): void {
  expect([
    header.chainId,
    `${header.height}`,
    formatTime(header.time),
    toHex(header.appHash),
    toHex(header.lastBlockId.parts.hash),
  ]).toEqual([json.chain_id, json.height, json.time, json.app_hash, json.last_block_id.parts.hash]);
}

function expectResult(result: TxResult, json: Json, eventsInBase64: boolean): void {
  const plain = (text: string | null) => (eventsInBase64 ? Buffer.from(text ?? '', 'base64').toString() : (text ?? ''));
  expect([result.code, toBase64(result.data), `${result.gasUsed}`]).toEqual([
    json.code,
    json.data ?? '',
    json.gas_used,
  ]);
  expect(result.events.map(({ attributes }) => attributes)).toEqual(
    json.events.map(({ attributes }: Json) =>
      attributes.map(({ key, value }: Json) => ({ key: plain(key), value: plain(value) })),
    ),
  );
}

function expectTx(reply: TxReply | undefined, json: Json, eventsInBase64: boolean): void {
  expect(reply).toMatchObject({
    hash: fromHex(json.hash),
    height: BigInt(json.height),
    index: json.index,
    tx: fromBase64(json.tx),
  });
  expect(reply?.proof?.total.toString()).toBe(json.proof?.proof.total);
  expectResult(reply?.result as TxResult, json.tx_result, eventsInBase64);
}

/** By method: make the recorded call, and compare what is read with what was recorded. */
const CHECKS: Record<string, (node: RpcNode, json: Json, params: Json, eventsInBase64: boolean) => Promise<void>> = {
  async status(node, { node_info, sync_info }) {
    expect(await node.status()).toMatchObject({
      chainId: node_info.network,
      height: BigInt(sync_info.latest_block_height),
    });
  },
  async commit(node, { signed_header: json }, { height }) {
    const { header, commit } = await node.commit(BigInt(height));
    expectHeader(header, json.header);
    expect(commit.signatures.map(({ signature }) => toBase64(signature))).toEqual(
      json.commit.signatures.map((vote: Json) => vote.signature ?? ''),
    );
  },
  async block(node, { block: json }, { height }) {
    const { header, txs } = await node.block(BigInt(height));
    expectHeader(header, json.header);
    expect(txs.map(toBase64)).toEqual(json.data.txs ?? []);
  },
  async block_results(node, json, _params, eventsInBase64) {
    const { results } = await node.blockResults(BigInt(json.height));
    expect(results).toHaveLength(json.txs_results?.length ?? 0);
    for (const [at, result] of results.entries()) expectResult(result, json.txs_results[at], eventsInBase64);
  },
  async abci_query(node, { response: json }, { data }) {
    const reply = await node.abciQuery({ path: '', data: fromHex(data) });
    expect(reply).toMatchObject({
      height: BigInt(json.height),
      value: json.value === null ? undefined : fromBase64(json.value),
      proofOps: [],
    });
  },
  async tx(node, json, { hash, prove }, eventsInBase64) {
    expectTx(await node.tx(fromBase64(hash), { prove }), json, eventsInBase64);
  },
  async tx_search(node, json, { query, prove, page, per_page, order_by }, eventsInBase64) {
    const { txs, total } = await node.txSearch({
      query,
      prove,
      page: Number(page),
      perPage: Number(per_page),
      order: order_by,
    });
    expect([txs.length, `${total}`]).toEqual([json.txs.length, json.total_count]);
    for (const [at, reply] of txs.entries()) expectTx(reply, json.txs[at], eventsInBase64);
  },
  async broadcast_tx_sync(node, json, { tx }) {
    expect(await node.broadcast('sync', fromBase64(tx))).toMatchObject({ code: json.code, hash: fromHex(json.hash) });
  },
  async broadcast_tx_async(node, json, { tx }) {
    expect(await node.broadcast('async', fromBase64(tx))).toMatchObject({ code: json.code, hash: fromHex(json.hash) });
  },
};

describeVectors('rpc', (files) => {
  test.each(files.filter(({ name }) => !name.endsWith('.request.json')))('$name', async (file) => {
    const recorded = file.json<Json>();
    const reply = 'jsonrpc' in recorded ? recorded : { result: recorded };
    const request = files.find(({ name }) => name === file.name.replace(/json$/, 'request.json'))?.json<Json>();
    const method = request?.method ?? Object.keys(CHECKS).findLast((name) => file.name.includes(name));
    const { fetch, requests } = fakeNetwork({ node: () => Response.json(reply) });
    const node = createRpcNode({ url: 'https://node', fetch, clock: systemClock });
    const params = Object.fromEntries(Object.entries(request?.params ?? {}).filter(([, value]) => value !== null));

    // Hex is read in either case.
    if (typeof params.data === 'string') params.data = params.data.toUpperCase();

    const check = CHECKS[method];
    if (reply.error)
      await expect(node.call(method, params)).rejects.toMatchObject({ name: 'Unavailable', body: reply.error });
    else if (check) await check(node, reply.result, params, file.name.includes('0.34'));
    else expect(await node.call(method, params)).toEqual(reply.result);
    expect(requests[0]?.calls).toMatchObject([{ method, params }]);
  });
});
