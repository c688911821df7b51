import { sha256 } from '@noble/hashes/sha2.js';
import { expect, test, vi } from 'vitest';
import { EMPTY, fromUtf8 } from '../bytes.ts';
import type { ChainClient } from '../client.ts';
import { outcomeOf } from '../light/testing/network.ts';
import { textEntries } from './testing/tree.ts';
import { appWorld, TX_HEIGHT } from './testing/world.ts';

const result = { code: 0, data: EMPTY, gasWanted: 1n, gasUsed: 1n, codespace: '', log: '', events: [] };
const tx = fromUtf8('a payment');
const honest = { bank: textEntries({ balance: '5' }) };
const truth = [{ tx, result }];

const state = (client: ChainClient) => client.read((at) => at.get('bank', fromUtf8('balance')), { height: TX_HEIGHT });
const receipt = (client: ChainClient) => client.receipt(sha256(tx));
const block = (client: ChainClient) => client.receiptsAt(TX_HEIGHT);
const otherResult = [{ tx, result: { ...result, code: 5 } }];
const otherBlock = [...truth, { tx: fromUtf8('another'), result }];

test.each([
  { name: 'state', ask: state, stores: { bank: textEntries({ balance: '999' }) }, included: truth },
  { name: 'a result', ask: receipt, stores: honest, included: otherResult },
  { name: 'an inclusion', ask: receipt, stores: honest, included: otherBlock },
  { name: 'a block’s results', ask: block, stores: honest, included: otherResult },
  { name: 'a block', ask: block, stores: honest, included: otherBlock },
])('a true proof of $name, against a fork that was kept, halts the chain and bans nobody', async (row) => {
  const w = appWorld(honest, { nodes: 2, included: truth });
  const [liar, returning] = w.nodes;
  await w.client.pool.run((node) => w.light.at(node, 2n));
  const fork = appWorld(row.stores, { included: row.included });
  Object.assign(liar, { chain: fork.chain, appAt: fork.node.appAt, included: row.included });
  // The pinned block is the real one, and the same validators sign what follows it.
  const bringBack = returning.takeDown();
  expect(await outcomeOf(row.ask(w.client))).toBe('passed');

  bringBack();
  // It is the failed proof that must find the fork here, and not the asking of silent witnesses.
  vi.spyOn(returning, 'status').mockReturnValue(new Promise(() => {}));
  w.bans.set(liar.url, 'removed');
  expect([await outcomeOf(row.ask(w.client)), [...w.bans.keys()]]).toEqual(['Fault chain-halted', [liar.url]]);
});

test.each([
  { name: 'state', ask: state, slow: 'abciQuery' },
  { name: 'a receipt', ask: receipt, slow: 'blockResults' },
  { name: 'a block', ask: block, slow: 'blockResults' },
] as const)('$name whose proof arrives after the chain was stopped is not given out', async ({ ask, slow }) => {
  const w = appWorld(honest, { included: truth });
  expect(await outcomeOf(ask(w.client))).toBe('passed');
  const answer = w.node[slow].bind(w.node);
  vi.spyOn(w.node, slow).mockImplementation(async (asked) => {
    // The headers are held already, so they are given out within this turn.
    await new Promise((resolve) => setImmediate(resolve));
    await outcomeOf(w.light.setUnbondingTime(1n));
    return answer(asked);
  });
  expect(await outcomeOf(ask(w.client))).toBe('Fault trust-lapsed');
});
