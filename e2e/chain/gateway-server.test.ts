import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startLiar } from '../../devnet/liar/index.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { MAX_BODY_BYTES, MAX_OPEN_BYTES, MAX_OPEN_REQUESTS, MAX_UNREAD_REPLY_BYTES } from '../../src/cli/limits.ts';
import { openGateway } from '../../src/cli/open.ts';
import { startServer } from '../../src/cli/server.ts';
import { REST_QUERIES } from '../../src/core/gateway/queries/index.ts';
import { devnet } from '../support/devnet.ts';
import { get, optionsFor, rpc, runGateway, type Served, serve } from '../support/gateway.ts';
import { askGrpc } from '../support/grpc.ts';

const TOKEN = 'a token for these tests';
const BALANCE = `/cosmos/bank/v1beta1/balances/${devnet.faucet.address}/by_denom?denom=usxt`;
let served: Served;

beforeAll(async () => {
  served = await serve(devnet, { origins: ['https://app.example'], grpc: { host: '127.0.0.1', port: 0 } });
});
afterAll(() => served?.stop());

test('the command needs a root once, survives a kill, and stops cleanly with a stream open', async () => {
  const store = temporaryFolder('trust').path;
  const flags = [
    '--chain-id',
    devnet.chainId,
    '--node',
    devnet.nodes[0],
    '--node',
    devnet.nodes[1],
    '--trust-store',
    store,
  ];
  const first = runGateway([...flags, '--trust-height', `${devnet.trust.height}`, '--trust-hash', devnet.trust.hash]);
  expect((await get(await first.url, BALANCE)).headers.get('x-sextant-basis')).toBe('proven');
  await first.end('SIGKILL');
  const record = join(store, `${devnet.chainId}.json`);
  writeFileSync(`${record}.1.tmp`, readFileSync(record).subarray(0, 100));

  const second = runGateway([...flags, '--strategy', 'round-robin', '--grpc-laddr', '127.0.0.1:0']);
  const url = await second.url;
  expect((await get(url, BALANCE)).status).toBe(200);
  const stream = await fetch(`${url}/sextant/v1/balance_changes?addresses=${devnet.faucet.address}`);
  const socket = new WebSocket(`${url.replace('http', 'ws')}/websocket`);
  await once(socket, 'open');
  const [ended, [closeCode]] = await Promise.all([second.end('SIGTERM'), once(socket, 'close'), stream.text()]);
  expect([ended, closeCode]).toEqual([
    { code: 0, output: expect.stringMatching(/gRPC is on 127.0.0.1:\d+.\n.*from proofs.\nStopped.\n$/) },
    1001,
  ]);
  expect(readdirSync(store)).not.toContain(`${devnet.chainId}.json.1.tmp`);
});

test('it starts from a genesis file, and refuses no root, a false one and a damaged store', async () => {
  const rootless = { ...optionsFor(devnet), trustHeight: undefined, trustHash: undefined };
  await expect(openGateway(rootless)).rejects.toMatchObject({ code: 'trust-unset' });
  await expect(openGateway({ ...optionsFor(devnet), trustHash: 'AB'.repeat(32) })).rejects.toMatchObject({
    code: 'checkpoint-mismatch',
  });
  writeFileSync(join(rootless.trustStore, `${devnet.chainId}.json`), '{"version":');
  await expect(openGateway(rootless)).rejects.toMatchObject({ code: 'trust-unreadable' });

  const genesis = join(rootless.trustStore, 'genesis');
  writeFileSync(genesis, JSON.stringify(await devnet.rpc('genesis')));
  const { client } = await openGateway({ ...rootless, genesis });
  client.light.close();
  expect((await client.light.status()).root).toMatchObject({ kind: 'pinned', genesis: true });
});

test('a restart keeps the root for the same genesis file, and takes no other file for it', async () => {
  const options = { ...optionsFor(devnet), trustHeight: undefined, trustHash: undefined };
  const { genesis } = await devnet.rpc('genesis');
  async function rootFrom(text: string) {
    writeFileSync(join(options.trustStore, 'genesis'), text);
    const { client } = await openGateway({ ...options, genesis: join(options.trustStore, 'genesis') });
    client.light.close();
    return (await client.light.status()).root;
  }
  const root = await rootFrom(JSON.stringify(genesis));
  const stranger = { pub_key: { type: 'tendermint/PubKeyEd25519', value: `${'A'.repeat(43)}=` }, power: '1' };
  for (const [edit, code] of [
    [{ validators: [stranger] }, 'checkpoint-mismatch'],
    [{ genesis_time: '2020-01-01T00:00:00Z' }, 'checkpoint-expired'],
    [{ chain_id: 'another-1' }, 'genesis-chain'],
  ] as const) {
    await expect(rootFrom(JSON.stringify({ ...genesis, ...edit }))).rejects.toMatchObject({
      code,
      message: expect.stringContaining('another root than the trust store’s'),
    });
  }
  expect(await rootFrom(JSON.stringify(genesis, null, 2))).toEqual(root);
});

const big = 'x'.repeat(MAX_BODY_BYTES + 1);

test.for<[string, string, RequestInit, number]>([
  ['broken JSON', '/', { method: 'POST', body: '{"id":' }, 400],
  ['deep JSON', '/', { method: 'POST', body: '['.repeat(100) + ']'.repeat(100) }, 400],
  ['too many values', '/', { method: 'POST', body: JSON.stringify({ params: Array(10_000).fill({}) }) }, 413],
  ['a search by part of a hash', `/tx_search?query="tx.hash CONTAINS 'AB'"`, {}, 400],
  ['a search by two hashes', `/tx_search?query="tx.hash='AB' AND tx.hash='00'"`, {}, 400],
  ['no call', '/', { method: 'POST', body: '7' }, 400],
  ['an empty batch', '/', { method: 'POST', body: '[]' }, 400],
  ['a long batch', '/', { method: 'POST', body: JSON.stringify(Array(21).fill({ id: 1, method: 'health' })) }, 413],
  ['a height that is no number', '/block?height=x', {}, 400],
  ['a hash that is no hex', '/tx?hash=0xZZ', {}, 400],
  ['an unknown method', '/unsafe_flush_mempool', {}, 404],
  ['an unknown route', '/cosmos/consensus/v1/params', {}, 404],
  ['a mistyped address', BALANCE.replace('cosmos1', 'cosmos1q'), {}, 400],
  ['a validator’s address', `/cosmos/bank/v1beta1/balances/${devnet.validators[0].operatorAddress}`, {}, 400],
  ['no denom', BALANCE.replace('usxt', ''), {}, 400],
  ['a negative limit', '/cosmos/bank/v1beta1/supply?pagination.limit=-1', {}, 400],
  ['a bad height header', BALANCE, { headers: { 'x-cosmos-block-height': '1e3' } }, 400],
  ['a broadcast with no mode', '/cosmos/tx/v1beta1/txs', { method: 'POST', body: '{"tx_bytes":"AA=="}' }, 400],
  ['block 0', '/cosmos/base/tendermint/v1beta1/blocks/0', {}, 400],
  ['a search for nothing', '/cosmos/tx/v1beta1/txs', {}, 400],
  ['a stream of nobody', '/sextant/v1/balance_changes', {}, 400],
  ['the nodes, with no token set', '/sextant/v1/nodes', { headers: { authorization: 'Bearer ' } }, 404],
  ['a block that is to come', BALANCE, { headers: { 'x-cosmos-block-height': '99999999' } }, 503],
])('%s is refused', async ([, path, init, status]) => {
  expect((await fetch(served.url + path, init)).status).toBe(status);
});

const PARAMS = '/cosmos.bank.v1beta1.Query/Params';
const NOTHING = new Uint8Array();

test.for<[string, string, Uint8Array, string | undefined, number, string?]>([
  ['a sound call', PARAMS, NOTHING, undefined, 0],
  ['broken bytes', PARAMS, Uint8Array.of(0xff), undefined, 3, 'bad-request'],
  ['a bad height', PARAMS, NOTHING, '1e3', 3, 'bad-request'],
  ['a block that is to come', PARAMS, NOTHING, '99999999', 14, 'height-ahead'],
  ['a broadcast with no mode', '/cosmos.tx.v1beta1.Service/BroadcastTx', NOTHING, undefined, 3, 'bad-request'],
  ['too large a request', PARAMS, Buffer.from(big), undefined, 8],
  ['an unknown method', '/cosmos.consensus.v1.Query/Params', NOTHING, undefined, 12],
])('gRPC gives %s its status', async ([, path, bytes, height, status, reason]) => {
  const { code, metadata } = await askGrpc(served.grpc, path, bytes, height);
  expect([code, metadata['x-sextant-reason']]).toEqual([status, reason]);
});

/** Sends a POST's head, and perhaps some of its body, and leaves it open. */
function begin(url: string, headers: Record<string, string | number>, body = '') {
  const pending = request(url, { method: 'POST', headers, agent: false }).on('error', () => undefined);
  pending.flushHeaders();
  if (body) pending.write(body);
  return { pending, status: new Promise((resolve) => pending.on('response', ({ statusCode }) => resolve(statusCode))) };
}

test('replies that nobody reads are held only up to a limit, which frees up again', async ({ onTestFinished }) => {
  const HELD = 4;
  const result = 'x'.repeat(MAX_UNREAD_REPLY_BYTES / (HELD + 0.5));
  const gateway = { ...served.gateway, call: async () => result };
  const server = await startServer(gateway, { host: '127.0.0.1', port: 0 });
  onTestFinished(server.stop);
  async function ask() {
    const pending = request(server.url, { method: 'POST', agent: false }).end(
      '{"jsonrpc":"2.0","id":1,"method":"health"}',
    );
    const [reply] = await once(pending, 'response');
    reply.on('error', () => undefined);
    // Lets the server, which shares this process, weigh the reply.
    await new Promise(setImmediate);
    return reply;
  }
  const arrivesWhole = (reply) =>
    finished(reply.resume()).then(
      () => true,
      () => false,
    );

  const unread = [];
  while (unread.length <= HELD) unread.push(await ask());
  expect(await Promise.all(unread.map(arrivesWhole))).toEqual([...Array(HELD).fill(true), false]);
  expect(await arrivesWhole(await ask())).toBe(true);
});

test('an oversized request is refused before it has arrived, announced or not', async () => {
  expect(await begin(served.url, { 'content-length': 2 ** 40 }).status).toBe(413);
  expect(await begin(served.url, { 'transfer-encoding': 'chunked' }, big).status).toBe(413);
});

test.for([
  ['requests', MAX_OPEN_REQUESTS, 10],
  ['bytes', MAX_OPEN_BYTES / MAX_BODY_BYTES, MAX_BODY_BYTES],
] as const)('too many open %s get 503, until they are gone', async ([, count, length]) => {
  const open = Array.from({ length: count + 1 }, () => begin(served.url, { 'content-length': length }));
  expect(await Promise.race(open.map(({ status }) => status))).toBe(503);
  expect((await fetch(`${served.url}/metrics`)).status).toBe(200);
  if (length < MAX_BODY_BYTES) {
    expect(await askGrpc(served.grpc, PARAMS, NOTHING)).toMatchObject({ metadata: { 'x-sextant-reason': 'busy' } });
  }
  for (const { pending } of open) pending.destroy();
  await expect.poll(async () => (await rpc(served.url, 'health')).result).toEqual({});
});

test('a false proof is a 502, and an admin replaces the node', async ({ onTestFinished }) => {
  const liar = await startLiar(devnet);
  const { url, stop } = await serve(devnet, { nodes: [`${liar.url}/?key=secret`], adminToken: TOKEN });
  onTestFinished(() => stop().then(liar.stop));
  const admin = async (method: string, body?: object, search = '', token = TOKEN) => {
    const init = { method, body: JSON.stringify(body), headers: { authorization: `Bearer ${token}` } };
    const response = await fetch(`${url}/sextant/v1/nodes${search}`, init);
    return response.ok ? (await response.json()).nodes : response.status;
  };

  await liar.behave('false-balance');
  expect(await get(url, BALANCE)).toMatchObject({ status: 502, body: { details: [{ reason: 'proof-wrong-root' }] } });
  expect((await get(url, '/sextant/v1/health')).status).toBe(502);
  const metrics = await (await fetch(`${url}/metrics`)).text();
  expect(metrics).toMatch(/^sextant_http_requests_total\{status="502"\} 2$/m);
  expect(metrics).toMatch(/^sextant_node\{.*state="banned"\} 1$/m);
  expect(metrics).not.toContain('secret');

  const [{ url: listed }] = await admin('GET');
  const removal = `?${new URLSearchParams({ url: listed })}`;
  expect(await admin('PUT', { url: devnet.nodes[0] }, '', 'another token')).toBe(401);
  expect(await admin('PUT', { url: devnet.nodes[0], weight: 0 })).toBe(400);
  expect(await admin('DELETE', undefined, removal)).toBe(400);
  expect(await admin('PUT', { url: listed, weight: 9 })).toMatchObject([{ weight: 9, state: 'banned' }]);
  expect(await admin('PUT', { url: devnet.nodes[0] })).toHaveLength(2);
  expect(await admin('DELETE', undefined, removal)).toMatchObject([{ url: devnet.nodes[0], weight: 1 }]);
  expect(await get(url, '/sextant/v1/health')).toMatchObject({ status: 200, body: { basis: 'proven' } });
});

test('requests that come together share one header', async ({ onTestFinished }) => {
  const counter = await startLiar(devnet);
  const { gateway, stop } = await serve(devnet, { nodes: [counter.url] });
  onTestFinished(() => stop().then(counter.stop));
  await gateway.call('abci_query', { path: '/cosmos.bank.v1beta1.Query/Params' });
  counter.requests.length = 0;
  const ask = (at: number) => gateway.call('abci_query', { path: '/store/bank/key', data: `FF${10 + at}` });
  await Promise.all(Array.from({ length: 50 }, (_, at) => ask(at)));
  const methods = counter.requests
    .flat()
    .map(({ method, params }) => (method === 'commit' && !params.height ? 'newest' : method));
  expect(methods.filter((method) => method === 'abci_query')).toHaveLength(50);
  expect(methods.filter((method) => method === 'newest').length).toBeLessThanOrEqual(1);
});

test('only a named origin may read it from a page', async () => {
  const allowed = async (origin: string) =>
    (await fetch(served.url + BALANCE, { headers: { origin } })).headers.get('access-control-allow-origin');
  expect([await allowed('https://app.example'), await allowed('https://other.example')]).toEqual([
    'https://app.example',
    null,
  ]);
});

test('the OpenAPI file has every query, and every schema that it refers to', async () => {
  const { body } = await get(served.url, '/openapi.json');
  for (const { route, path } of REST_QUERIES)
    expect(body.paths[route.replace('=**', '')].get.operationId).toBe(path.slice(1));
  const referred = [...JSON.stringify(body).matchAll(/schemas\/([\w.]+)/g)].map(([, name]) => name);
  expect(new Set(referred)).toEqual(new Set(Object.keys(body.components.schemas)));
});
