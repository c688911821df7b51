import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInChains } from '../chains/built-in.ts';
import { PRICED_TOKENS, SOURCES } from '../chains/price-table.ts';
import { DAY, MINUTE } from '../time.ts';
import { judge, needsEarlier } from './judge.ts';
import { DOLLAR, formatDollars, formatPrice, worthOf } from './value.ts';

const NOW = 20_000n * DAY;
const ago = (minutes: number) => NOW - BigInt(minutes) * MINUTE;
/** A source that was read `read` minutes ago, with a price that it stamped `stamped` minutes ago. */
const source = (usd?: bigint, { read = 0, stamped = undefined } = {}) => ({
  time: ago(read),
  quotes: usd ? [{ ticker: 'ATOM', usd, time: stamped === undefined ? undefined : ago(stamped) }] : [],
});
const band = (usd: bigint, stamped = 0) => source(usd, { stamped });
const earlier = (usd?: bigint, read = 30) => source(usd, { read });

test.each([
  ['both agree', { band: band(100n), dydx: source(105n) }, { usd: 100n, source: 'band', time: NOW, confirmed: true }],
  ['dYdX is over 5% higher', { band: band(100n), dydx: source(106n) }, { why: 'disagree', band: 100n, dydx: 106n }],
  ['Band is over 5% higher', { band: band(106n), dydx: source(100n) }, { why: 'disagree', band: 106n, dydx: 100n }],
  ['Band alone', { band: band(100n, 10) }, { usd: 100n, source: 'band', time: ago(10), confirmed: false }],
  ['Band is old', { band: band(100n, 11), dydx: source() }, { why: 'stale', time: ago(11) }],
  [
    'Band is dated after its own block',
    { band: source(100n, { read: 11, stamped: -60 }) },
    { why: 'stale', time: ago(11) },
  ],
  [
    'an old reading of dYdX neither confirms nor contradicts',
    { band: band(100n), dydx: source(200n, { read: 11 }) },
    { usd: 100n, source: 'band', time: NOW, confirmed: false },
  ],
  [
    'Band is old, and dYdX has moved',
    { band: band(100n, 11), dydx: source(120n), earlier: earlier(119n) },
    { usd: 120n, source: 'dydx', time: ago(30), confirmed: false },
  ],
  [
    'Band is old, and dYdX has not moved',
    { band: band(100n, 11), dydx: source(120n), earlier: earlier(120n) },
    { why: 'stale', time: ago(11) },
  ],
  ['dYdX alone, with no earlier reading', { dydx: source(120n) }, { why: 'undated' }],
  ['dYdX alone, which may have moved long ago', { dydx: source(120n), earlier: earlier(119n, 61) }, { why: 'undated' }],
  [
    'dYdX alone, in an old reading',
    { dydx: source(120n, { read: 11 }), earlier: earlier(119n) },
    { why: 'stale', time: ago(11) },
  ],
  ['neither has it', { band: source(), dydx: source() }, { why: 'unquoted' }],
  ['one is unread, and the other lacks it', { dydx: source() }, { why: 'unread' }],
])('%s', (_, evidence, price) => {
  expect(judge('ATOM', evidence, NOW)).toEqual(price);
});

test('an earlier block is read only for a price that dYdX alone could give', () => {
  expect(needsEarlier('ATOM', { band: band(100n), dydx: source(100n) }, NOW)).toBe(false);
  expect(needsEarlier('ATOM', { band: band(100n, 11), dydx: source() }, NOW)).toBe(false);
  expect(needsEarlier('ATOM', { band: band(100n, 11), dydx: source(100n) }, NOW)).toBe(true);
});

test('each priced token is its own chain’s, with the decimals and the symbol that the built-in list gives it', () => {
  const byId = (id: string) => builtInChains().find((chain) => chain.id === id);
  for (const { chainId, denom, decimals, ticker } of PRICED_TOKENS) {
    const listed = byId(chainId)?.assets.find((asset) => asset.denom === denom);
    expect(listed, ticker).toEqual({ denom, decimals, symbol: ticker === 'USDC' ? 'USDC.n' : ticker });
  }
  expect(SOURCES.map(({ chainId }) => byId(chainId)?.name)).toEqual(['Band Protocol', 'dYdX Protocol']);
});

test('dollars are rounded down, and never to nothing', () => {
  expect(formatDollars(worthOf(12_345_678_999n, { usd: DOLLAR, decimals: 6 }))).toBe('$12\u202f345.67');
  expect([0n, 1n, DOLLAR / 20n].map(formatDollars)).toEqual(['$0.00', '<$0.01', '$0.05']);
  expect([(DOLLAR * 5n) / 2n, 7n * 10n ** 9n].map(formatPrice)).toEqual(['$2.50', '$0.000000007']);
  fc.assert(
    fc.property(fc.bigInt(DOLLAR / 100n, 2n ** 300n), (usd) => {
      expect(BigInt(formatDollars(usd).replace(/\D/g, ''))).toBe(usd / 10n ** 16n);
    }),
  );
});
