import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../time.ts';
import { fakeChain, forkAt } from './testing/chain.ts';
import { checkpointAt, nodesOn, outcomeOf, world } from './testing/network.ts';

const real = fakeChain();

async function following(unbondingTime: bigint) {
  const w = world(nodesOn(real), checkpointAt(real, 18n));
  await w.latest();
  await outcomeOf(w.light.setUnbondingTime(unbondingTime, 'root'));
  return w;
}

test.each([
  { name: '36 hours is followed', to: 36n * HOUR, outcome: 'passed', drops: 0 },
  {
    name: 'minutes ends the root, since a fork may state it',
    to: 5n * MINUTE,
    outcome: 'Fault trust-lapsed',
    drops: 1,
  },
])('an unbonding time that falls from weeks to $name', async ({ to, outcome, drops }) => {
  const w = await following(21n * DAY);
  expect([await outcomeOf(w.light.setUnbondingTime(to)), w.onHalt.mock.calls.length]).toEqual([outcome, drops]);
  w.restart();
  expect(await outcomeOf(w.latest())).toBe(outcome);

  // If it is true, the next root's own state says so.
  await w.light.renew();
  await w.light.setUnbondingTime(to, 'root');
  await w.light.setUnbondingTime(to);
  expect(await w.light.status()).toMatchObject({ state: 'active', unbondingTime: to });
});

test('an unbonding time of a second does not bar every later root', async () => {
  const w = await following(SECOND);
  expect(await w.state()).toBe('lapsed');
  await w.light.pin(checkpointAt(real, 19n));
  expect(await outcomeOf(w.latest())).toBe('passed');
});

test.each([
  { name: 'minutes drops its figures, once, since a forged root may state it', unbonding: 5n * MINUTE, drops: 1 },
  { name: 'weeks keeps its figures', unbonding: 21n * DAY, drops: 0 },
])('a root that lapses under an unbonding time of $name', async ({ unbonding, drops }) => {
  const w = await following(unbonding);
  w.clock.time += unbonding;
  for (const _ of [1, 2]) expect(await outcomeOf(w.latest())).toBe('Fault trust-lapsed');
  expect(w.onHalt).toHaveBeenCalledTimes(drops);
});

test.each([
  { name: 'is unproven, halts nothing', proven: false, outcome: 'Unavailable root-mismatch' },
  { name: 'covers them, halts the chain', proven: true, outcome: 'Fault chain-halted' },
])('a fork by the validators of a header below the root, while the period $name', async ({ proven, outcome }) => {
  const nodes = nodesOn(real);
  const w = world(nodes, checkpointAt(real, 18n));
  await w.at(5n);
  if (proven) await w.light.setUnbondingTime(21n * DAY);
  nodes[0].chain = forkAt(10n);
  w.advance(19n);
  nodes[0].tip = 18n;
  expect(await outcomeOf(w.latest())).toBe(outcome);
});
