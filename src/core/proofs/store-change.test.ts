import { expect, test, vi } from 'vitest';
import { fromUtf8 } from '../bytes.ts';
import { outcomeOf } from '../light/testing/network.ts';
import { buildApp, textEntries } from './testing/tree.ts';
import { appWorld, TIP, type WorldOptions } from './testing/world.ts';

const HEIGHT = TIP + 1n;
const [old, now] = [
  { bank: textEntries({ a: '1', b: '2', c: '3' }) },
  { bank: textEntries({ a: '1', b: '7', d: '4' }) },
];
const TRUTH = [
  { key: fromUtf8('b'), before: fromUtf8('2'), after: fromUtf8('7') },
  { key: fromUtf8('c'), before: fromUtf8('3'), after: undefined },
  { key: fromUtf8('d'), before: undefined, after: fromUtf8('4') },
];

function worldOf(options: WorldOptions = {}, stores = old) {
  const w = appWorld(stores, { later: now, ...options });
  w.advance(HEIGHT + 1n);
  const change = () =>
    w.client.pool.run((node) => w.client.storeChange(node, { store: 'bank', height: HEIGHT, hints: [] }));
  return { ...w, change };
}

test('a block’s change is proven under its header and the next', async () => {
  expect(await worldOf().change()).toMatchObject({
    value: TRUTH,
    basis: { kind: 'proven', height: HEIGHT, headerHeight: HEIGHT + 1n },
  });
});

test('a trusted node’s is marked as its word', async () => {
  expect(await worldOf({ trustNode: true }).change()).toMatchObject({ value: TRUTH, basis: { kind: 'reported' } });
});

test.each([
  ['before', now],
  ['after', old],
])('a node that hides the change with a false state %s it is banned, and another gives it', async (_, stores) => {
  const w = worldOf({ nodes: 2 });
  Object.assign(w.node, { appAt: () => buildApp({ upgrade: [], ...stores }) });
  expect((await w.change()).value).toEqual(TRUTH);
  expect([...w.bans]).toEqual([[w.node.url, 'proof-wrong-root']]);
});

test('a true proof against a fork that was kept halts the chain, and bans nobody', async () => {
  const w = worldOf({ nodes: 2 });
  const [liar, returning] = w.nodes;
  await w.client.pool.run((node) => w.light.at(node, 2n));
  const fork = appWorld(old, { later: { bank: textEntries({ a: '999' }) } });
  Object.assign(liar, { chain: fork.chain, appAt: fork.node.appAt });
  const bringBack = returning.takeDown();
  expect(await outcomeOf(w.change())).toBe('passed');

  bringBack();
  vi.spyOn(returning, 'status').mockReturnValue(new Promise(() => {}));
  w.bans.set(liar.url, 'removed');
  expect([await outcomeOf(w.change()), [...w.bans.keys()]]).toEqual(['Fault chain-halted', [liar.url]]);
});

test('a change whose last proof arrives after trust has lapsed is not given out', async () => {
  const w = worldOf();
  const answer = w.node.abciQuery.bind(w.node);
  expect(await outcomeOf(w.change())).toBe('passed');
  vi.spyOn(w.node, 'abciQuery').mockImplementation(async (query) => {
    await outcomeOf(w.light.setUnbondingTime(1n));
    return answer(query);
  });
  expect(await outcomeOf(w.change())).toBe('Fault trust-lapsed');
});
