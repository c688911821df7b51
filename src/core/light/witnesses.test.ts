import { describe, expect, test, vi } from 'vitest';
import { EMPTY, toHex } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { formatTime, SECOND } from '../time.ts';
import { headerHash } from './encoding.ts';
import { outdates } from './freshness.ts';
import { DISPUTE_WAIT, MAX_WITNESSES, WITNESS_WAIT, WITNESS_WAIT_AFTER_MATCH } from './limits.ts';
import { type FakeChain, fakeChain, forkAt, team, timeAt } from './testing/chain.ts';
import { checkpointAt, eventually, FakeNode, outcomeOf, world } from './testing/network.ts';
import { inventedHash, signed, withVotes } from './testing/signing.ts';

const real = fakeChain();
const lunatic = forkAt(15n);
/** Its blocks above 10 come a thousand times too fast, so that it stands far above the real tip. */
const leaping = fakeChain({
  change: (height) => (height > 10n ? { time: timeAt(10n) + (height * SECOND) / 1000n } : undefined),
});

/** All were at block 10 of the real chain when the wallet last looked, and are now at block 20 of their own. */
async function returningTo(...chains: FakeChain[]) {
  const nodes = chains.map((_, index) => new FakeNode(`node${index}`, real, 10n));
  const w = world(nodes, checkpointAt(real, 5n));
  await w.latest();
  await eventually(() => expect(w.clock.sleeping.size).toBe(0));
  for (const [index, node] of nodes.entries()) node.chain = chains[index];
  w.advance(20n);
  return Object.assign(w, { nodes });
}
type World = Awaited<ReturnType<typeof returningTo>>;

const halted = (w: World) => eventually(async () => expect(await w.state()).toBe('halted'));
const sidesOf = async (w: World) =>
  (await w.light.status()).halt?.sides.map(({ node, header }) => [node, header.height]);
const evidenceAt = (node: FakeNode) => eventually(() => node.evidence[0].value);
const addresses = (validators: { address: string }[]) => validators.map(({ address }) => address);
const everyone = team('abcd').map(({ address }) => toHex(address));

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
    ['by being down', (witness) => Object.assign(witness, { gate: () => Promise.reject(new Unavailable('down', '')) })],
    [
      'by serving another chain',
      (witness) => Object.assign(witness, { chain: fakeChain({ change: () => ({ chainId: 'x' }) }) }),
    ],
  ])('%s', async (_, disturb) => {
    const w = await returningTo(real, real);
    disturb(w.nodes[1]);
    expect(await w.latest()).toMatchObject({ height: 20n, witnesses: [] });
    expect(w.bans.size).toBe(0);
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

describe('two headers that both verify halt the chain', () => {
  test.each([
    ['the primary', [lunatic, real]],
    ['a witness', [real, lunatic]],
    ['one node against four', [real, real, real, real, lunatic]],
  ])('when the fork comes from %s', async (_, chains) => {
    const w = await returningTo(...chains);
    expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
    expect(w.bans.size).toBe(0);
    expect((await w.light.status()).tip?.height).toBe(10n);
  });

  test('across restarts, with both headers, for every use', async () => {
    const w = await returningTo(lunatic, real);
    await outcomeOf(w.latest());
    expect(w.onHalt).toHaveBeenCalledOnce();
    w.restart();
    expect((await w.light.status()).halt?.sides).toMatchObject([
      { node: w.nodes[0].url, header: lunatic.header(20n) },
      { node: w.nodes[1].url, header: real.header(20n) },
    ]);
    for (const use of [() => w.latest(w.nodes[1]), () => w.at(10n), () => w.light.renew()]) {
      expect(await outcomeOf(use)).toBe('Fault chain-halted');
    }
  });

  test('until a block from after the fork is pinned', async () => {
    const w = await returningTo(lunatic, real);
    await outcomeOf(w.latest());
    expect(await outcomeOf(w.light.pin(checkpointAt(real, 19n)))).toBe('Fault checkpoint-before-fork');
    await w.light.pin(checkpointAt(real, 20n));
    w.restart();
    expect(await w.latest(w.nodes[1])).toMatchObject({ height: 20n, root: { kind: 'pinned', height: 20n } });
    expect(await outcomeOf(w.latest(w.nodes[0]))).toBe('Unavailable root-mismatch');
  });

  test("when the witness's answer comes late", async () => {
    const w = await returningTo(lunatic, real);
    const release = w.nodes[1].hold();
    const verified = w.latest();
    await w.clock.endSleep(WITNESS_WAIT);
    await verified;
    release();
    await halted(w);
  });

  test('and stop work that was already under way', async () => {
    const w = await returningTo(lunatic, real);
    const releaseWitness = w.nodes[1].hold();
    const verified = w.latest();
    await w.clock.endSleep(WITNESS_WAIT);
    await verified;
    const releasePrimary = w.nodes[0].hold(/commit 18|blockchain/);
    w.bans.set(w.nodes[1].url, 'removed');
    const underWay = Promise.all([outcomeOf(w.at(19n)), outcomeOf(w.light.renew())]);
    await eventually(() => expect(w.nodes[0].calls).toEqual(expect.arrayContaining(['commit 18', 'blockchain 19 19'])));
    releaseWitness();
    await halted(w);
    releasePrimary();
    expect(await underWay).toEqual(['Fault chain-halted', 'Fault chain-halted']);
  });

  test('when a lagging witness catches up', async () => {
    const w = await returningTo(lunatic, real);
    w.nodes[1].tip = 12n;
    await w.latest();
    await w.clock.endSleep(2n * SECOND);
    await eventually(() => expect(w.clock.sleeping.size).toBe(1));
    w.nodes[1].tip = 25n;
    await w.clock.endSleep(8n * SECOND);
    await halted(w);
  });

  test('when the forged header is above every honest tip', async () => {
    const w = await returningTo(leaping, real);
    w.nodes[0].tip = 200n;
    expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
    expect(await sidesOf(w)).toEqual([
      [w.nodes[0].url, 200n],
      [w.nodes[1].url, 20n],
    ]);
  });

  const usurped = fakeChain({ validatorsAt: (height) => team(height > 15n ? 'z' : 'abcd') });
  test.each([
    { name: 'at the same height', fork: lunatic, forged: 20n, honest: 20n },
    { name: 'at the next height', fork: lunatic, forged: 20n, honest: 21n },
    { name: 'lower down', fork: leaping, forged: 200n, honest: 20n },
    { name: 'that the forged validators did not sign', fork: usurped, forged: 20n, honest: 40n },
  ])('when the fork was kept unwitnessed, and an honest node later has a block $name', async (row) => {
    const w = await returningTo(row.fork, real);
    const [liar, honest] = w.nodes;
    liar.tip = row.forged;
    honest.gate = () => Promise.reject(new Unavailable('down', ''));
    await w.latest();
    w.restart();
    honest.gate = () => undefined;
    w.advance(row.honest, [honest]);
    liar.hold(/status|blockchain/);
    expect(await outcomeOf(w.latest(honest))).toBe('Fault chain-halted');
    expect(w.bans.size).toBe(0);
    expect((await evidenceAt(honest)).CommonHeight).toBe('10');
  });

  test('without waiting for another dispute', async () => {
    const w = await returningTo(real, lunatic, lunatic);
    w.nodes[1].hold(/commit/);
    expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
  });

  test('even when the halt cannot be written', async () => {
    const w = await returningTo(lunatic, real);
    w.storage.save = () => Promise.reject(new Error('disk full'));
    expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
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

describe('each side gets evidence against the other', () => {
  const equivocal = fakeChain({
    change: (height) => (height === 20n ? { dataHash: inventedHash('other') } : undefined),
  });

  test('of a lunatic fork, weighed at the common block and without unchecked votes', async () => {
    const w = await returningTo(lunatic, real);
    w.nodes[0].tamper = (block) => withVotes(block, (vote, index) => (index ? vote : { ...vote, flag: 3 }));
    await outcomeOf(w.latest());
    const [atLiar, atHonest] = await Promise.all(w.nodes.map(evidenceAt));
    expect(atLiar.ConflictingBlock.signed_header.header.app_hash).toBe(toHex(real.header(20n).appHash));
    expect(atHonest.ConflictingBlock.signed_header.header.app_hash).toBe(toHex(lunatic.header(20n).appHash));
    expect(atHonest.ConflictingBlock.signed_header.commit.signatures[0]).toMatchObject({ block_id_flag: 1 });
    expect(atHonest).toMatchObject({ CommonHeight: '10', Timestamp: formatTime(timeAt(10n)), TotalVotingPower: '40' });
    expect(addresses(atHonest.ByzantineValidators)).toEqual(everyone.slice(1).sort());
    await eventually(async () =>
      expect((await w.light.status()).halt?.sides).toMatchObject([{ evidence: 'accepted' }, { evidence: 'accepted' }]),
    );
  });

  test('of a fork that bisection reached, weighed at the last block that both have', async () => {
    const validatorsAt = (height: bigint) => team(height <= 12n ? 'abcd' : 'efgh');
    const w = await returningTo(forkAt(18n, { validatorsAt }), fakeChain({ validatorsAt }));
    await outcomeOf(w.latest());
    expect(await evidenceAt(w.nodes[1])).toMatchObject({
      CommonHeight: '15',
      ConflictingBlock: { signed_header: { header: { height: '20' } } },
    });
  });

  test('of an equivocation, against those who signed both', async () => {
    const w = await returningTo(equivocal, real);
    w.nodes[1].tamper = (block) => withVotes(block, (vote, index) => (index ? vote : { ...vote, flag: 3 }));
    await outcomeOf(w.latest());
    const evidence = await evidenceAt(w.nodes[1]);
    expect(evidence).toMatchObject({ CommonHeight: '20', Timestamp: formatTime(timeAt(20n)) });
    expect(addresses(evidence.ByzantineValidators)).toEqual(everyone.slice(1).sort());
  });

  test('but none of amnesia, which accuses nobody', async () => {
    const w = await returningTo(equivocal, real);
    w.nodes[0].tamper = (block) => signed({ ...block, commit: { ...block.commit, round: 1 } });
    const save = vi.spyOn(w.storage, 'save');
    expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
    // The halt, and then what came of the evidence on each side.
    await eventually(() => expect(save).toHaveBeenCalledTimes(3));
    expect(w.nodes.flatMap(({ evidence }) => evidence)).toEqual([]);
  });

  test('and a refusal is recorded after two more attempts', async () => {
    const w = await returningTo(lunatic, real);
    w.nodes[0].gate = (call) => call === 'broadcast_evidence' && Promise.reject(new Unavailable('rpc-error', ''));
    await outcomeOf(w.latest());
    await w.clock.endSleep(3n * SECOND);
    await w.clock.endSleep(10n * SECOND);
    await eventually(async () => expect((await w.light.status()).halt?.sides[0].evidence).toBe('refused'));
  });
});
