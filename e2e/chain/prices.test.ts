import { expect, onTestFinished, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import { setPrices } from '../../devnet/prices.ts';
import { readQuotes } from '../../src/core/prices/sources.ts';
import { SECOND } from '../../src/core/time.ts';
import { devnet } from '../support/devnet.ts';
import { banFor } from '../support/lied-to.ts';

test('both layouts are proven from the local chain’s records, to the last digit', async () => {
  await setPrices(devnet, { BOTH: { band: '1234.000000001', dydx: '0.000000007', age: 90 }, ONE: { band: '3' } });
  const client = clientOf(devnet);
  onTestFinished(() => client.light.close());
  const tickers = ['BOTH', 'ONE', 'NEVER'];
  const { value, basis } = await client.read((state) =>
    Promise.all([readQuotes(state, 'band', tickers), readQuotes(state, 'dydx', tickers), state.exactTime()]),
  );
  const [band, dydx, time] = value;
  const blockTime = time - (time % SECOND);
  expect(basis.kind).toBe('proven');
  expect(band.slice(2)).toEqual([
    { ticker: 'BOTH', usd: 1234_000000001_000000000n, time: blockTime - 90n * SECOND },
    { ticker: 'ONE', usd: 3n * 10n ** 18n, time: blockTime },
  ]);
  expect(dydx.slice(2)).toEqual([{ ticker: 'BOTH', usd: 7_000000000n }]);
});

test('a node that alters a price is banned', async () => {
  expect(await banFor(devnet, 'false-price', (state) => readQuotes(state, 'band', ['SXT']))).toBe('proof-wrong-root');
});
