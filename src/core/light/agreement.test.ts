import { describe, expect, test } from 'vitest';
import { SECOND } from '../time.ts';
import { headerHash } from './encoding.ts';
import { WITNESS_WAIT_AFTER_MATCH } from './limits.ts';
import { fakeChain, team, timeAt } from './testing/chain.ts';
import { checkpointAt, eventually, FakeNode, nodesOn, outcomeOf, world } from './testing/network.ts';

const real = fakeChain();
const invented = fakeChain({ validatorsAt: () => team('z') });

/** Under the real id and with a key of its own, 980 blocks above the real tip and dated a little ahead of it. */
const inventor = (first: bigint, name = 'liar') =>
  new FakeNode(
    name,
    fakeChain({ first, validatorsAt: () => team('z'), change: (at) => ({ time: timeAt(at - 975n) }) }),
    1000n,
  );

describe('at first contact', () => {
  test.each([
    { name: 'has the lower blocks too', first: 1n, outcome: 'Unavailable nodes-disagree' },
    { name: 'has nothing where the others are', first: 990n, outcome: 'Unavailable pruned' },
  ])('a chain invented above the real tip is no root, if its node $name', async ({ first, outcome }) => {
    const nodes = [...nodesOn(real, real, real), inventor(first), inventor(first, 'accomplice')];
    const w = world(nodes.slice(0, first === 1n ? 4 : 5));
    expect([await outcomeOf(w.latest(nodes[3])), await w.state()]).toEqual([outcome, 'unset']);
    expect((await w.latest()).root).toMatchObject({ kind: 'agreed', hash: headerHash(real.header(18n)) });
  });

  test('the root is at a height that most operators have', async () => {
    const nodes = nodesOn(real, real, real, real, real);
    for (const [index, tip] of [20n, 19n, 12n, 11n, 3n].entries()) nodes[index].tip = tip;
    expect((await world(nodes).latest()).root).toMatchObject({ kind: 'agreed', height: 10n });
  });

  test('one operator’s many nodes do not crowd out the others', async () => {
    const crowd = nodesOn(...Array(12).fill(real)).map((node) => Object.assign(node, { operator: 'crowd' }));
    const nodes = [new FakeNode('first', real, 20n), ...crowd, new FakeNode('last', real, 20n)];
    expect((await world(nodes).latest()).root.kind).toBe('agreed');
  });

  test.each(['down', 'banned'])(
    'a root from two of three operators needs consent, when the third is %s',
    async (why) => {
      const nodes = nodesOn(real, real, real);
      const w = world(nodes);
      if (why === 'down') nodes[2].takeDown();
      else w.bans.set(nodes[2].url, 'bad-signature');
      for (const attempt of [() => w.latest(), () => w.at(15n), () => w.light.renew()]) {
        expect([await outcomeOf(attempt), await w.state()]).toEqual(['Fault root-needs-consent', 'unset']);
      }
      await w.light.renew({ acceptFew: true });
      expect((await w.latest()).root).toMatchObject({ kind: 'few', operators: ['node0', 'node1'] });
    },
  );

  test('consent does not overrule a dissenter', async () => {
    const nodes = nodesOn(real, invented, real);
    nodes[0].takeDown();
    expect(await outcomeOf(world(nodes).light.renew({ acceptFew: true }))).toBe('Unavailable nodes-disagree');
  });
});

describe('a root from few', () => {
  async function fooled(honestTip = 30n) {
    const nodes = nodesOn(invented);
    const w = world(nodes);
    await w.latest();
    nodes.push(new FakeNode('late', real, 20n));
    w.advance(30n);
    nodes[1].tip = honestTip;
    return Object.assign(w, { nodes });
  }

  test.each([0, 1])('is disputed by another history, whichever node is asked first (%i)', async (first) => {
    const w = await fooled();
    await expect(w.latest(w.nodes[first])).rejects.toMatchObject({ code: 'nodes-disagree', node: undefined });
    expect([w.onHalt.mock.calls.length, w.bans.size]).toEqual([1, 0]);

    w.restart();
    w.nodes[1].takeDown();
    expect(await w.light.status()).toMatchObject({ state: 'disputed', dispute: { nodes: [w.nodes[1].url] } });
    expect([await outcomeOf(w.latest()), await outcomeOf(w.at(18n))]).toEqual(Array(2).fill('Fault nodes-disagree'));
  });

  test('is disputed by a node that has pruned every invented height', async () => {
    const w = await fooled(200n);
    w.nodes[1].earliest = 100n;
    w.nodes[1].chain = fakeChain({ change: (at) => ({ time: timeAt(at - 169n) }) });
    expect([await outcomeOf(w.latest()), await w.state()]).toEqual(['Fault nodes-disagree', 'disputed']);
  });

  test('is disputed by a node that comes back, with no further reading', async () => {
    const w = await fooled();
    const bringBack = w.nodes[1].takeDown();
    await w.latest();
    bringBack();
    await w.clock.endSleep(2n * SECOND);
    await eventually(async () => expect(await w.state()).toBe('disputed'));
  });

  test.each([
    { name: 'dissents', chain: real, state: 'disputed', kind: 'few' },
    { name: 'agrees', chain: invented, state: 'active', kind: 'agreed' },
  ])('waits for a slower node before three operators better it, and is $state if that $name', async (row) => {
    const nodes = nodesOn(invented);
    const w = world(nodes);
    await w.latest();
    const slow = new FakeNode('slow', row.chain, 20n);
    nodes.push(...['b', 'c'].map((name) => new FakeNode(name, invented, 20n)), slow);
    w.advance(30n);
    const release = slow.hold();
    const read = outcomeOf(w.latest());
    await w.clock.endSleep(WITNESS_WAIT_AFTER_MATCH);
    await new Promise(setImmediate);
    release();
    await read;
    await eventually(async () =>
      expect(await w.light.status()).toMatchObject({ state: row.state, root: { kind: row.kind } }),
    );
  });

  test('that is disputed gives way to a pin, or to nodes that now agree', async () => {
    const [pinned, renewed] = [await fooled(), await fooled()];
    for (const w of [pinned, renewed]) await outcomeOf(w.latest());
    await pinned.light.pin(checkpointAt(real, 25n));
    expect(await outcomeOf(renewed.light.renew())).toBe('Unavailable nodes-disagree');
    renewed.nodes.push(...['b', 'c'].map((name) => new FakeNode(name, real, 30n)));
    await renewed.light.renew();
    for (const w of [pinned, renewed]) expect((await w.latest(w.nodes[1])).hash).toEqual(headerHash(real.header(30n)));
  });

  test('passes none of its work in progress to the agreed root that follows it', async () => {
    // Its last block appoints the real validators, so the real chain seems to continue it.
    const grafted = fakeChain({ validatorsAt: (at) => team(at > 20n ? 'abcd' : 'z') });
    const nodes = nodesOn(grafted);
    const w = world(nodes);
    await w.latest();
    const release = nodes[0].hold(/blockchain 10 /);
    const old = outcomeOf(w.at(10n));
    await eventually(() => expect(nodes[0].calls).toContain('blockchain 10 17'));
    nodes.push(...['b', 'c', 'd'].map((name) => new FakeNode(name, real, 20n)));
    w.advance(30n, nodes.slice(1));
    w.bans.set(nodes[0].url, 'removed');
    expect((await w.latest(nodes[1])).root.kind).toBe('agreed');
    nodes[0].tip = 30n;
    release();
    expect(await old).toBe('Unavailable root-mismatch');
  });
});

describe('the figures under a root from few, once three operators agree', () => {
  const grafted = fakeChain({ validatorsAt: (at) => team(at > 20n ? 'abcd' : 'z') });
  test.each([
    { name: 'stay if those have its headers too', chain: real, drops: 0 },
    { name: 'go if its invented blocks only appointed the real validators', chain: grafted, drops: 1 },
  ])('$name', async ({ chain, drops }) => {
    const nodes = nodesOn(chain);
    const w = world(nodes);
    await w.latest();
    nodes.splice(0, 1, ...['b', 'c', 'd'].map((name) => new FakeNode(name, real, 20n)));
    w.advance(30n);
    expect([(await w.latest()).root.kind, w.onHalt.mock.calls.length]).toEqual(['agreed', drops]);
  });
});

describe('an agreed root that nodes later deny', () => {
  test.each([
    { backers: 3, dissenters: 2, state: 'active' },
    { backers: 3, dissenters: 3, state: 'disputed' },
    { backers: 6, dissenters: 3, state: 'disputed' },
    { backers: 7, dissenters: 3, state: 'active' },
  ])('is $state with $backers operators for it and $dissenters against', async ({ backers, dissenters, state }) => {
    const nodes = nodesOn(...Array(backers).fill(invented));
    const w = world(nodes);
    await w.latest();
    const late = Array.from({ length: dissenters }, (_, index) => new FakeNode(`late${index}`, real, 20n));
    nodes.push(...late);
    w.advance(30n);
    for (const node of late) await outcomeOf(w.latest(node));
    expect([await w.state(), w.onHalt.mock.calls.length > 0, w.bans.size]).toEqual([state, state === 'disputed', 0]);
  });
});

test('a late dissent from a root that has been replaced drops no figure', async () => {
  const nodes = nodesOn(invented);
  const w = world(nodes);
  await w.latest();
  const late = new FakeNode('late', real, 30n);
  nodes.splice(0, 1, late);
  w.advance(30n);
  const release = late.hold(/blockchain 18 18/);
  const old = outcomeOf(w.latest());
  await eventually(() => expect(late.calls).toContain('blockchain 18 18'));
  await w.light.pin(checkpointAt(real, 25n));
  release();
  expect([await old, await w.state(), w.onHalt.mock.calls.length]).toEqual(['Fault nodes-disagree', 'active', 0]);
});
