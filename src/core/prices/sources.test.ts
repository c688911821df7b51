import { expect, test } from 'vitest';
import { fromHex } from '../bytes.ts';
import { keyOf } from '../state/stored.ts';
import { entry, readerOf, SDK, storesOf } from '../state/testing/stores.ts';
import { BandPrice, readQuotes } from './sources.ts';
import { DOLLAR } from './value.ts';

const VERSIONS = { ...SDK['0.53'], feeds: 1, prices: 1, marketmap: 1 };

const feed = (ticker: string, price: bigint, other = {}) => {
  const signalId = `CS:${ticker}-USD`;
  return entry(keyOf(0x11, signalId), BandPrice.encode({ status: 3, signalId, price, timestamp: 5n, ...other }));
};
const readBand = (feeds: ReturnType<typeof feed>[], versions = VERSIONS) =>
  readerOf(storesOf(versions, { feeds }))((state) => readQuotes(state, 'band', ['ATOM']));
const USDC = feed('USDC', 999_000_000n);

test('Band gives only a price that is available, nonzero and of the signal asked for', async () => {
  expect((await readBand([USDC, feed('ATOM', 4_500_000_000n)]))[1]).toMatchObject({ usd: (DOLLAR * 9n) / 2n });
  for (const other of [{ status: 2 }, { price: 0n }, { signalId: 'CS:OSMO-USD' }]) {
    expect(await readBand([USDC, feed('ATOM', 4_500_000_000n, other)])).toMatchObject([{ ticker: 'USDC' }]);
  }
});

test('a source is refused under another scale, with no dollar, or in an unknown version', async () => {
  const noDollar = { code: 'not-provable', message: expect.stringContaining('reads as a dollar') };
  await expect(readBand([feed('USDC', 1_000_000n), feed('ATOM', 4_500_000n)])).rejects.toMatchObject(noDollar);
  await expect(readBand([feed('ATOM', 4_500_000_000n)])).rejects.toMatchObject(noDollar);
  await expect(readBand([USDC], { ...VERSIONS, feeds: 2 })).rejects.toThrow('its feeds module');
});

// USDT is market 1000000 with exponent -9, and BTC is market 0 with exponent -5, whose id is stored as no bytes at all.
const readDydx = (market: string) =>
  readerOf(
    storesOf(VERSIONS, {
      prices: [
        entry(keyOf('CurrencyPairID:USDT/USD'), fromHex('08C0843D')),
        entry(keyOf('Price:', fromHex('000F4240')), fromHex('08C0843D1011188094EBDC03')),
        entry(keyOf('CurrencyPairID:BTC/USD'), ''),
        entry(keyOf('Price:', fromHex('00000000')), fromHex('10091880F882AD16')),
      ],
      marketmap: [
        entry(keyOf(0x02, 'USDT/USD'), fromHex('0A0410097001')),
        entry(keyOf(0x02, 'BTC/USD'), fromHex(market)),
      ],
    }),
  )((state) => readQuotes(state, 'dydx', ['BTC']));

test('dYdX gives a price only while its market is enabled, and both records give one scale', async () => {
  const usdt = { ticker: 'USDT', usd: DOLLAR };
  expect(await readDydx('0A0410057001')).toEqual([usdt, { ticker: 'BTC', usd: 60_000n * DOLLAR }]);
  expect(await readDydx('0A021005')).toEqual([usdt]);
  expect(await readDydx('0A0410067001')).toEqual([usdt]);
});
