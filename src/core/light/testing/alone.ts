import { fakeChain, team } from './chain.ts';
import { checkpointAt, FakeNode, world } from './network.ts';

export const steady = fakeChain();
const [first] = team('a');
/** Like a real chain's, its powers change with every block. */
export const shifting = fakeChain({ validatorsAt: (height) => [{ ...first, power: 10n + height }, ...team('bc')] });

/** A client with one node, pinned at `root`. */
export function alone(tip: bigint, chain = steady, root = 5n) {
  const node = new FakeNode('one', chain, tip);
  return Object.assign(world([node], checkpointAt(chain, root)), { node });
}
