import { once } from 'node:events';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { DirectSecp256k1HdWallet } from '@cosmjs/proto-signing';
import { GasPrice, SigningStargateClient, StargateClient } from '@cosmjs/stargate';
import { Comet38Client } from '@cosmjs/tendermint-rpc';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadFileDescriptorSetFromBuffer, loadSync } from '@grpc/proto-loader';
import { TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { afterAll, beforeAll, test } from 'vitest';
import { WebSocket } from 'ws';
import type { Account } from '../../devnet/facts.ts';
import { connect } from '../../src/cli/library.ts';
import { toBase64, toHex } from '../../src/core/bytes.ts';
import * as p from '../../src/core/proto/index.ts';
import { devnet } from '../support/devnet.ts';
import { eventsFrom } from '../support/feeds.ts';
import { type Json, optionsFor, post, rpc, type Served, serve } from '../support/gateway.ts';

const accounts = Array.from({ length: 5 }, devnet.newAccount);
const usxt = (amount: number) => [{ denom: 'usxt', amount: `${amount}` }];
let served: Served;

beforeAll(async () => {
  // A read may be three blocks old, but never older than a header that the gateway has verified.
  await devnet.fund(accounts.map(({ address }) => address));
  // This node runs no REST or gRPC server, so it lacks the path by which clients simulate.
  served = await serve(devnet, { nodes: [devnet.nodes[1]], grpc: { host: '127.0.0.1', port: 0 } });
});
afterAll(() => served?.stop());

async function signingClient({ mnemonic }: Account) {
  const options = {
    gasPrice: GasPrice.fromString('0.01usxt'),
    broadcastPollIntervalMs: 300,
    broadcastTimeoutMs: 150_000,
  };
  return SigningStargateClient.connectWithSigner(
    served.url,
    await DirectSecp256k1HdWallet.fromMnemonic(mnemonic),
    options,
  );
}

async function signedPayment(from: Account, toAddress: string, amount: number) {
  const send = {
    typeUrl: '/cosmos.bank.v1beta1.MsgSend',
    value: { fromAddress: from.address, toAddress, amount: usxt(amount) },
  };
  const signed = await (await signingClient(from)).sign(
    from.address,
    [send],
    { amount: usxt(2000), gas: '200000' },
    '',
  );
  return TxRaw.encode(signed).finish();
}

test.concurrent('CosmJS reads, sends, waits for the result, and then reads its effect', async ({ expect }) => {
  const [client, { address }] = [await signingClient(accounts[0]), devnet.newAccount()];
  expect([await client.getChainId(), await client.getAccount(address)]).toEqual([devnet.chainId, null]);
  const result = await client.sendTokens(accounts[0].address, address, usxt(123), 2);
  expect(result).toMatchObject({ code: 0, msgResponses: [{ typeUrl: '/cosmos.bank.v1beta1.MsgSendResponse' }] });
  expect(await client.getAllBalances(address)).toEqual(usxt(123));
  expect((await client.getBlock(result.height)).header.height).toBe(result.height);
  expect(await client.searchTx(`transfer.recipient='${address}'`)).toMatchObject([{ hash: result.transactionHash }]);
  await expect(client.sendTokens(accounts[0].address, address, usxt(9e15), 2)).rejects.toThrow('insufficient funds');
});

test.concurrent('the SDK’s command line does the same', async ({ expect }) => {
  const [from, { address }, node] = [accounts[1], devnet.newAccount(), ['--node', served.url]];
  const gas = ['--gas', 'auto', '--gas-adjustment', '2'];
  const hash = await devnet.cli.broadcast(from, ['bank', 'send', from.address, address, '45usxt', ...gas, ...node]);
  expect(await devnet.cli.query('wait-tx', hash, '--timeout', '150s', ...node)).toMatchObject({
    txhash: hash,
    code: 0,
  });
  const [balances, ours, theirs] = await Promise.all([
    devnet.cli.query('bank', 'balances', address, ...node),
    devnet.cli.query('tx', hash, ...node),
    devnet.waitForTx(hash).then(() => devnet.cli.query('tx', hash)),
  ]);
  expect(balances.balances).toEqual(usxt(45));
  expect(ours).toEqual(theirs);
});

test.concurrent('the SDK’s command line queries through gRPC', async ({ expect }) => {
  const { address } = devnet.newAccount();
  const { height } = await devnet.fund(address, { usxt: 11n });
  await served.gateway.call('block_results', [`${height}`]);
  // With no RPC address that works, so that only gRPC can answer.
  const flags = ['--grpc-addr', served.grpc, '--grpc-insecure', '--node', 'tcp://127.0.0.1:0'];
  expect((await devnet.cli.query('bank', 'balances', address, ...flags)).balances).toEqual(usxt(11));
});

test.concurrent('a stock gRPC client lists the services, and sends by what reflection told it', async ({
  expect,
  onTestFinished,
}) => {
  function open(Service: Json) {
    const client = new Service(served.grpc, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
    onTestFinished(() => client.close());
    return client;
  }
  const proto = createRequire(import.meta.url).resolve(
    '@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto',
  );
  const stream = open(
    loadPackageDefinition(loadSync(proto)).grpc.reflection.v1.ServerReflection,
  ).ServerReflectionInfo();
  stream.write({ listServices: '' });
  stream.write({ fileContainingSymbol: 'no.Such' });
  stream.end({ fileContainingSymbol: 'cosmos.tx.v1beta1.Service' });
  const [listed, unknown, described] = await stream.toArray();
  expect(listed.listServicesResponse.service.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['cosmos.bank.v1beta1.Query', 'cosmos.gov.v1.Query', 'cosmos.tx.v1beta1.Service']),
  );
  expect(unknown.errorResponse.errorCode).toBe(5);

  const FileSet = p.message('google.protobuf.FileDescriptorSet', { file: p.repeated(1, p.bytes) });
  const files = Buffer.from(FileSet.encode({ file: described.fileDescriptorResponse.fileDescriptorProto }));
  const definition = loadFileDescriptorSetFromBuffer(files, { longs: Number, defaults: true });
  const service = open(loadPackageDefinition(definition).cosmos.tx.v1beta1.Service);
  const call = (method: string, request: object) => promisify(service[method].bind(service))(request);

  const tx_bytes = await signedPayment(accounts[4], devnet.newAccount().address, 6);
  expect((await call('Simulate', { tx_bytes })).gas_info.gas_used).toBeGreaterThan(10_000);
  const { txhash, code } = (await call('BroadcastTx', { tx_bytes, mode: 2 })).tx_response;
  expect(code).toBe(0);
  const { height } = await devnet.waitForTx(txhash);
  await expect
    .poll(() => call('GetTx', { hash: txhash }))
    .toMatchObject({ tx_response: { code: 0, height: Number(height) } });
});

test.concurrent('REST simulates and broadcasts, and a subscriber hears of the transaction', async ({
  expect,
  onTestFinished,
}) => {
  const { address } = devnet.newAccount();
  const tx_bytes = toBase64(await signedPayment(accounts[2], address, 7));
  const simulated = await post(`${served.url}/cosmos/tx/v1beta1/simulate`, { tx_bytes });
  expect(simulated.result.msg_responses).toEqual([{ '@type': '/cosmos.bank.v1beta1.MsgSendResponse' }]);

  const query = `tm.event='Tx' AND transfer.recipient='${address}'`;
  const [ours, theirs] = await Promise.all(
    [served.url, devnet.nodes[0]].map(async (url) => {
      const [socket, heard] = [new WebSocket(`${url.replace('http', 'ws')}/websocket`), [] as Json[]];
      onTestFinished(() => socket.close());
      socket.on('message', (data) => heard.push(JSON.parse(`${data}`)));
      await once(socket, 'open');
      socket.send(JSON.stringify({ jsonrpc: '2.0', id: 3, method: 'subscribe', params: { query } }));
      await expect.poll(() => heard).toEqual([{ jsonrpc: '2.0', id: 3, result: {} }]);
      return heard;
    }),
  );
  const { tx_response } = await post(`${served.url}/cosmos/tx/v1beta1/txs`, { tx_bytes, mode: 'BROADCAST_MODE_SYNC' });
  await expect.poll(() => [ours.length, theirs.length]).toEqual([2, 2]);
  expect(tx_response).toMatchObject({ code: 0, txhash: ours[1].result.events['tx.hash'][0] });
  // The node's events leave out the members that are zero, and the gateway's do not.
  expect(ours[1]).toMatchObject(theirs[1]);
});

test.concurrent('broadcast_tx_commit gives a proven result, and a refusal at once', async ({ expect }) => {
  const comet = await Comet38Client.connect(served.url);
  const tx = await signedPayment(accounts[3], devnet.newAccount().address, 8);
  const { txResult, height, hash } = await comet.broadcastTxCommit({ tx });
  expect([txResult?.code, BigInt(height)]).toEqual([0, (await devnet.waitForTx(toHex(hash))).height]);
  const garbage = toBase64(crypto.getRandomValues(new Uint8Array(16)));
  expect((await rpc(served.url, 'broadcast_tx_commit', { tx: garbage })).result).toMatchObject({
    check_tx: { code: 2 },
    height: '0',
  });
  expect((await rpc(served.url, 'broadcast_tx_async', { tx: toBase64(tx.toReversed()) })).result.code).toBe(0);
});

test.concurrent('CosmJS follows blocks over a WebSocket, with none left out', async ({ expect, onTestFinished }) => {
  const comet = await Comet38Client.connect(served.url.replace('http', 'ws'));
  onTestFinished(() => comet.disconnect());
  const heights: number[] = [];
  comet.subscribeNewBlock().subscribe({ next: ({ header }) => heights.push(header.height), error: () => undefined });
  await expect.poll(() => heights.length).toBeGreaterThan(2);
  expect(heights).toEqual(heights.map((_, at) => heights[0] + at));
  // A height from `status` can be asked about at once, though only the next block proves it.
  const height = (await comet.status()).syncInfo.latestBlockHeight;
  expect((await comet.blockResults(height)).height).toBe(height);
});

const eventsOf = (path: string, headers = {}) =>
  eventsFrom(`${served.url}/sextant/v1/balance_changes?${path}`, headers);

test.concurrent('the balance stream gives every change, and the same again from a height', async ({ expect }) => {
  const [{ address }, other] = [devnet.newAccount(), devnet.newAccount()];
  const watched = `addresses=${address},${other.address}`;
  const live = eventsOf(watched);
  const { value: first } = await live.next();
  expect(first).toMatchObject({ changes: [], basis: 'proven' });
  const { height } = await devnet.fund(address, { usxt: 5n, ufee: 6n });

  async function upToFunding(events: AsyncGenerator<Json>) {
    const seen = [];
    for await (const event of events) if (seen.push(event) && event.id === `${height}`) break;
    return seen;
  }
  const seen = await upToFunding(live);
  expect(seen.map(({ id }) => BigInt(id))).toEqual(seen.map((_, at) => BigInt(first.id) + BigInt(at + 1)));
  expect(seen.flatMap(({ changes }) => changes)).toEqual([
    { address, denom: 'ufee', before: '0', after: '6' },
    { address, denom: 'usxt', before: '0', after: '5' },
  ]);
  expect(await upToFunding(eventsOf(`${watched}&after_height=2`, { 'last-event-id': first.id }))).toEqual(seen);
  expect(await upToFunding(eventsOf(`${watched}&denoms=ufee&after_height=${height - 1n}`))).toMatchObject([
    { changes: [{ denom: 'ufee' }] },
  ]);
  expect((await eventsOf(`${watched}&after_height=99999999`).next()).value).toMatchObject({ code: 'height-ahead' });
});

test.concurrent('the package’s export reads balances, and gives CosmJS a client', async ({
  expect,
  onTestFinished,
}) => {
  const [chain, { address }] = [await connect(optionsFor(devnet)), devnet.newAccount()];
  onTestFinished(chain.close);
  const { height } = await devnet.fund(address, { usxt: 9n });
  const coin = { denom: 'usxt', amount: 9n };
  expect(await chain.balances(address)).toMatchObject({ coins: [coin], basis: 'proven' });
  expect(await chain.balance(address, 'usxt', { height: height - 1n })).toMatchObject({
    amount: 0n,
    height: height - 1n,
  });
  expect(await StargateClient.create(Comet38Client.create(chain.rpc)).getAllBalances(address)).toEqual(usxt(9));
  const updates = chain.watchBalances([address], { after: height - 1n })[Symbol.asyncIterator]();
  expect((await updates.next()).value).toMatchObject({ height, changes: [{ before: 0n, after: 9n }] });
});
