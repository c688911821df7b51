import { describe, expect, test } from 'vitest';
import { EMPTY } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { SECOND } from '../time.ts';
import { headerHash } from './encoding.ts';
import { MAX_BACKWARD_HEADERS } from './limits.ts';
import { Source } from './source.ts';
import { alone, shifting, steady } from './testing/alone.ts';
import { CHAIN_ID, fakeChain } from './testing/chain.ts';
import { outcomeOf } from './testing/network.ts';

describe('a header at a height', () => {
  test.each([
    { name: 'already verified', height: 300n, calls: [] },
    { name: 'just below a verified one', height: 290n, calls: ['blockchain 290 299'] },
    { name: 'between two', height: 260n, calls: ['commit 260'] },
    { name: 'above the tip', height: 301n, calls: ['commit 301'] },
    { name: 'below the root', height: 225n, calls: ['blockchain 230 249', 'blockchain 225 229'] },
  ])('$name', async ({ height, calls }) => {
    const w = alone(300n, steady, 250n);
    await w.latest();
    w.advance(301n);
    expect(await w.at(height)).toMatchObject({ ...steady.header(height), hash: headerHash(steady.header(height)) });
    expect(await w.at(height)).toMatchObject({ height });
    expect(w.node.calls).toEqual(calls);
  });

  test('is reached over several rounds of pages, down to the first block', async () => {
    expect(await alone(300n, steady, 250n).at(1n)).toMatchObject(steady.header(1n));
  });

  test('is refused when an old header was changed', async () => {
    const w = alone(300n, steady, 250n);
    await w.latest();
    w.node.chain = { ...steady, header: (at) => ({ ...steady.header(at), ...(at === 240n && { appHash: EMPTY }) }) };
    expect(await outcomeOf(w.at(241n))).toBe('passed');
    expect(await outcomeOf(w.at(240n))).toBe('Lie broken-link');
  });

  test.each([
    { height: 200n, outcome: 'Unavailable pruned' },
    { height: 301n, outcome: 'Unavailable height-ahead' },
    { height: 0n, outcome: 'Fault bad-height' },
  ])('$height that the node lacks: $outcome', async ({ height, outcome }) => {
    const w = alone(300n, steady, 250n);
    w.node.earliest = 210n;
    expect(await outcomeOf(w.at(height))).toBe(outcome);
  });

  test('is walked back to when the validators below it are pruned', async () => {
    const w = alone(20n, shifting);
    await w.latest();
    w.advance(100n);
    await w.latest();
    w.restart();
    w.node.earliest = 40n;
    expect(await w.at(50n)).toMatchObject(shifting.header(50n));
  });

  test('between two does not need the validators that it appoints', async () => {
    const w = alone(100n, shifting);
    await w.latest();
    w.advance(100n);
    await w.at(50n);
    expect(w.node.calls).toEqual(['commit 50', 'validators 50']);
  });

  test.each([
    { name: 'near a verified one', tip: 100n, height: 50n, code: 'pruned', outcome: 'passed' },
    { name: 'near a verified one', tip: 100n, height: 50n, code: 'timeout', outcome: 'Unavailable timeout' },
    { name: 'above the tip', tip: 100n, height: 101n, code: 'pruned', outcome: 'Unavailable pruned' },
    { name: 'far below a verified one', tip: 6000n, height: 50n, code: 'pruned', outcome: 'Unavailable pruned' },
  ])('$name, whose votes fail with $code: $outcome', async ({ tip, height, code, outcome }) => {
    const w = alone(10n);
    await w.latest();
    if (tip > MAX_BACKWARD_HEADERS) w.node.chain = fakeChain({ first: tip });
    w.advance(tip);
    await w.latest();
    w.node.gate = (call) => call === `commit ${height}` && Promise.reject(new Unavailable(code, ''));
    expect(await outcomeOf(w.at(height))).toBe(outcome);
  });

  test('is refused unasked when it is too far back', async () => {
    const w = alone(6010n, fakeChain({ first: 6000n }), 6005n);
    await w.latest();
    w.node.calls.length = 0;
    expect(await outcomeOf(w.at(6005n - MAX_BACKWARD_HEADERS - 1n))).toBe('Fault height-too-old');
    expect(w.node.calls).toEqual([]);
  });

  test('is walked back to, never stepped to from an expired header', async () => {
    const w = alone(100n);
    await w.latest();
    await w.light.setUnbondingTime(300n * SECOND);
    w.advance(250n);
    await w.at(50n);
    expect(w.node.calls).toEqual(['blockchain 80 99', 'blockchain 60 79', 'blockchain 50 59']);
  });
});

test('a node that lacks a header gives none, and does not fail', async () => {
  const { node } = alone(20n);
  node.earliest = 10n;
  const [kept, pruned] = await Promise.all([10n, 9n].map((height) => new Source(CHAIN_ID).header(node.rpc, height)));
  expect([kept?.height, pruned]).toEqual([10n, undefined]);
});
