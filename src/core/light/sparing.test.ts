import { expect, test } from 'vitest';
import { DAY, SECOND } from '../time.ts';
import { type FakeChain, forkAt } from './testing/chain.ts';
import { checkpointAt, eventually, FakeNode, outcomeOf, world } from './testing/network.ts';
import { lunatic, real } from './testing/returning.ts';

/** Six nodes, which were all asked at block 10. */
async function sparing(chainOf: (index: number) => FakeChain = () => real) {
  const nodes = Array.from({ length: 6 }, (_, index) => new FakeNode(`node${index}`, real, 10n));
  const w = world(nodes, checkpointAt(real, 5n), undefined, true);
  await w.latest();
  await w.light.setUnbondingTime(21n * DAY);
  for (const [index, node] of nodes.entries()) node.chain = chainOf(index);
  w.advance(20n);
  return { ...w, nodes, calls: () => nodes.slice(1).map(({ calls }) => calls) };
}
const ASKED = ['status', 'blockchain 20 20'];

test('within a minute one witness is asked, and then each is asked about all that it missed at once', async () => {
  const w = await sparing();
  expect((await w.latest()).witnesses).toEqual([w.nodes[1].url]);
  expect(w.calls()).toEqual([ASKED, [], [], [], []]);
  w.advance(30n);
  await w.latest();

  w.advance(70n);
  const releases = w.nodes.slice(2).map((node) => node.hold());
  const verified = w.latest();
  const batch = ['status', 'blockchain 70 70', 'blockchain 20 30'];
  await eventually(() => expect(w.calls().slice(1)).toEqual(Array(4).fill(batch)));
  for (const release of releases) release();
  expect((await verified).witnesses).toHaveLength(5);
  expect(w.calls().slice(1)).toEqual(Array(4).fill(batch));
});

test('a header that was witnessed less than a block ago is not witnessed again', async () => {
  const w = await sparing();
  await w.latest();
  await w.latest();
  expect(w.calls()[0]).toEqual(ASKED);
  w.clock.time += SECOND;
  await w.latest();
  expect(w.calls()[0]).toEqual([...ASKED, ...ASKED]);
});

test('the others are asked before a header is kept if the one witness does not confirm it', async () => {
  const w = await sparing((index) => (index === 5 ? real : lunatic));
  w.nodes[1].takeDown();
  expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
});

test('a stale node and a stale witness are shown up by the others at once', async () => {
  const w = await sparing();
  for (const node of w.nodes.slice(0, 2)) node.tip = 12n;
  expect(await outcomeOf(w.latest())).toBe('Unavailable node-behind');
});

test.each([
  { chain: forkAt(15n), state: 'halted' },
  { chain: real, state: 'active' },
])('what a node and its witness gave is audited though nothing more is read: $state', async ({ chain, state }) => {
  const w = await sparing((index) => (index < 5 ? chain : real));
  await w.latest();
  await eventually(() => expect(w.clock.sleeping.size).toBe(4));
  for (let count = 0; count < 4; count++) await w.clock.endSleep(65n * SECOND);
  await eventually(async () => expect([await w.state(), w.nodes[5].calls.slice(0, 2)]).toEqual([state, ASKED]));
});
