import type { Layout } from '../chains/price-table.ts';
import { Fault } from '../fault.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from '../state/chain-state.ts';
import { bigEndian, decodeFound, keyOf } from '../state/stored.ts';
import { SECOND } from '../time.ts';
import { DOLLAR, DOLLAR_DECIMALS } from './value.ts';

// The layouts are those of Band's x/feeds (v3) and of dYdX's x/prices and x/marketmap (v9).

export interface Quote {
  ticker: string;
  usd: bigint;
  /** When it was agreed. dYdX does not record that. */
  time?: bigint;
}

export const BandPrice = p.message('band.feeds.v1beta1.Price', {
  status: p.field(1, p.int32),
  signalId: p.field(2, p.string),
  price: p.field(3, p.uint64),
  timestamp: p.field(4, p.int64),
});
const BAND_AVAILABLE = 3;
const BAND_DECIMALS = 9;

const MarketId = p.message('google.protobuf.UInt64Value', { value: p.field(1, p.uint64) });
const MarketPrice = p.message('dydxprotocol.prices.MarketPrice', {
  id: p.field(1, p.uint32),
  /** A sint32, which writes -n as 2n - 1. */
  exponent: p.field(2, p.uint64),
  price: p.field(3, p.uint64),
});
const Ticker = p.message('slinky.marketmap.v1.Ticker', {
  decimals: p.field(2, p.uint64),
  enabled: p.field(14, p.bool),
});
const Market = p.message('slinky.marketmap.v1.Market', { ticker: p.field(1, Ticker) });

/** `readQuotes` confirms each by a dollar's price, at every reading. */
const layoutOf = (name: string): ModuleLayout => ({ name, store: name, versions: [1, 1], confirm: async () => true });
const [FEEDS, PRICES, MARKET_MAP] = [layoutOf('feeds'), layoutOf('prices'), layoutOf('marketmap')];

const scaled = (price: bigint, decimals: bigint): bigint => (price * DOLLAR) / 10n ** decimals;

async function readBand(state: ChainState, ticker: string): Promise<Quote | undefined> {
  const signalId = `CS:${ticker}-USD`;
  const found = decodeFound(BandPrice, await state.module(FEEDS).get(keyOf(0x11, signalId)));
  if (found?.status !== BAND_AVAILABLE || found.signalId !== signalId) return undefined;
  return { ticker, usd: scaled(found.price, BigInt(BAND_DECIMALS)), time: found.timestamp * SECOND };
}

async function readDydx(state: ChainState, ticker: string): Promise<Quote | undefined> {
  const [pair, prices] = [`${ticker}/USD`, state.module(PRICES)];
  const [storedId, storedMarket] = await Promise.all([
    prices.get(keyOf('CurrencyPairID:', pair)),
    state.module(MARKET_MAP).get(keyOf(0x02, pair)),
  ]);
  const [id, market] = [decodeFound(MarketId, storedId)?.value, decodeFound(Market, storedMarket)?.ticker];
  if (id === undefined || !market?.enabled || market.decimals > DOLLAR_DECIMALS) return undefined;
  const found = decodeFound(MarketPrice, await prices.get(keyOf('Price:', bigEndian(id).subarray(4))));
  if (!found || BigInt(found.id) !== id || found.exponent !== 2n * market.decimals - 1n) return undefined;
  return { ticker, usd: scaled(found.price, market.decimals) };
}

const STABLECOINS = ['USDC', 'USDT'];
const isNearDollar = ({ usd }: Quote): boolean => usd >= (DOLLAR * 97n) / 100n && usd <= (DOLLAR * 103n) / 100n;

/** The prices that a source has of `tickers`. It is used only while a dollar reads as one, which confirms layout and scale. */
export async function readQuotes(state: ChainState, layout: Layout, tickers: readonly string[]): Promise<Quote[]> {
  const read = layout === 'band' ? readBand : readDydx;
  const found = await Promise.all([...new Set([...STABLECOINS, ...tickers])].map((ticker) => read(state, ticker)));
  const quotes = found.flatMap((quote) => (quote?.usd ? [quote] : []));
  if (quotes.some((quote) => STABLECOINS.includes(quote.ticker) && isNearDollar(quote))) return quotes;
  throw new Fault('not-provable', 'This chain’s prices are not used: neither USDC nor USDT reads as a dollar there.');
}
