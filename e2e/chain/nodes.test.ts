import { sha256 } from '@noble/hashes/sha2.js';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { clientOf } from '../../devnet/client.ts';
import { fromUtf8 } from '../../src/core/bytes.ts';
import {
  createPool,
  createRpcNode,
  describeChain,
  type Fetch,
  subscribeToAddress,
} from '../../src/core/nodes/index.ts';
import type { Socket } from '../../src/core/nodes/subscription.ts';
import { readBalance } from '../../src/core/state/index.ts';
import { systemClock as clock } from '../../src/core/time.ts';
import { devnet, privateDevnet } from '../support/devnet.ts';

const [url = ''] = devnet.nodes;
const supplyQuery = { path: '/store/bank/key', data: fromUtf8(`\0${devnet.denom}`), prove: true };

/** As a proxy that lets only GET through. */
const getOnly: Fetch = async (address, init) =>
  init.method === 'POST' ? new Response('', { status: 405 }) : fetch(address, init);

let funded: { address: string; height: bigint; hash: Uint8Array; bytes: Uint8Array };

beforeAll(async () => {
  const { address } = await devnet.fundedAccount({ [devnet.denom]: 777n });
  const { txs } = await createRpcNode({ url, fetch, clock }).txSearch({ query: `transfer.recipient='${address}'` });
  const { height, hash, tx } = txs[0] ?? expect.unreachable();
  funded = { address, height, hash, bytes: tx };
});

describe.each([
  ['POST', fetch as Fetch],
  ['URI', getOnly],
])('a real node, by %s', (_form, fetch) => {
  const node = createRpcNode({ url, fetch, clock });

  test('gives headers, validators and proofs', async () => {
    const { height } = funded;
    const [status, latest, signed, validators, headers, reply] = await Promise.all([
      node.status(),
      node.commit(),
      node.commit(height),
      node.validators(height, 250),
      node.blockchain(height - 1n, height),
      node.abciQuery({ ...supplyQuery, height }),
    ]);
    expect(status).toMatchObject({ chainId: devnet.chainId, catchingUp: false, indexesTransactions: true });
    expect(latest.header.height).toBeGreaterThan(height);
    expect(validators).toHaveLength(signed.commit.signatures.length);
    expect(headers).toMatchObject([signed.header, { height: height - 1n }]);
    expect(reply).toMatchObject({ code: 0, height, proofOps: [{ type: 'ics23:iavl' }, { type: 'ics23:simple' }] });
  });

  test('gives a transaction, its block and its result', async () => {
    const { address, height, hash, bytes } = funded;
    const [found, search, block, { results }] = await Promise.all([
      node.tx(hash),
      node.txSearch({ query: `transfer.recipient='${address}'`, prove: true, order: 'desc' }),
      node.block(height),
      node.blockResults(height),
    ]);
    const { index, result, proof } = found ?? expect.unreachable();
    expect([sha256(bytes), block.txs[index], results[index], proof?.index]).toEqual([
      hash,
      bytes,
      result,
      BigInt(index),
    ]);
    expect(search).toEqual({ txs: [found], total: 1n });
    expect(result.events.flatMap(({ attributes }) => attributes)).toContainEqual({ key: 'recipient', value: address });
  });

  test('says what it lacks, and what it has seen before', async () => {
    expect(await node.tx(new Uint8Array(32))).toBeUndefined();
    await expect(node.commit(10n ** 12n)).rejects.toMatchObject({ code: 'height-ahead' });
    expect(await node.broadcast('sync', funded.bytes)).toMatchObject({ code: 19, hash: funded.hash });
    expect(await node.broadcast('sync', crypto.getRandomValues(new Uint8Array(9)))).toMatchObject({
      code: 2,
      codespace: 'sdk',
    });
  });
});

test('a node describes its chain', async () => {
  const [{ denom, symbol, decimals, gasPrice }] = devnet.tokens;
  const { chainId, prefix } = devnet;
  expect(await describeChain(createRpcNode({ url, fetch, clock }))).toEqual({
    chainId,
    prefix,
    denom,
    symbol,
    decimals,
    gasPrice,
  });
});

test('a payment to a watched address is told of, and by then it is provable', async () => {
  const { address } = await devnet.newAccount();
  const client = clientOf(devnet, { urls: [url] });
  const [stop, onActivity, heard] = [new AbortController(), vi.fn(), vi.fn()];
  onTestFinished(() => {
    stop.abort();
    client.light.close();
  });
  const openSocket = (target: string) => new WebSocket(target).on('message', heard) as unknown as Socket;
  void subscribeToAddress({ pool: client.pool, address, clock, openSocket, onActivity }, stop.signal);
  // Three subscriptions are confirmed, and a header follows.
  await expect.poll(() => heard.mock.calls.length).toBeGreaterThan(3);
  expect(onActivity).not.toHaveBeenCalled();

  const balance = new Promise((resolve) =>
    onActivity.mockImplementation(() => resolve(client.read((state) => readBalance(state, address, devnet.denom)))),
  );
  await devnet.fund(address, { [devnet.denom]: 5n });
  expect(await balance).toMatchObject({ value: { amount: 5n }, basis: { kind: 'proven' } });
});

test('a small node’s batch limit is learnt, its pruned blocks are no fault, and it returns after a stop', async () => {
  const chain = await privateDevnet({
    validators: 1,
    settings: () => ({ comet: { 'rpc.max_request_batch_size': 3 }, app: { 'min-retain-blocks': 2 } }),
    editGenesis(genesis) {
      Object.assign(genesis.consensus.params.evidence, { max_age_num_blocks: '1', max_age_duration: '1' });
    },
  });
  onTestFinished(() => chain.stop());
  const counted = vi.fn(fetch);
  const pool = createPool({
    nodes: [{ url: chain.nodes[0] ?? '', operator: 'Small', weight: 1 }],
    fetch: counted,
    clock,
  });
  const askNine = () => pool.run((node) => Promise.all(Array.from({ length: 9 }, () => node.abciQuery(supplyQuery))));

  await askNine();
  expect(counted).toHaveBeenCalledTimes(1 + 3);
  await askNine();
  expect(counted).toHaveBeenCalledTimes(1 + 3 + 3);

  await expect.poll(() => pool.run((node) => node.commit(1n)).catch(({ code }) => code)).toBe('pruned');
  expect(pool.report()).toMatchObject([{ state: 'ready' }]);

  await chain.stopNode(0);
  await expect(askNine()).rejects.toMatchObject({ code: 'unreachable' });
  expect(pool.report()).toMatchObject([{ state: 'resting' }]);
  await chain.startNode(0);
  await pool.probe();
  expect(pool.report()).toMatchObject([{ state: 'ready' }]);
});
