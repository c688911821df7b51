import { describe, expect, test } from 'vitest';
import { headerHash } from './encoding.ts';
import { MAX_BISECTION_TIME, MAX_PIVOT_BYTES, MAX_PIVOTS } from './limits.ts';
import { alone } from './testing/alone.ts';
import { fakeChain, team } from './testing/chain.ts';
import { type FakeNode, outcomeOf } from './testing/network.ts';
import { inventedValidator, signedBy, withVotes } from './testing/signing.ts';

describe('bisection', () => {
  const replaced = fakeChain({ validatorsAt: (height) => team(height <= 40n ? 'abcd' : 'efgh') });
  const restless = fakeChain({ validatorsAt: (height) => [inventedValidator(`only ${height}`)] });
  const pivotsOf = ({ calls }: FakeNode) => calls.filter((call) => /commit \d/.test(call));

  test('crosses a complete change of validators', async () => {
    const w = alone(10n, replaced);
    await w.latest();
    w.advance(100n);
    expect((await w.latest()).hash).toEqual(headerHash(replaced.header(100n)));
    expect(pivotsOf(w.node)).toEqual(['commit 55', 'commit 32', 'commit 43', 'commit 37', 'commit 40']);
  });

  test('ends in a lie when the validators are invented', async () => {
    const w = alone(10n);
    await w.latest();
    w.advance(100n);
    w.node.tamper = (block) => (block.header.height > 10n ? signedBy(block, team('z')) : block);
    expect(await outcomeOf(w.latest())).toBe('Lie next-validators');
  });

  test('does not blame a node that has pruned a pivot', async () => {
    const w = alone(10n, replaced);
    await w.latest();
    w.advance(100n);
    w.node.earliest = 50n;
    expect(await outcomeOf(w.latest())).toBe('Unavailable pruned');
  });

  test('stops at its limit, and goes on from there next time', async () => {
    const w = alone(5n, restless);
    await w.latest();
    w.advance(100n);
    expect(await outcomeOf(w.latest())).toBe('Unavailable bisection-limit');
    expect(pivotsOf(w.node)).toHaveLength(MAX_PIVOTS);
    expect((await w.latest()).height).toBe(100n);
  });

  test('stops when its pivots take too much room', async () => {
    const w = alone(5n, restless);
    await w.latest();
    w.advance(100n);
    const signature = new Uint8Array(MAX_PIVOT_BYTES / 4);
    w.node.tamper = (block) => withVotes(block, (vote) => ({ ...vote, signature }));
    expect(await outcomeOf(w.latest())).toBe('Unavailable bisection-limit');
    expect(pivotsOf(w.node)).toHaveLength(4);
  });

  test('does not start for a block with more validators than votes', async () => {
    const w = alone(10n);
    await w.latest();
    w.advance(100n);
    w.node.tamper = (block) => {
      const forged = signedBy(block, team('yz'));
      return { ...forged, commit: { ...forged.commit, signatures: forged.commit.signatures.slice(1) } };
    };
    expect([await outcomeOf(w.latest()), pivotsOf(w.node)]).toEqual(['Lie commit-size', []]);
  });

  test('stops when a node drags it out', async () => {
    const w = alone(5n, restless);
    await w.latest();
    w.advance(100n);
    w.node.gate = (call) => {
      if (/commit \d/.test(call)) w.clock.time += MAX_BISECTION_TIME / 2n;
    };
    expect(await outcomeOf(w.latest())).toBe('Unavailable bisection-limit');
    expect(pivotsOf(w.node)).toHaveLength(3);
  });
});
