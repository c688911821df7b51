import { describe, expect, test } from 'vitest';
import { EMPTY } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { SECOND } from '../time.ts';
import { headerHash } from './encoding.ts';
import { outdates } from './freshness.ts';
import { DISPUTE_WAIT, MAX_WITNESSES, WITNESS_WAIT, WITNESS_WAIT_AFTER_MATCH } from './limits.ts';
import { fakeChain, team, timeAt } from './testing/chain.ts';
import { eventually, type FakeNode, outcomeOf } from './testing/network.ts';
import { lunatic, real, returningTo, type World } from './testing/returning.ts';
import { withVotes } from './testing/signing.ts';

describe('witnesses that agree', () => {
  test('are named, up to a limit', async () => {
    const w = await returningTo(...Array(8).fill(real));
    expect((await w.latest()).witnesses).toEqual(w.nodes.slice(1, 1 + MAX_WITNESSES).map(({ url }) => url));
  });

  test('are waited for before the header is kept', async () => {
    const w = await returningTo(real, real);
    const release = w.nodes[1].hold();
    const verified = w.latest();
    await eventually(() => expect(w.clock.sleeping.size).toBe(1));
    expect((await w.light.status()).tip?.height).toBe(10n);
    release();
    expect((await verified).witnesses).toEqual([w.nodes[1].url]);
  });

  test('are waited for even after an outage, if they failed at once', async () => {
    const w = await returningTo(real, real);
    w.nodes[1].gate = () => Promise.reject(new Unavailable('rpc-error', ''));
    await w.latest();
    w.advance(30n);
    const release = w.nodes[1].hold();
    const verified = w.latest();
    await eventually(() => expect(w.clock.sleeping.size).toBe(1));
    release();
    expect((await verified).witnesses).toEqual([w.nodes[1].url]);
  });

  test('shorten the wait for the rest', async () => {
    const w = await returningTo(real, real, real);
    w.nodes[2].hold();
    const verified = w.latest();
    await w.clock.endSleep(WITNESS_WAIT_AFTER_MATCH);
    expect((await verified).witnesses).toEqual([w.nodes[1].url]);
  });
});

describe('a witness does not hold up a header', () => {
  test.each<[string, (witness: FakeNode) => unknown]>([
    ['by being behind', (witness) => Object.assign(witness, { tip: 12n })],
    ['by having pruned it', (witness) => Object.assign(witness, { tip: 22n, earliest: 21n })],
    [
      'by being down',
      (witness) => Object.assign(witness, { gate: () => Promise.reject(new Unavailable('rpc-error', '')) }),
    ],
    [
      'by serving another chain',
      (witness) => Object.assign(witness, { tip: 30n, chain: fakeChain({ change: () => ({ chainId: 'x' }) }) }),
    ],
  ])('%s', async (_, disturb) => {
    const w = await returningTo(real, real);
    disturb(w.nodes[1]);
    expect(await w.latest()).toMatchObject({ height: 20n, witnesses: [] });
    expect([w.nodes[1].calls, w.bans.size]).toEqual([['status', 'blockchain 20 20'], 0]);
  });

  test('by hanging, more than once', async () => {
    const w = await returningTo(real, real);
    w.nodes[1].hold();
    const verified = w.latest();
    await w.clock.endSleep(WITNESS_WAIT);
    await verified;
    w.advance(30n);
    expect((await w.latest()).height).toBe(30n);

    // Once it has answered in time, it is waited for again.
    w.nodes[1].gate = () => undefined;
    await w.latest();
    w.nodes[1].hold();
    const again = w.latest();
    await w.clock.endSleep(WITNESS_WAIT);
    await again;
  });

  test('by answering too late, more than once', async () => {
    const w = await returningTo(real, real);
    const release = w.nodes[1].hold();
    const verified = w.latest();
    await w.clock.endSleep(WITNESS_WAIT);
    await verified;
    release();
    await new Promise(setImmediate);
    w.nodes[1].hold();
    w.advance(30n);
    expect(await w.latest()).toMatchObject({ height: 30n, witnesses: [] });
  });

  test('by claiming a conflict and then hanging, more than once', async () => {
    const w = await returningTo(real, lunatic);
    w.nodes[1].hold(/commit/);
    const verified = w.latest();
    await eventually(() => expect(w.nodes[1].calls).toContain('commit 20'));
    await w.clock.endSleep(DISPUTE_WAIT);
    await verified;
    w.advance(30n);
    expect((await w.latest()).height).toBe(30n);
  });

  test.each([
    [
      'invented validators',
      fakeChain({
        validatorsAt: (at) => team(at > 15n ? 'z' : 'abcd'),
        change: (at) => ({ nextValidatorsHash: real.header(at).nextValidatorsHash }),
      }),
      'next-validators',
    ],
    [
      'a malformed header',
      fakeChain({ change: (at) => (at > 15n ? { validatorsHash: EMPTY } : undefined) }),
      'bad-header',
    ],
  ])('by a conflict of %s, and is banned for it', async (_, chain, code) => {
    const w = await returningTo(real, chain);
    expect((await w.latest()).hash).toEqual(headerHash(real.header(20n)));
    expect([...w.bans]).toEqual([[w.nodes[1].url, code]]);
  });

  test('by merely claiming a greater height', async () => {
    const w = await returningTo(real, real);
    const [, witness] = w.nodes;
    const status = await witness.status();
    witness.status = async () => ({ ...status, height: 1000n, time: timeAt(1000n) });
    expect((await w.latest()).height).toBe(20n);
    await w.latest();
    expect(witness.calls.filter((call) => call === 'commit 1000')).toHaveLength(1);
  });
});

test('a witness is not blamed for differing from a header that fails', async () => {
  const w = await returningTo(lunatic, real);
  w.nodes[0].tamper = (block) => withVotes(block, (vote) => ({ ...vote, time: 0n }));
  expect(await outcomeOf(w.latest())).toBe('Lie bad-signature');
  await new Promise(setImmediate);
  expect([w.nodes[1].calls, w.bans.size]).toEqual([['status', 'blockchain 20 20'], 0]);
});

describe('a stale node', () => {
  test.each([
    { tip: 17n, outcome: 'passed' },
    { tip: 16n, outcome: 'Unavailable node-behind' },
    { tip: 10n, outcome: 'Unavailable node-behind' },
  ])('at $tip beside a witness at 20: $outcome', async ({ tip, outcome }) => {
    const w = await returningTo(real, real);
    w.nodes[0].tip = tip;
    expect(await outcomeOf(w.latest())).toBe(outcome);
    expect((await w.latest(w.nodes[1])).height).toBe(20n);
  });

  test('is shown up each time, also by a witness whose first proof was not needed', async () => {
    const w = await returningTo(real, real, real);
    w.nodes[0].tip = 12n;
    const release = w.nodes[1].hold(/commit/);
    expect(await outcomeOf(w.latest())).toBe('Unavailable node-behind');
    release();
    w.bans.set(w.nodes[2].url, 'removed');
    for (const _ of [1, 2]) expect(await outcomeOf(w.latest())).toBe('Unavailable node-behind');
  });

  test('is judged by the block that a witness proves, not by the date that it claims', async () => {
    const w = await returningTo(real, real);
    const [primary, witness] = w.nodes;
    primary.gate = (call) => call === 'commit latest' && w.advance(30n, [witness]);
    const status = await witness.status();
    witness.status = async () => ({ ...status, height: 30n, time: timeAt(1000n) });
    expect((await w.latest()).height).toBe(20n);
    expect(witness.calls).toContain('commit 30');
  });

  test('is not one whose answer was slow', () => {
    const [ours, newer] = [real.header(10n), real.header(20n)];
    expect([0n, 6n, 7n, 11n].map((seconds) => outdates(newer, ours, seconds * SECOND))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

test.each<[string, (w: World) => unknown, string[]]>([
  ['has confirmed the header', (w) => w.advance(20n), ['status', 'blockchain 20 20']],
  ['is no longer among the nodes', (w) => w.bans.set(w.nodes[1].url, 'removed'), []],
])('a lagging witness is left alone once it %s', async (_, change, calls) => {
  const w = await returningTo(real, real);
  w.nodes[1].tip = 12n;
  await w.latest();
  w.nodes[1].calls.length = 0;
  change(w);
  await w.clock.endSleep(2n * SECOND);
  await new Promise(setImmediate);
  expect([w.nodes[1].calls, w.clock.sleeping.size]).toEqual([calls, 0]);
});

test('a closed client asks no lagging witness again', async () => {
  const w = await returningTo(real, real);
  w.nodes[1].tip = 12n;
  await Promise.all([await w.latest(), w.latest()]);
  expect(w.clock.sleeping.size).toBe(1);
  w.light.close();
  expect(w.clock.sleeping.size).toBe(0);
});
