import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import { Refusal } from '../../devnet/liar/behaviour.ts';
import { answerWithin } from '../../devnet/liar/heights.ts';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import { broadcast } from '../../devnet/transactions.ts';
import { fromBase64, fromHex, toBase64, toHex } from '../../src/core/bytes.ts';
import { Unavailable } from '../../src/core/fault.ts';
import { signedAmount } from '../../src/core/history/model.ts';
import { Lister } from '../../src/core/history/sync/listings.ts';
import { createHistoryStore } from '../../src/core/history/sync/store.ts';
import { syncHistory } from '../../src/core/history/sync/sync.ts';
import { Visit } from '../../src/core/history/sync/visit.ts';
import { TxBody, TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { MsgSend } from '../../src/core/tx/messages/index.ts';
import { devnet } from '../support/devnet.ts';

let ours: Account;
let theirs: Account;
const clients = [];
const payment = (from: Account, to: Account, amount: bigint) =>
  p.pack(MsgSend, { fromAddress: from.address, toAddress: to.address, amount: [{ denom: 'usxt', amount }] });

/** A client whose node has each hit of a search edited on its way. */
function clientWith(edit = (_hit) => {}, asked = []) {
  const tampering = async (url, init) => {
    asked.push(...[JSON.parse(init.body)].flat());
    const replies = await (await fetch(url, init)).json();
    for (const { result } of [replies].flat()) if (result?.total_count) result.txs.forEach(edit);
    return Response.json(replies);
  };
  clients.push(clientOf(devnet, { urls: devnet.nodes.slice(0, 1), fetch: tampering }));
  return clients.at(-1);
}

beforeAll(async () => {
  [ours, theirs] = await Promise.all([devnet.fundedAccount(), devnet.fundedAccount()]);
  const sent = [
    ...Array.from({ length: 12 }, (_, at) => payment(theirs, ours, BigInt(at + 1))),
    payment(ours, theirs, 10n ** 15n),
  ];
  const hashes = await Promise.all(sent.map((message, at) => broadcast(devnet, at < 12 ? theirs : ours, [message])));
  await Promise.all(hashes.map(devnet.waitForTx));
  await devnet.waitForBlocks(2);
});
afterAll(() => clients.map(({ light }) => light.close()));

async function read(client, address, store = createHistoryStore()) {
  await syncHistory(client, address, store);
  return store.entries();
}

test('every transaction is proven, they add up, and a second visit searches for nothing', async () => {
  const [asked, store] = [[], createHistoryStore()];
  const client = clientWith(undefined, asked);
  const entries = await read(client, ours.address, store);
  expect(entries.map(({ basis }) => basis.kind)).toEqual(Array(14).fill('proven'));
  expect(entries.filter(({ code }) => code !== 0)).toMatchObject([{ own: true, code: 5, parts: [{ kind: 'fee' }] }]);
  const total = entries.flatMap(({ parts }) => parts.filter(({ coin }) => coin.denom === 'usxt').map(signedAmount));
  expect(total.reduce((sum, each) => sum + each)).toBe((await devnet.balances(ours.address)).usxt);
  expect(store.progress.checked).toMatchObject({ addsUp: true });

  asked.length = 0;
  await read(client, ours.address, store);
  expect(asked.filter(({ method }) => /^(tx|block_)/.test(method))).toEqual([]);
});

test('a block’s results are fetched once for each page that it reaches, however many hits it holds', async () => {
  const asked = [];
  const entries = await read(clientWith(undefined, asked), theirs.address);
  const heights = new Set(entries.map(({ height }) => `${height}`));
  expect(heights.size).toBeLessThan(entries.length);
  const fetched = asked.filter(({ method }) => method === 'block_results').map(({ params }) => params.height);
  expect(new Set(fetched)).toEqual(heights);
  // The twelve payments lie across one page's edge.
  expect(fetched.length).toBeLessThanOrEqual(heights.size + 1);
});

test('an entry in a pruned block is the node’s word and the rest are proven, also where it fails the whole search', async (context) => {
  const { address } = devnet.newAccount();
  const gone = await devnet.fund(address);
  const kept = await devnet.fund(address);
  let [lowest, failsWhole] = [1n, false];
  const answer = async (call) => {
    const touchesGone = call.method === 'tx_search' || call.params.hash === toBase64(fromHex(gone.hash));
    if (failsWhole && call.params.prove && touchesGone) throw new Refusal('nil pointer dereference');
    const window = { tip: await devnet.height(), lowestBlock: lowest, lowestState: lowest };
    return answerWithin((each) => askNode(devnet.nodes[0], each), window, call);
  };
  const proxy = await startProxy('', { conduct: { answer }, latencyMs: 0, requests: [] });
  context.onTestFinished(proxy.stop);
  const client = clientOf(devnet, { urls: [proxy.url] });
  clients.push(client);
  await client.read(async () => {});
  lowest = gone.height + 1n;
  for (failsWhole of [false, true]) {
    expect(await read(client, address)).toMatchObject([
      { hash: kept.hash, code: 0, basis: { kind: 'proven' } },
      { hash: gone.hash, code: 0, basis: { kind: 'reported' }, timeIsEstimate: true },
    ]);
  }
});

describe('a failed run', () => {
  let payer: Account;
  let paid: { hash: string; height: bigint };
  beforeAll(async () => {
    payer = await devnet.fundedAccount();
    paid = await devnet.tx(payer, ['bank', 'send', payer.address, devnet.newAccount().address, '7usxt']);
    await devnet.waitForHeight(paid.height + 8n);
  });
  const pruned = () => Promise.reject(new Unavailable('pruned', 'The node no longer keeps that state.'));

  /** Without the sums, which need the state that these tests take away. */
  async function newest(client, address) {
    const store = createHistoryStore();
    await new Lister(new Visit(client, address, store, {})).readNewest();
    return store.entries();
  }

  /** No honest proposer includes a replay, so its receipt is put in here. The state and the first run are real. */
  async function shownAfterReplay({ code = 32, events = [], later = 6n }, changes = (_client) => ({})) {
    const client = clientWith();
    async function checkReceipt(node, hit) {
      const { value, basis } = await client.checkReceipt(node, hit);
      if (toHex(value.hash) !== paid.hash) return { value, basis };
      const replay = { height: value.height + later, outcome: { ...value.outcome, code } };
      return { value: { ...value, ...replay, reported: { ...value.reported, events } }, basis };
    }
    const entries = await newest({ ...client, checkReceipt, ...changes(client) }, payer.address);
    return entries.find(({ hash }) => hash === paid.hash);
  }
  const dressedUp = { code: 5, events: [{ type: 'tx', attributes: [] }] };

  test.for([
    ['in a later block', {}],
    ['in the same block', { later: 0n }],
    ['that a node passes off as the only run', dressedUp],
  ] as const)('that is a replay %s gives way to the payment', async ([, replay]) => {
    expect(await shownAfterReplay(replay)).toMatchObject({
      code: 0,
      height: paid.height,
      parts: expect.arrayContaining([expect.objectContaining({ kind: 'sent', coin: { denom: 'usxt', amount: 7n } })]),
      basis: { kind: 'proven' },
    });
  });

  test('that is or may be a replay has no result where the first run is out of reach', async () => {
    const recentOnly = ({ read }) => ({
      read: (reader, at) => (at.height > paid.height ? read(reader, at) : pruned()),
    });
    const shown = await Promise.all([
      shownAfterReplay(dressedUp, recentOnly),
      shownAfterReplay({ ...dressedUp, code: 32 }, () => ({ read: pruned })),
      shownAfterReplay({ code: 5 }, () => ({ read: pruned })),
    ]);
    expect(shown.map(({ code, parts }) => [code, parts])).toEqual(Array(3).fill([undefined, []]));
  });

  test('that took its sequence is a failure, also where no node keeps the state', async () => {
    const entries = await newest({ ...clientWith(), read: pruned }, ours.address);
    expect(entries.filter(({ own }) => own).map(({ code }) => code)).toEqual([5]);
  });
});

test('an invented payment is caught', async () => {
  const client = clientWith((hit) => {
    const bodyBytes = TxBody.encode({ messages: [payment(theirs, ours, 10n ** 12n)] });
    hit.tx = toBase64(TxRaw.encode({ ...TxRaw.decode(fromBase64(hit.tx)), bodyBytes }));
  });
  await expect(read(client, ours.address)).rejects.toMatchObject({
    name: 'Lie',
    code: expect.stringMatching(/^(wrong-transaction|false-inclusion)$/),
  });
});

test('a failed payment that is passed off as a success is caught', async () => {
  const client = clientWith((hit) => {
    hit.tx_result.code = 0;
  });
  await expect(read(client, ours.address)).rejects.toMatchObject({ name: 'Lie', code: 'false-result' });
});
