import { describe, expect, test } from 'vitest';
import { EMPTY } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { DAY, MILLISECOND, SECOND } from '../time.ts';
import { headerHash } from './encoding.ts';
import { MAX_HEADER_AGE } from './limits.ts';
import { decodeRecord } from './record.ts';
import { alone, shifting, steady } from './testing/alone.ts';
import { CHAIN_ID, fakeChain, forkAt, team, timeAt } from './testing/chain.ts';
import { checkpointAt, eventually, FakeNode, outcomeOf, world } from './testing/network.ts';
import { signed, withHeader, withVotes } from './testing/signing.ts';

describe('the newest header', () => {
  test('comes with what vouches for it', async () => {
    const { light, node } = alone(20n);
    const { claimed, verified } = await light.latest(node.rpc);
    expect(claimed).toMatchObject(steady.header(20n));
    expect(await verified).toMatchObject({
      ...steady.header(20n),
      hash: headerHash(steady.header(20n)),
      signedPower: 40n,
      totalPower: 40n,
      root: { kind: 'pinned', height: 5n },
      witnesses: [],
    });
  });

  test('takes one call to claim, and one round of calls to verify under a changed set', async () => {
    const [node, witness] = [new FakeNode('one', shifting, 10n), new FakeNode('two', shifting, 10n)];
    const w = world([node, witness], checkpointAt(shifting, 5n));
    await w.latest();
    w.restart();
    w.advance(20n);
    const releases = [node.hold(/validators/), witness.hold()];
    const { verified } = await w.light.latest(node.rpc);
    const calls = () => [...node.calls, ...witness.calls].sort();
    const expected = ['blockchain 20 20', 'commit latest', 'status', 'validators 20', 'validators 21'];
    await eventually(() => expect(calls()).toEqual(expected));
    for (const release of releases) release();
    expect((await verified).witnesses).toEqual([witness.url]);
    expect(calls()).toEqual(expected);
  });

  test('needs no validators under an unchanged set, even after a restart', async () => {
    const w = alone(10n);
    await w.latest();
    await w.at(8n);
    w.restart();
    w.advance(20n);
    await w.latest();
    expect(w.node.calls).toEqual(['commit latest']);
  });

  test('is verified once for many callers', async () => {
    const w = alone(10n, shifting);
    await w.latest();
    w.advance(20n);
    const release = w.node.hold(/validators/);
    const early = await Promise.all([1, 2, 3].map(() => w.light.latest(w.node.rpc)));
    const late = await w.light.latest(w.node.rpc);
    release();
    expect(new Set(await Promise.all([...early, late].map(({ verified }) => verified))).size).toBe(1);
    expect(w.node.calls.sort()).toEqual(['commit latest', 'commit latest', 'validators 20', 'validators 21']);
  });

  test("from an honest node is not spoilt by a liar's copy of it", async () => {
    const [liar, honest] = [new FakeNode('liar', shifting, 10n), new FakeNode('honest', shifting, 10n)];
    const w = world([liar, honest], checkpointAt(shifting, 5n));
    await w.latest(honest);
    w.advance(20n);
    liar.tamper = (block) => ({ ...block, validators: team('z') });
    const outcomes = await Promise.all([liar, honest].map((node) => outcomeOf(w.latest(node))));
    expect(outcomes).toEqual(['Lie validators-hash', 'passed']);
  });

  test('does not need the validators that it appoints, until the next step', async () => {
    const w = alone(10n, shifting);
    w.node.gate = (call) => call === 'validators 11' && Promise.reject(new Unavailable('pruned', ''));
    expect((await w.latest()).height).toBe(10n);
    w.restart();
    w.advance(20n);
    expect(await outcomeOf(w.latest())).toBe('Unavailable pruned');
  });

  test('is kept once when two nodes give it at the same time', async () => {
    const nodes = ['one', 'two'].map((name) => new FakeNode(name, steady, 10n));
    const w = world(nodes, checkpointAt(steady, 5n));
    await Promise.all(nodes.map((node) => w.latest(node)));
    expect(decodeRecord(w.storage.text as string, CHAIN_ID)?.anchors.map(({ height }) => height)).toEqual([5n, 10n]);
  });

  test('is claimed at once, and refused afterwards, when it is dated before a verified one', async () => {
    const w = alone(10n);
    await w.latest();
    w.advance(20n);
    w.node.tamper = (block) => (block.header.height > 10n ? signed(withHeader(block, { time: timeAt(9n) })) : block);
    const { verified } = await w.light.latest(w.node.rpc);
    expect(await outcomeOf(verified)).toBe('Lie block-order');
  });

  test('is not vouched for by another header at its height', async () => {
    expect(await outcomeOf(alone(20n, steady, 20n).latest())).toBe('passed');
    const w = alone(20n, steady, 20n);
    w.node.gate = (call) => {
      w.node.chain = call === 'commit latest' ? forkAt(15n) : steady;
    };
    expect(await outcomeOf(w.latest())).toBe('Unavailable root-mismatch');
  });

  test('that fails is not kept', async () => {
    const w = alone(10n);
    await w.latest();
    w.advance(20n);
    w.node.tamper = (block) => withVotes(block, (vote) => ({ ...vote, time: 0n }));
    expect(await outcomeOf(w.latest())).toBe('Lie bad-signature');
    expect((await w.light.status()).tip?.height).toBe(10n);
  });

  test('is refused with a false list of the validators that it appoints', async () => {
    const w = alone(10n, shifting);
    await w.latest();
    w.advance(20n);
    w.node.tamper = (block) => (block.header.height === 21n ? { ...block, validators: team('z') } : block);
    expect(await outcomeOf(w.latest())).toBe('Lie next-validators');
  });
});

describe('freshness', () => {
  test('a node far below the verified tip gives way at once', async () => {
    const w = alone(20n);
    await w.latest();
    w.restart();
    w.node.tip = 16n;
    expect(await outcomeOf(w.latest())).toBe('Unavailable node-behind');
  });

  test.each([
    { reaches: 20n, outcome: 'passed' },
    { reaches: 19n, outcome: 'Unavailable node-behind' },
  ])('a node just below it is asked again: at $reaches, $outcome', async ({ reaches, outcome }) => {
    const w = alone(20n);
    await w.latest();
    w.node.tip = 17n;
    const result = outcomeOf(w.latest());
    await w.clock.endSleep(200n * MILLISECOND);
    await eventually(() => expect(w.clock.sleeping.size).toBe(1));
    w.node.tip = reaches;
    await w.clock.endSleep(600n * MILLISECOND);
    expect(await result).toBe(outcome);
  });

  test.each([
    { offset: MAX_HEADER_AGE, outcome: 'passed' },
    { offset: MAX_HEADER_AGE + 1n, outcome: 'Unavailable stale-header' },
    { offset: -9n * SECOND, outcome: 'passed' },
    { offset: -DAY, outcome: 'Unavailable clock-behind' },
    { offset: 30n * DAY, outcome: 'Fault trust-lapsed' },
  ])('a clock $offset ns from the chain: $outcome, until it is set right', async ({ offset, outcome }) => {
    const w = alone(20n);
    await w.latest();
    w.clock.time = timeAt(20n) + offset;
    expect(await outcomeOf(w.latest())).toBe(outcome);
    w.advance(21n);
    expect((await w.latest()).height).toBe(21n);
  });
});

describe('a node that may be honest is not called a liar', () => {
  test('for following the chain to a new id', async () => {
    const w = alone(10n);
    await w.latest();
    w.node.tamper = (block) => signed(withHeader(block, { chainId: 'test-2' }));
    await expect(w.latest()).rejects.toMatchObject({ code: 'wrong-chain', message: expect.stringContaining('test-2') });
  });

  test.each([
    { name: 'hashes', tamper: (block) => withHeader(block, { appHash: EMPTY }) },
    { name: 'signs', tamper: (block) => withVotes(block, (vote) => ({ ...vote, time: 0n })) },
  ] satisfies { name: string; tamper: FakeNode['tamper'] }[])(
    'for a chain that $name in its own way',
    async ({ tamper }) => {
      const node = Object.assign(new FakeNode('one', steady, 10n), { tamper });
      const w = world([node]);
      expect(await outcomeOf(w.latest())).toBe('Unavailable unverifiable');
      expect(await outcomeOf(w.light.renew())).toBe('Unavailable unverifiable');
      expect(await w.state()).toBe('unset');
    },
  );

  test.each([10n, 100n])('for a chain that was started again and is at block %s', async (tip) => {
    const w = alone(20n);
    await w.latest();
    w.node.chain = fakeChain({ validatorsAt: () => team('wxyz'), change: (at) => ({ time: timeAt(at + 30n) }) });
    w.advance(tip + 30n, []);
    w.node.tip = tip;
    expect(await outcomeOf(w.latest())).toBe('Unavailable root-mismatch');
  });

  test('for another history below the root', async () => {
    const w = alone(20n);
    await w.latest();
    w.node.chain = forkAt(2n);
    expect(await outcomeOf(w.at(3n))).toBe('Unavailable root-mismatch');
  });
});
