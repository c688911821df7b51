import { describe, expect, test } from 'vitest';
import type { Strategy } from '../chains/index.ts';
import { fakePool, nameOf, nodesNamed, seededRandom } from './testing/fake-pool.ts';

const WEIGHTS = { a: 5, b: 3, c: 2 };
const RUNS = 1500;

function picker(strategy: Strategy, weights: Record<string, number> = WEIGHTS) {
  const { pool } = fakePool({}, { nodes: nodesNamed(weights), strategy, random: seededRandom() });
  return async (count: number, keyOf = (run: number) => `account${run}`) => {
    const picks: string[] = [];
    for (let run = 0; run < count; run++) picks.push(await pool.run(async (node) => nameOf(node), { key: keyOf(run) }));
    return picks;
  };
}

/** Pearson's test for three nodes. A fair sample passes 999 times in 1000. */
function fits(picks: string[], weights: Record<string, number>): boolean {
  const total = Object.values(weights).reduce((sum, weight) => sum + weight);
  const terms = Object.entries(weights).map(([name, weight]) => {
    const expected = (picks.length * weight) / total;
    return (picks.filter((pick) => pick === name).length - expected) ** 2 / expected;
  });
  return terms.reduce((sum, term) => sum + term) < 13.8;
}

test.each<[Strategy, 'evenly' | 'by weight']>([
  ['random', 'evenly'],
  ['round-robin', 'evenly'],
  ['weighted-random', 'by weight'],
  ['weighted-round-robin', 'by weight'],
  ['hash', 'by weight'],
  ['fastest', 'by weight'],
])('%s spreads work over nodes of unknown speed %s', async (strategy, spread) => {
  const picks = await picker(strategy)(RUNS);
  expect({ evenly: fits(picks, { a: 1, b: 1, c: 1 }), 'by weight': fits(picks, WEIGHTS) }).toEqual({
    evenly: false,
    'by weight': false,
    [spread]: true,
  });
});

test('round robin takes turns', async () => {
  expect((await picker('round-robin')(7)).join('')).toBe('abcabca');
});

test('weighted round robin gives exact shares in every cycle, and interleaves them', async () => {
  expect((await picker('weighted-round-robin')(20)).join('')).toBe('abcaabacba'.repeat(2));
});

describe('hash', () => {
  test('an account always goes to one node, in any pool with the same nodes', async () => {
    expect(new Set(await picker('hash')(20, () => 'one account')).size).toBe(1);
    expect(await picker('hash', { c: 2, b: 3, a: 5 })(100)).toEqual(await picker('hash')(100));
  });

  test('when a node leaves, only its own accounts move', async () => {
    const [before, after] = [await picker('hash')(200), await picker('hash', { a: 5, b: 3 })(200)];
    expect(new Set(before.filter((name, at) => name !== after[at]))).toEqual(new Set(['c']));
  });
});
