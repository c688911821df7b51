import * as v from 'valibot';
import { max } from '../../core/bigint.ts';
import { originKey } from '../../core/chains/index.ts';
import { LAYOUTS, type PriceSource } from '../../core/chains/price-table.ts';
import type { Problem } from '../../core/fault.ts';
import { type Evidence, judge, needsEarlier, type Price, type Quotes } from '../../core/prices/judge.ts';
import { type Quote, readQuotes } from '../../core/prices/sources.ts';
import type { Basis } from '../../core/proofs/index.ts';
import { FIRST_PROVABLE_HEIGHT } from '../../core/proofs/proven.ts';
import { standingOf } from '../../core/standing.ts';
import { systemClock } from '../../core/time.ts';
import { agreedClientFor } from '../chains/connections.ts';
import { findChain } from '../chains/index.ts';
import { pricePlan } from '../chains/price-chains.ts';
import { type View, viewRoute } from '../views.ts';

/** About half an hour of dYdX's. */
const LOOK_BACK_BLOCKS = 2000n;

const params = { layout: v.picklist(LAYOUTS), tickers: v.array(v.string()) };

const latest = viewRoute({
  name: 'prices',
  version: 1,
  params,
  async read({ chainId, layout, tickers }) {
    const client = await agreedClientFor(chainId);
    const { value, basis } = await client.read((state) => readQuotes(state, layout, tickers));
    return { value, basis, clockOffset: client.light.timing().clockOffset };
  },
});

const earlier = viewRoute({
  name: 'earlier-prices',
  version: 1,
  params,
  async read({ chainId, layout, tickers }) {
    const { last } = await latest.handle({ chainId, layout, tickers });
    const height = max((last?.basis.height ?? 0n) - LOOK_BACK_BLOCKS, FIRST_PROVABLE_HEIGHT);
    return (await agreedClientFor(chainId)).read((state) => readQuotes(state, layout, tickers), { height });
  },
});

export interface PriceList {
  enabled: boolean;
  /** The chains that are asked, or would be. */
  sources: (PriceSource & { name: string; basis?: Basis; problem?: Problem })[];
  /** By `tokenKey`. A token that is not here is not in the table. Empty while prices are off. */
  prices: Record<string, Price & { ticker: string; decimals: number }>;
}

/** A node's word, or a root from too few operators, gives no price. */
const provenIn = ({ last }: View<Quote[]> = {}): Quotes | undefined =>
  last && standingOf(last.basis) === 'proven' ? { quotes: last.value, time: last.basis.time } : undefined;

/** Every ticker of the table is read, so that nodes learn nothing of what the user holds. */
export async function priceList(fresh: boolean): Promise<PriceList> {
  const { enabled, sources, tokens } = await pricePlan();
  const tickers = [...new Set(tokens.map(({ ticker }) => ticker))];
  const views = enabled ? await Promise.all(sources.map((source) => latest.handle({ ...source, tickers, fresh }))) : [];
  const [band, dydx] = LAYOUTS.map((layout) => sources.findIndex((source) => source.layout === layout)) as [
    number,
    number,
  ];
  const evidence: Evidence = { band: provenIn(views[band]), dydx: provenIn(views[dydx]) };

  // Saved prices are judged as they stood, and shown with their age, only until a new reading has been tried.
  const offset = views.find(({ clockOffset }) => clockOffset !== undefined)?.clockOffset ?? 0n;
  const now = fresh ? systemClock.now() + offset : max(evidence.band?.time ?? 0n, evidence.dydx?.time ?? 0n);
  if (tickers.some((ticker) => needsEarlier(ticker, evidence, now))) {
    evidence.earlier = provenIn(await earlier.handle({ ...sources[dydx], tickers, fresh }));
  }

  const described = sources.map(async (source, at) => ({
    ...source,
    name: (await findChain(source.chainId))?.chain.name ?? source.chainId,
    basis: views[at]?.last?.basis,
    problem: views[at]?.problem,
  }));
  const priced = (enabled ? tokens : []).map((token) => [
    originKey(token),
    { ...judge(token.ticker, evidence, now), ticker: token.ticker, decimals: token.decimals },
  ]);
  return { enabled, sources: await Promise.all(described), prices: Object.fromEntries(priced) };
}
