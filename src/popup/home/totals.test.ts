import fc from 'fast-check';
import { expect, test } from 'vitest';
import { needsOf } from './needs.ts';
import { addUp, coverageOf, matches, PARTS, weakestOf } from './totals.ts';

const proven = (time = 100n, root = 'pinned') => ({ kind: 'proven', time, root: { kind: root } });
const token = (key, symbol = 'ATOM') => ({ key, symbol, decimals: 6, listed: true });
const holder = (positions, more = {}) => ({ account: { id: 'a' }, positions, bases: [proven()], gaps: [], ...more });
const chain = (id, tokens, ...holders) => ({
  id,
  name: `The ${id}`,
  holdings: { tokens, holders, mainDenom: Object.keys(tokens)[0] },
});

const ATOM = token('hub uatom');
const hub = chain('hub', { uatom: ATOM }, holder([{ denom: 'uatom', available: 1n, staked: 20n, rewards: 300n }]));
const dex = chain(
  'dex',
  { uosmo: token('dex uosmo', 'OSMO'), 'ibc/27': ATOM, fake: token('dex fake') },
  holder([
    { denom: 'fake', available: 9n },
    { denom: 'ibc/27', available: 4000n },
    { denom: 'uosmo', unstaking: 7n },
  ]),
);

test('holdings add up by origin and never by symbol, with the chains’ own tokens first', () => {
  expect(addUp([hub, dex]).map(({ key, total }) => [key, total])).toEqual([
    ['hub uatom', 4321n],
    ['dex uosmo', 7n],
    ['dex fake', 9n],
  ]);
});

test('no unit is lost or counted twice', () => {
  const amount = fc.bigInt(0n, 2n ** 256n);
  const position = fc.record({
    denom: fc.constantFrom('x', 'y'),
    ...Object.fromEntries(PARTS.map((p) => [p, amount])),
  });
  const held = fc.array(fc.array(fc.uniqueArray(position, { selector: ({ denom }) => denom })), { maxLength: 4 });
  fc.assert(
    fc.property(held, (chains) => {
      const named = chains.map((holders, at) =>
        chain(`${at}`, { x: ATOM, y: token(`${at} y`) }, ...holders.map((each) => holder(each))),
      );
      const all = chains.flat(2).flatMap((each) => PARTS.map((part) => each[part]));
      expect(addUp(named).reduce((sum, { total }) => sum + total, 0n)).toBe(all.reduce((a, b) => a + b, 0n));
    }),
  );
});

test('a sum stands no higher than its weakest reading, and is as old as its oldest', () => {
  expect(weakestOf([proven(5n), proven(9n, 'few')])).toMatchObject({ root: { kind: 'few' }, time: 5n });
  expect(weakestOf([proven(9n, 'few'), { kind: 'reported', time: 10n }])).toMatchObject({ kind: 'reported', time: 9n });
  expect(weakestOf([])).toBeUndefined();
});

test('a total is partial while a chain, its stakes or a part of them is missing', () => {
  const lacking = (gap) => chain('odd', {}, holder([], { gaps: [gap] }));
  expect(coverageOf([hub, dex, chain('no-address', {})])).toMatchObject({ partial: false, unread: [] });
  expect(coverageOf([hub, { id: 'dead' }])).toMatchObject({ partial: true, unread: [{ id: 'dead' }] });
  expect(coverageOf([hub, lacking('stakes')])).toMatchObject({ partial: true, unread: [{ id: 'odd' }] });
  expect(coverageOf([hub, lacking('rewards')])).toMatchObject({ partial: true, unread: [] });
});

test.each([
  [' Atom ', 2],
  ['atom the hub', 1],
  ['IBC/27', 1],
  ['(', 0],
])('a search for "%s" finds %i', (search, count) => {
  expect(addUp([hub, dex]).filter((sum) => matches(sum, search))).toHaveLength(count);
});

test('what needs the user is said once, and only while it does', () => {
  const needs = (claim, noticedAt) => ({
    denom: 'uatom',
    claim,
    jailed: [{ address: 'valoper' }],
    votes: [60n, 40n, 55n].map((endsAt) => ({ id: endsAt, endsAt })),
    ended: [{ amount: 5n, noticedAt }],
  });
  const earning = (rewards, ...rest) => holder([{ denom: 'uatom', rewards }], { needs: needs(...rest) });
  const chains = [chain('hub', { uatom: ATOM }, earning(900n, true, 10n), earning(1n, false, 20n))];
  expect(needsOf(chains, 50n, 0n)).toMatchObject({
    jailed: [{ address: 'valoper' }],
    votes: [{ id: 55n }, { id: 60n }],
    rewards: [{ rewards: 900n }],
    ended: [{ amount: 10n, noticedAt: 20n }],
  });
  expect(needsOf(chains, 50n, 10n).ended).toMatchObject([{ amount: 5n }]);
  expect(needsOf(chains, 50n, 20n).ended).toEqual([]);
});
