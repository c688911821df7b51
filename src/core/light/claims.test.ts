import { expect, test } from 'vitest';
import { askForClaims } from './claims.ts';
import { AGREEMENT_WAIT } from './limits.ts';
import { fakeChain } from './testing/chain.ts';
import { FakeNode, world } from './testing/network.ts';

test('claims are dated by the local clock, and a silent node is left out', async () => {
  const chain = fakeChain();
  const tips = { current: 400n, future: 411n, silent: 400n, stale: 100n };
  const nodes = Object.entries(tips).map(([name, tip]) => new FakeNode(name, chain, tip));
  nodes[2].hold();
  const { clock } = world(nodes);
  const claims = askForClaims(
    nodes.map(({ rpc }) => rpc),
    clock,
  );
  await new Promise(setImmediate);
  await clock.endSleep(AGREEMENT_WAIT);
  expect((await claims).map(({ url, dating }) => [url, dating])).toEqual(
    ['current', 'future', 'stale'].map((name) => [`http://${name}.test`, name]),
  );
});
