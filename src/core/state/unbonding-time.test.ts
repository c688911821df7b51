import { describe, expect, test, vi } from 'vitest';
import { Unavailable } from '../fault.ts';
import { timeAt } from '../light/testing/chain.ts';
import { checkpointAt, outcomeOf } from '../light/testing/network.ts';
import { BLANK_REPLY } from '../proofs/testing/tree.ts';
import { type AppNode, appWorld, TIP } from '../proofs/testing/world.ts';
import { DAY, HOUR } from '../time.ts';
import { SDK, stakingParams, storesOf } from './testing/stores.ts';

const nothing = async () => {};
const withUnbonding = (days: bigint) => storesOf(SDK['0.53'], { staking: [stakingParams(days)] });

/** Pinned when the block was new, and first read `pause` later, at a header whose state claims 21 days. */
async function returningAfter(pause: bigint, days: bigint, nodes = 1) {
  const w = appWorld(withUnbonding(days), { later: withUnbonding(21n), nodes, pause });
  await w.light.pin(checkpointAt(w.chain, 5n));
  w.advance(TIP + 2n);
  w.clock.time = timeAt(TIP + 3n) + pause;
  return w;
}

function pruneOldState(node: AppNode) {
  const answer = node.abciQuery.bind(node);
  vi.spyOn(node, 'abciQuery').mockImplementation((query) =>
    (query.height ?? TIP) < TIP ? Promise.reject(new Unavailable('pruned', 'Gone.')) : answer(query),
  );
}

describe('the step from a root is judged by the root’s own unbonding time', () => {
  test.each([
    { pause: 3n * DAY, days: 3n, outcome: 'Fault trust-lapsed' },
    { pause: 20n * HOUR, days: 1n, outcome: 'Fault trust-lapsed' },
    { pause: 3n * DAY, days: 21n, outcome: 'passed' },
  ])('$days days, whatever the newest header states: $outcome', async ({ pause, days, outcome }) => {
    const w = await returningAfter(pause, days);
    expect(await outcomeOf(w.client.read(nothing))).toBe(outcome);
    w.restart();
    expect(await w.state()).toBe(outcome === 'passed' ? 'active' : 'lapsed');
  });

  test('also for a header that is asked for by height', async () => {
    const w = await returningAfter(3n * DAY, 3n);
    expect(await outcomeOf(w.client.read(nothing, { height: TIP + 1n }))).toBe('Fault trust-lapsed');
    expect(w.onHalt).toHaveBeenCalled();
  });

  test.each([
    { pause: 3n * DAY, nodes: 2, outcome: 'Unavailable period-unproven' },
    { pause: 3n * DAY, nodes: 3, outcome: 'passed' },
    { pause: 20n * HOUR, nodes: 1, outcome: 'passed' },
  ])('or, if $nodes nodes have pruned it, by its length and their number: $outcome', async (row) => {
    const w = await returningAfter(row.pause, 21n, row.nodes);
    for (const node of w.nodes) pruneOldState(node);
    expect(await outcomeOf(w.client.read(nothing))).toBe(row.outcome);
  });
});

test('a step is judged again by a period that was shortened meanwhile', async () => {
  const w = appWorld(withUnbonding(21n), { later: withUnbonding(3n), pause: 3n * DAY });
  await w.client.read(nothing);
  w.advance(TIP + 2n);
  w.clock.time = w.clientClock.time = timeAt(TIP + 3n) + 3n * DAY;
  expect(await outcomeOf(w.client.read(nothing))).toBe('Fault trust-lapsed');
});

test.each(['staking', 'upgrade'])(
  'a node’s word that there is no %s store does not keep the default',
  async (store) => {
    const { client, light, nodes } = appWorld(withUnbonding(3n), { nodes: 2 });
    const answer = nodes[0].abciQuery.bind(nodes[0]);
    vi.spyOn(nodes[0], 'abciQuery').mockImplementation(async (query) =>
      query.path.includes(store) ? { ...BLANK_REPLY, code: 4, log: `no such store: ${store}` } : answer(query),
    );
    expect((await client.read(nothing)).basis.node).toBe(nodes[1].url);
    expect((await light.status()).trustingPeriod).toBe(2n * DAY);
  },
);

test('a chain that is proven to have no staking keeps the default', async () => {
  const { staking: _version, ...versions } = SDK['0.53'];
  const { staking: _store, ...stores } = storesOf(versions);
  const { client, light } = appWorld(stores);
  await client.read(nothing);
  expect(await light.status()).toMatchObject({ periodProven: true, trustingPeriod: 7n * DAY });
});
