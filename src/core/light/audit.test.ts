import { describe, expect, test } from 'vitest';
import { Lie, Unavailable } from '../fault.ts';
import { MINUTE, SECOND } from '../time.ts';
import { MAX_WITNESSES } from './limits.ts';
import { fakeChain, team } from './testing/chain.ts';
import { eventually, outcomeOf } from './testing/network.ts';
import { lunatic, real, returningTo, type World } from './testing/returning.ts';

const halted = (w: World) => eventually(async () => expect(await w.state()).toBe('halted'));
const settled = () => new Promise(setImmediate);

describe('a witness that was silent', () => {
  test.each([
    { chain: lunatic, state: 'halted' },
    { chain: real, state: 'active' },
  ])('is asked until it answers, and then no more: $state', async ({ chain, state }) => {
    const w = await returningTo(chain, real);
    const bringBack = w.nodes[1].takeDown();
    await w.latest();
    for (const delay of [2n * SECOND, 8n * SECOND, 20n * SECOND, MINUTE]) await w.clock.endSleep(delay);
    await eventually(() => expect(w.clock.sleeping.size).toBe(1));
    bringBack();
    await w.clock.endSleep(MINUTE);
    await eventually(async () =>
      expect([await w.state(), w.nodes[1].calls]).toEqual([state, expect.arrayContaining(['blockchain 20 20'])]),
    );
    await settled();
    expect([w.bans.size, [...w.clock.sleeping].some(({ duration }) => duration === MINUTE)]).toEqual([0, false]);
  });

  test('is not chased once another has confirmed', async () => {
    const w = await returningTo(real, real, real);
    w.nodes[2].takeDown();
    await w.latest();
    await settled();
    expect(w.clock.sleeping.size).toBe(0);
  });

  test('is asked again if it could not yet prove its conflict', async () => {
    const w = await returningTo(lunatic, real);
    w.nodes[1].gate = (call) => call.startsWith('commit') && Promise.reject(new Unavailable('timeout', ''));
    await w.latest();
    w.nodes[1].gate = () => undefined;
    await w.clock.endSleep(2n * SECOND);
    await halted(w);
  });
});

test('a fork that two nodes served for a while is found after a restart, though they have left it', async () => {
  const w = await returningTo(lunatic, lunatic, real);
  const bringBack = w.nodes[2].takeDown();
  expect((await w.latest()).witnesses).toHaveLength(1);
  w.restart();
  bringBack();
  for (const node of w.nodes) node.chain = real;
  w.advance(30n);
  await outcomeOf(w.latest());
  await halted(w);
});

test('a witness that had pruned a kept header is asked about it once it has it again', async () => {
  const w = await returningTo(lunatic, real);
  const bringBack = w.nodes[1].takeDown();
  await w.latest();
  bringBack();
  w.nodes[0].chain = real;
  w.nodes[1].earliest = 25n;
  w.advance(30n);
  await w.latest();
  await settled();
  expect(await w.state()).toBe('active');
  w.nodes[1].earliest = 1n;
  w.advance(31n);
  await outcomeOf(w.latest());
  await halted(w);
});

test('a node that is not among the witnesses is asked too', async () => {
  const w = await returningTo(...Array(1 + MAX_WITNESSES).fill(lunatic), real);
  w.restart();
  await w.latest();
  await halted(w);
});

test('a fork is traced from where the histories part, whoever confirmed its earlier blocks', async () => {
  const usurped = fakeChain({ validatorsAt: (height) => team(height > 15n ? 'z' : 'abcd') });
  const w = await returningTo(usurped, usurped, real);
  const bringBack = w.nodes[2].takeDown();
  await w.latest();
  w.advance(25n);
  await w.latest();
  bringBack();
  w.advance(40n);
  expect([await outcomeOf(w.latest(w.nodes[2])), w.bans.size]).toEqual(['Fault chain-halted', 0]);
});

describe('a failed check against a kept header', () => {
  const lie = new Lie('proof-wrong-root', 'No.');

  test.each([
    { name: 'has that header', chain: real, outcome: 'Lie proof-wrong-root' },
    { name: 'has another that verifies', chain: lunatic, outcome: 'Fault chain-halted' },
    { name: 'will not say', chain: real, down: true, outcome: 'Unavailable unreachable' },
  ])('by a node that $name is $outcome', async ({ chain, down, outcome }) => {
    const w = await returningTo(chain, real);
    const bringBack = w.nodes[1].takeDown();
    const header = await w.latest();
    if (!down) bringBack();
    expect(await outcomeOf(w.light.blame(w.nodes[1].rpc, header, lie))).toBe(outcome);
  });

  test('from under an earlier root neither bans nor halts', async () => {
    const w = await returningTo(lunatic, real);
    const bringBack = w.nodes[1].takeDown();
    const header = await w.latest();
    bringBack();
    w.bans.set(w.nodes[0].url, 'removed');
    await w.light.renew();
    const outcomes = w.nodes.map(({ rpc }) => outcomeOf(w.light.blame(rpc, header, lie)));
    expect([...(await Promise.all(outcomes)), await w.state()]).toEqual([
      'Lie proof-wrong-root',
      'Unavailable root-mismatch',
      'active',
    ]);
  });
});
