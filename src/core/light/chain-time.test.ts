import { describe, expect, test } from 'vitest';
import { MINUTE, SECOND } from '../time.ts';
import { fakeChain, team, timeAt } from './testing/chain.ts';
import { checkpointAt, FakeNode, outcomeOf, world } from './testing/network.ts';
import { real, returningTo, type World } from './testing/returning.ts';

const offsetOf = (w: World) => w.light.timing().clockOffset;

async function wrongBy(error: bigint, chains = [real, real, real]) {
  const w = await returningTo(...chains);
  w.clock.time += error;
  return w;
}

describe('a slow clock', () => {
  test('is allowed for up to ten minutes, and no longer once it is set right', async () => {
    const w = await wrongBy(-10n * MINUTE);
    expect([(await w.latest()).height, offsetOf(w)]).toEqual([20n, 10n * MINUTE - SECOND]);
    w.advance(21n);
    expect([(await w.latest()).height, offsetOf(w)]).toEqual([21n, 0n]);
  });

  test('does not stop a first root', async () => {
    const nodes = ['a', 'b', 'c'].map((name) => new FakeNode(name, real, 20n));
    for (const w of [world(nodes), world(nodes, checkpointAt(real, 5n))]) {
      w.clock.time -= 9n * MINUTE;
      expect((await w.latest()).height).toBe(20n);
    }
  });

  const invented = fakeChain({ validatorsAt: () => team('z') });
  test.each([
    ['by eleven minutes', -11n * MINUTE, [real, real, real]],
    ['with two operators', -MINUTE, [real, real]],
    ['where the third operator’s header does not verify', -MINUTE, [real, real, invented]],
  ])('is not allowed for %s', async (_, error, chains) => {
    const w = await wrongBy(error, chains);
    expect([await outcomeOf(w.latest()), offsetOf(w)]).toEqual(['Unavailable clock-behind', 0n]);
  });

  test('is not believed of one node whose validators dated a block ahead', async () => {
    const ahead = fakeChain({ change: (at) => (at > 15n ? { time: timeAt(at) + 5n * MINUTE } : undefined) });
    const w = await wrongBy(0n, [ahead, real, real, real]);
    expect([await outcomeOf(w.latest()), offsetOf(w)]).toEqual(['Unavailable clock-behind', 0n]);
  });
});

describe('a fast clock', () => {
  test('is allowed for once the chain is seen to move', async () => {
    const w = await wrongBy(10n * MINUTE);
    const verified = w.latest();
    const ended = w.clock.endSleep(SECOND);
    const sleep = w.clock.sleep.bind(w.clock);
    w.clock.sleep = (duration, signal) => {
      if (duration === SECOND) for (const node of w.nodes) node.tip = 21n;
      return sleep(duration, signal);
    };
    await ended;
    expect([(await verified).height, offsetOf(w)]).toEqual([20n, -10n * MINUTE - SECOND]);
  });

  test('is not taken for the cause when the chain has stopped', async () => {
    const w = await wrongBy(8n * MINUTE);
    const outcome = outcomeOf(w.latest());
    for (const seconds of [1n, 2n, 4n, 8n]) await w.clock.endSleep(seconds * SECOND);
    expect([await outcome, offsetOf(w)]).toEqual(['Unavailable stale-header', 0n]);
    // The next node is refused without another wait.
    expect(await outcomeOf(w.latest(w.nodes[1]))).toBe('Unavailable stale-header');
  });

  test('cannot be feigned by three operators who replay the chain, beside one who does not', async () => {
    const w = await returningTo(real, real, real, real);
    w.advance(400n, [w.nodes[3]]);
    expect([await outcomeOf(w.latest()), offsetOf(w)]).toEqual(['Unavailable stale-header', 0n]);
  });
});
