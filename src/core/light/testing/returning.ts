import { expect } from 'vitest';
import { type FakeChain, fakeChain, forkAt } from './chain.ts';
import { checkpointAt, eventually, FakeNode, world } from './network.ts';

export const real = fakeChain();
export const lunatic = forkAt(15n);

/** All were at block 10 of the real chain when the wallet last looked, and are now at block 20 of their own. */
export async function returningTo(...chains: FakeChain[]) {
  const nodes = chains.map((_, index) => new FakeNode(`node${index}`, real, 10n));
  const w = world(nodes, checkpointAt(real, 5n));
  await w.latest();
  await eventually(() => expect(w.clock.sleeping.size).toBe(0));
  for (const [index, node] of nodes.entries()) node.chain = chains[index];
  w.advance(20n);
  return Object.assign(w, { nodes });
}
export type World = Awaited<ReturnType<typeof returningTo>>;

export const evidenceAt = (node: FakeNode) => eventually(() => node.evidence[0].value);
