import { describe, expect, test } from 'vitest';
import type { GenesisCheckpoint } from '../checkpoint/checkpoint.ts';
import { Unavailable } from '../fault.ts';
import { DAY, HOUR, SECOND } from '../time.ts';
import { WITNESS_WAIT_AFTER_MATCH } from './limits.ts';
import { trustingPeriodOf } from './period.ts';
import { decodeRecord } from './record.ts';
import { CHAIN_ID, fakeChain, forkAt, team, timeAt } from './testing/chain.ts';
import { checkpointAt, eventually, FakeNode, nodesOn, outcomeOf, world } from './testing/network.ts';
import { withVotes } from './testing/signing.ts';

const real = fakeChain();
const invented = fakeChain({ validatorsAt: () => team('z') });
/** The real chain, with a pause of `length` before block 15. */
const pausedFor = (length: bigint) =>
  fakeChain({ change: (height) => (height < 15n ? { time: timeAt(height) - length } : undefined) });

describe('a first root from the nodes', () => {
  test.each([
    { name: 'one node', chains: [real], root: { kind: 'few', operators: ['node0'] } },
    { name: 'two operators', chains: [real, real], root: { kind: 'few', operators: ['node0', 'node1'] } },
    { name: 'three operators', chains: [real, real, real], root: { kind: 'agreed', height: 18n } },
    { name: 'three against one', chains: [real, real, real, invented], root: { kind: 'agreed' } },
  ])('of $name', async ({ chains, root }) => {
    const w = world(nodesOn(...chains));
    expect((await w.latest()).root).toMatchObject(root);
    w.restart();
    expect((await w.light.status()).root).toMatchObject(root);
  });

  test('of three nodes with one operator is the word of few', async () => {
    const w = world(nodesOn(real, real, real).map((node) => Object.assign(node, { operator: 'same' })));
    expect((await w.latest()).root.kind).toBe('few');
  });

  test.each([
    { name: 'one against one', chains: [real, invented] },
    { name: 'one against three', chains: [invented, real, real, real] },
    { name: 'two against one', chains: [real, real, invented] },
    { name: 'four against two', chains: [real, real, real, real, invented, invented] },
  ])('is refused at $name', async ({ chains }) => {
    const w = world(nodesOn(...chains));
    expect(await outcomeOf(w.latest())).toBe('Unavailable nodes-disagree');
    expect(await w.state()).toBe('unset');
  });

  test('is not blocked by a dissenter whose block is not even whole', async () => {
    const nodes = nodesOn(real, forkAt(2n));
    nodes[1].tamper = (block) => withVotes(block, (vote) => ({ ...vote, time: 0n }));
    expect((await world(nodes).latest()).root.kind).toBe('few');
  });

  test('is blocked by a dissenter whose votes do not arrive', async () => {
    const nodes = nodesOn(real, forkAt(2n));
    nodes[1].gate = (call) => call.startsWith('commit') && Promise.reject(new Unavailable('timeout', ''));
    const w = world(nodes);
    expect([await outcomeOf(w.latest()), await w.state()]).toEqual(['Unavailable nodes-disagree', 'unset']);
  });

  test('waits only briefly for a fourth operator', async () => {
    const nodes = nodesOn(real, real, real, real);
    nodes[3].hold();
    const w = world(nodes);
    const renewed = w.light.renew();
    await w.clock.endSleep(WITNESS_WAIT_AFTER_MATCH);
    await renewed;
    expect((await w.light.status()).root?.kind).toBe('agreed');
  });

  test('is not taken from the future, where it would never lapse', async () => {
    const w = world(nodesOn(fakeChain({ change: (at) => (at === 18n ? { time: timeAt(at) + DAY } : undefined) })));
    expect([await outcomeOf(w.latest()), await w.state()]).toEqual(['Unavailable clock-behind', 'unset']);
  });

  test('is not taken from long ago', async () => {
    const nodes = nodesOn(pausedFor(DAY));
    const w = world(nodes);
    w.advance(16n);
    expect(await outcomeOf(w.latest())).toBe('Unavailable stale-header');
  });

  test.each([
    { name: 'another history', chain: invented, outcome: 'Fault nodes-disagree' },
    {
      name: 'the same root',
      chain: { ...invented, header: (at: bigint) => (at > 18n ? invented : real).header(at) },
      outcome: 'passed',
    },
  ])('of few, when a node that was not heard turns out to have $name: $outcome', async ({ chain, outcome }) => {
    const nodes = nodesOn(real);
    const w = world(nodes);
    await w.latest();
    nodes.push(new FakeNode('late', chain, 20n));
    w.advance(30n);
    expect(await outcomeOf(w.latest())).toBe(outcome);
    await w.light.pin(checkpointAt(real, 25n));
    expect(await outcomeOf(w.latest())).toBe('passed');
  });

  test.each([
    { name: 'is up to date', behind: 0n, outcome: 'Fault nodes-disagree' },
    { name: 'lags', behind: 980n, outcome: 'passed' },
  ])('of few, far above the tip of a node that $name: $outcome', async ({ behind, outcome }) => {
    // Each block is dated a little after the other node's newest, so that node always seems to be merely behind.
    const change = (height: bigint) => ({ time: timeAt(height - 975n) });
    const ahead = new FakeNode('ahead', fakeChain({ first: 990n, change }), 1000n);
    const other = new FakeNode('other', fakeChain({ change: (at) => ({ time: timeAt(at - behind) }) }), 20n);
    const nodes = [ahead];
    const w = world(nodes);
    w.clock.time = timeAt(21n);
    expect((await w.latest(ahead)).root.kind).toBe('few');
    nodes.push(other);
    w.advance(40n, [other]);
    ahead.tip = 1020n;
    expect(await outcomeOf(w.latest(ahead))).toBe(outcome);
  });

  test('of few is not moved to a header that is not the newest, whoever confirms it', async () => {
    const nodes = nodesOn(real);
    const w = world(nodes);
    await w.latest();
    nodes.push(...['b', 'c'].map((name) => new FakeNode(name, real, 20n)));
    w.advance(30n);
    expect(await w.at(25n)).toMatchObject({ root: { kind: 'few' }, witnesses: { length: 2 } });

    const releases = nodes.slice(1).map((node) => node.hold(/blockchain 30/));
    const { verified } = await w.light.latest(nodes[0].rpc);
    nodes[0].tip = 31n;
    await w.at(31n);
    for (const release of releases) release();
    expect(await verified).toMatchObject({ root: { kind: 'few' }, witnesses: { length: 2 } });
    expect((await w.light.status()).tip?.height).toBe(31n);
  });

  test('of few stays so while a witness contests the header', async () => {
    const nodes = nodesOn(real);
    const w = world(nodes);
    await w.latest();
    nodes.push(...['b', 'c', 'd'].map((name) => new FakeNode(name, name === 'd' ? forkAt(25n) : real, 20n)));
    nodes[3].gate = (call) => call.startsWith('commit') && Promise.reject(new Unavailable('timeout', ''));
    w.advance(30n);
    expect((await w.latest()).root.kind).toBe('few');
  });

  test('of few becomes agreed once three operators confirm a header, and keeps nothing that the few vouched for', async () => {
    const nodes = nodesOn(real, real, real);
    const bringBack = nodes[2].takeDown();
    const w = world(nodes);
    await w.light.renew({ acceptFew: true });
    expect((await w.latest()).root.kind).toBe('few');
    await w.light.setUnbondingTime(1000n * DAY);
    bringBack();
    w.advance(30n);
    expect((await w.latest()).root).toMatchObject({ kind: 'agreed', height: 30n });
    expect(decodeRecord(w.storage.text as string, CHAIN_ID)?.anchors).toHaveLength(1);
    expect(await w.light.status()).toMatchObject({ unbondingTime: undefined, trustingPeriod: 7n * DAY });
  });
});

describe('a pinned root', () => {
  test('replaces the one before, and is not replaced by agreement', async () => {
    const w = world(nodesOn(real, real, real));
    await w.latest();
    await w.light.pin(checkpointAt(real, 7n));
    w.restart();
    expect((await w.latest()).root).toMatchObject({ kind: 'pinned', height: 7n, genesis: false });
  });

  test('outranks any number of nodes', async () => {
    const w = world(nodesOn(invented, invented, invented, real));
    await w.light.pin(checkpointAt(real, 7n));
    expect(await outcomeOf(w.latest())).toBe('Unavailable root-mismatch');
  });

  test('that is mistyped changes nothing and bans nobody', async () => {
    const w = world(nodesOn(real));
    await w.latest();
    const before = w.storage.text;
    const mistyped = { ...checkpointAt(real, 7n), height: 8n };
    expect(await outcomeOf(w.light.pin(mistyped))).toBe('Unavailable checkpoint-mismatch');
    expect([w.storage.text, w.bans.size]).toEqual([before, 0]);
  });

  test('needs the votes of its own validators', async () => {
    const [node] = nodesOn(real);
    node.tamper = (block) => withVotes(block, (vote) => ({ ...vote, flag: 3 }));
    expect(await outcomeOf(world([node]).light.pin(checkpointAt(real, 7n)))).toBe('Unavailable unverifiable');
  });

  test('is refused when it is dated in the future', async () => {
    const w = world(nodesOn(real));
    w.clock.time -= DAY;
    expect(await outcomeOf(w.light.pin(checkpointAt(real, 7n)))).toBe('Unavailable clock-behind');
  });

  test('may be as old as the proven unbonding time allows, and no older', async () => {
    const chain = pausedFor(10n * DAY);
    const w = world(nodesOn(chain), checkpointAt(chain, 16n));
    expect(await outcomeOf(w.light.pin(checkpointAt(chain, 7n)))).toBe('Fault checkpoint-expired');
    await w.latest();
    await w.light.setUnbondingTime(21n * DAY);
    expect(await outcomeOf(w.light.pin(checkpointAt(chain, 7n)))).toBe('passed');
  });

  test('gains nothing from an unbonding time that few nodes vouched for', async () => {
    const chain = pausedFor(10n * DAY);
    const w = world(nodesOn(chain));
    await w.latest();
    await w.light.setUnbondingTime(21n * DAY);
    expect(await outcomeOf(w.light.pin(checkpointAt(chain, 7n)))).toBe('Fault checkpoint-expired');
  });

  test('lapses when the unbonding time shows that it was too old', async () => {
    const chain = pausedFor(3n * DAY);
    const w = world(nodesOn(chain), checkpointAt(chain, 7n));
    await w.latest();
    expect(await outcomeOf(w.light.setUnbondingTime(6n * DAY))).toBe('passed');
    expect(await outcomeOf(w.light.setUnbondingTime(3n * DAY))).toBe('Fault trust-lapsed');
  });

  test('that is set during a verification governs its result', async () => {
    const shifting = fakeChain({ validatorsAt: (height) => team(height < 25n ? 'z' : 'zy') });
    const nodes = nodesOn(shifting, real);
    nodes[1].earliest = 100n;
    const w = world(nodes);
    await w.latest();
    w.advance(30n);
    const release = nodes[0].hold(/validators 30/);
    const outcome = outcomeOf(w.latest());
    await eventually(() => expect(nodes[0].calls).toContain('validators 30'));
    nodes[1].earliest = 1n;
    await w.light.pin(checkpointAt(real, 28n));
    release();
    expect(await outcome).toBe('Unavailable root-mismatch');
    w.restart();
    expect((await w.light.status()).tip?.height).toBe(28n);
  });
});

describe('a root from a genesis file', () => {
  const genesis = (letters: string, change: Partial<GenesisCheckpoint> = {}): GenesisCheckpoint => ({
    chainId: CHAIN_ID,
    height: 1n,
    time: timeAt(1n),
    validators: team(letters).map(({ keyType, publicKey }) => ({ keyType, publicKey, weight: 10n ** 24n })),
    ...change,
  });

  test('is pinned at the first block', async () => {
    expect((await world(nodesOn(real), genesis('abcd')).latest()).root).toMatchObject({
      kind: 'pinned',
      genesis: true,
      height: 1n,
    });
  });

  test('takes its period from the file, since no state before it can be proven', async () => {
    const w = world(nodesOn(real), genesis('abcd', { unbondingTime: 3n * DAY }));
    await w.latest();
    expect(await w.light.status()).toMatchObject({ periodProven: true, trustingPeriod: 2n * DAY });
    const old = genesis('abcd', { time: timeAt(1n) - 2n * DAY, unbondingTime: 3n * DAY });
    expect(await outcomeOf(world(nodesOn(real)).light.pin(old))).toBe('Fault checkpoint-expired');
  });

  test.each([
    { name: 'other validators', file: genesis('axyz'), outcome: 'Unavailable checkpoint-mismatch' },
    { name: 'a later start', file: genesis('abcd', { time: timeAt(2n) }), outcome: 'Unavailable checkpoint-mismatch' },
    { name: 'another chain id', file: genesis('abcd', { chainId: 'test-2' }), outcome: 'Fault genesis-chain' },
    {
      name: 'an old start',
      file: genesis('abcd', { time: timeAt(1n) - 7n * DAY }),
      outcome: 'Fault checkpoint-expired',
    },
  ])('with $name is refused', async ({ file, outcome }) => {
    expect(await outcomeOf(world(nodesOn(real)).light.pin(file))).toBe(outcome);
  });
});

describe('the trusting period', () => {
  test.each([
    [CHAIN_ID, undefined, 7n],
    [CHAIN_ID, 21n, 14n],
    [CHAIN_ID, 3n, 2n],
    [CHAIN_ID, 3000n, 28n],
    ['celestia', 21n, 7n],
  ])('of %s with %s days of unbonding is %s days', (chainId, unbonding, days) => {
    expect(trustingPeriodOf(chainId, unbonding && unbonding * DAY)).toBe(days * DAY);
  });

  test.each([undefined, 21n * DAY])('of Babylon is 33 hours, with an unbonding time of %s', (unbonding) => {
    expect(trustingPeriodOf('bbn-1', unbonding)).toBe(33n * HOUR);
  });

  test('once over, asks no node until the root is renewed', async () => {
    const nodes = nodesOn(real);
    const w = world(nodes, checkpointAt(real, 15n));
    await w.latest();
    await w.light.setUnbondingTime(90n * SECOND);
    w.restart();
    expect((await w.light.status()).tip?.expiresAt).toBe(timeAt(80n));
    w.advance(79n);
    expect([await w.state(), await outcomeOf(w.latest()), await outcomeOf(w.at(20n))]).toEqual([
      'lapsed',
      'Fault trust-lapsed',
      'Fault trust-lapsed',
    ]);
    expect(nodes[0].calls).toEqual([]);
    await w.light.renew();
    expect((await w.latest()).root).toMatchObject({ kind: 'few', height: 77n });
  });
});
