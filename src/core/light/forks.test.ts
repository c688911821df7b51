import { describe, expect, test, vi } from 'vitest';
import { Unavailable } from '../fault.ts';
import { DAY, SECOND } from '../time.ts';
import { WITNESS_WAIT } from './limits.ts';
import { fakeChain, team, timeAt } from './testing/chain.ts';
import { checkpointAt, eventually, outcomeOf } from './testing/network.ts';
import { evidenceAt, lunatic, real, returningTo, type World } from './testing/returning.ts';
import { withVotes } from './testing/signing.ts';

/** Its blocks above 10 come a thousand times too fast, so that it stands far above the real tip. */
const leaping = fakeChain({
  change: (height) => (height > 10n ? { time: timeAt(10n) + (height * SECOND) / 1000n } : undefined),
});

const halted = (w: World) => eventually(async () => expect(await w.state()).toBe('halted'));
const sidesOf = async (w: World) =>
  (await w.light.status()).halt?.sides.map(({ node, header }) => [node, header.height]);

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
    honest.gate = () => Promise.reject(new Unavailable('rpc-error', ''));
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

  test('though another witness’s dispute fails first', async () => {
    const w = await returningTo(real, lunatic, lunatic);
    w.nodes[1].tamper = (block) => withVotes(block, (vote) => ({ ...vote, time: 0n }));
    const release = w.nodes[2].hold(/commit/);
    const outcome = outcomeOf(w.latest());
    await eventually(() => expect([...w.bans.values()]).toEqual(['bad-signature']));
    await new Promise(setImmediate);
    release();
    expect(await outcome).toBe('Fault chain-halted');
  });

  test('once, and the first pair is the one that is kept', async () => {
    const w = await returningTo(real, lunatic, lunatic);
    const release = w.nodes[2].hold(/commit/);
    await outcomeOf(w.latest());
    // Signatures are then checked without another thread, so the second dispute ends within one turn.
    const withoutWebCrypto = vi.spyOn(crypto.subtle, 'importKey').mockRejectedValue(new Error('not supported'));
    release();
    await new Promise(setImmediate);
    withoutWebCrypto.mockRestore();
    expect(await sidesOf(w)).toEqual([0, 1].map((index) => [w.nodes[index].url, 20n]));
    expect(w.onHalt).toHaveBeenCalledOnce();
  });

  test('and the unbonding time that was proven before is not carried over', async () => {
    const w = await returningTo(lunatic, real);
    await w.light.setUnbondingTime(21n * DAY);
    await w.light.pin(checkpointAt(real, 10n));
    expect((await w.light.status()).unbondingTime).toBe(21n * DAY);
    await outcomeOf(w.latest());
    await w.light.pin(checkpointAt(real, 20n));
    expect(await w.light.status()).toMatchObject({ state: 'active', unbondingTime: undefined });
  });

  test('even when the halt cannot be written', async () => {
    const w = await returningTo(lunatic, real);
    w.storage.save = () => Promise.reject(new Error('disk full'));
    expect(await outcomeOf(w.latest())).toBe('Fault chain-halted');
  });
});
