import { sha256 } from '@noble/hashes/sha2.js';
import { expect, test } from 'vitest';
import { EMPTY } from '../../bytes.ts';
import { type Chain, encodeAddress } from '../../chains/index.ts';
import { createClient } from '../../client.ts';
import { merkleRoot } from '../../light/index.ts';
import { CHAIN_ID, fakeChain, team } from '../../light/testing/chain.ts';
import { checkpointAt, FakeNode, world } from '../../light/testing/network.ts';
import { Outcome } from '../../proofs/receipt.ts';
import { TxBody, TxRaw } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { MsgSend } from '../../tx/messages/index.ts';
import { Lister } from './listings.ts';
import { createHistoryStore } from './store.ts';
import { Visit } from './visit.ts';

const [toAddress, fromAddress] = [1, 2].map((byte) => encodeAddress('cosmos', new Uint8Array(20).fill(byte)));
const result = { code: 0, data: EMPTY, gasWanted: 1n, gasUsed: 1n, log: '', codespace: '', events: [] };
const TIP = 700n;

function txAt(amount: bigint) {
  const messages = [p.pack(MsgSend, { fromAddress, toAddress, amount: [{ denom: 'uatom', amount }] })];
  return TxRaw.encode({ bodyBytes: TxBody.encode({ messages }) });
}

function heightsIn(call: string): number[] {
  const [method, low, high = low] = call.split(' ');
  if (!['commit', 'blockchain'].includes(method)) return [];
  return Array.from({ length: Number(high) - Number(low) + 1 }, (_, above) => Number(low) + above);
}

test.each([
  { name: 'in a row, below the root', root: 690n, apart: 1n },
  { name: 'far apart, below the root', root: 690n, apart: 33n },
  { name: 'close together, above the root', root: 5n, apart: 3n },
  { name: 'a page apart, above the root', root: 5n, apart: 19n },
  { name: 'far apart, above the root', root: 5n, apart: 33n },
])('twenty entries $name fetch no header twice', async ({ root, apart }) => {
  const heights = Array.from({ length: 20 }, (_, index) => 660n - BigInt(index) * apart);
  const chain = fakeChain({
    validatorsAt: () => team('a'),
    change: (height) => ({
      ...(heights.includes(height) && { dataHash: merkleRoot([sha256(txAt(height))]) }),
      ...(heights.includes(height - 1n) && { lastResultsHash: merkleRoot([Outcome.encode(result)]) }),
    }),
  });
  const hits = heights.map((height) => {
    const tx = txAt(height);
    return { tx, hash: sha256(tx), height, index: 0, result, proof: { index: 0n, total: 1n, aunts: [] } };
  });
  const nodes = ['one', 'two'].map((name) =>
    Object.assign(new FakeNode(name, chain, TIP), {
      txSearch: async ({ query }) => ({
        total: 10n,
        txs: hits.filter((_, index) => index % 2 === Number(query.includes('sender'))),
      }),
      blockResults: async (height: bigint) => ({ height, results: [result] }),
    }),
  );
  // The client copies a node to share a block's results, which leaves a class's methods behind.
  for (const node of nodes) {
    for (const method of ['status', 'commit', 'validators', 'blockchain']) node[method] = node[method].bind(node);
  }
  const w = world(nodes, checkpointAt(chain, root), undefined, true);
  await w.latest();
  w.advance(TIP);
  const client = createClient({ ...w, chain: { id: CHAIN_ID, prefix: 'cosmos', assets: [] } as unknown as Chain });

  const store = createHistoryStore();
  await new Lister(new Visit(client, toAddress, store, {})).readNewest();
  const entries = store.entries();
  expect(entries.map(({ height, code }) => [height, code])).toEqual(heights.map((height) => [height, 0]));
  expect(nodes[0].calls.flatMap(heightsIn).length).toBeGreaterThan(20);
  for (const fetched of nodes.map(({ calls }) => calls.flatMap(heightsIn))) {
    expect(fetched.filter((height, at) => fetched.indexOf(height) !== at)).toEqual([]);
  }
});
