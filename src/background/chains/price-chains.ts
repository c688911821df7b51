import * as v from 'valibot';
import { AssetSchema, ChainIdSchema, DenomSchema } from '../../core/chains/index.ts';
import { LAYOUTS, PRICED_TOKENS, type PricedToken, type PriceSource, SOURCES } from '../../core/chains/price-table.ts';
import { storedRecord } from '../storage.ts';
import { isPinnedByUser } from './settings.ts';

// Which chains may be asked for prices. That is a consent of its own: they are asked even while switched off.

export const LocalPricesSchema = v.object({
  sources: v.pipe(v.array(v.object({ chainId: ChainIdSchema, layout: v.picklist(LAYOUTS) })), v.maxLength(2)),
  tokens: v.pipe(
    v.array(
      v.object({
        chainId: ChainIdSchema,
        denom: DenomSchema,
        decimals: AssetSchema.entries.decimals,
        ticker: v.pipe(v.string(), v.regex(/^[A-Za-z0-9]{1,16}$/)),
      }),
    ),
    v.maxLength(200),
  ),
});

export const priceSettings = storedRecord({
  name: 'prices',
  area: 'disk',
  version: 1,
  /** `local` stands in for the built-in sources and table, on a local network. */
  schema: v.object({ enabled: v.boolean(), local: v.optional(LocalPricesSchema) }),
  initial: () => ({ enabled: false }),
  goesWithWallet: false,
  backup: false,
  repair: { title: 'Prices', loss: 'Prices are off until you turn them on again.', readable: true },
});

async function pinnedAmong<T extends { chainId: string }>(list: T[]): Promise<T[]> {
  const pinned = await Promise.all(list.map(({ chainId }) => isPinnedByUser(chainId)));
  return list.filter((_, at) => pinned[at]);
}

export async function pricePlan(): Promise<{ enabled: boolean; sources: PriceSource[]; tokens: PricedToken[] }> {
  const opened = await priceSettings.open();
  const { enabled, local } = opened.state === 'newer' ? { enabled: false, local: undefined } : opened.data;
  if (!local) return { enabled, sources: SOURCES, tokens: PRICED_TOKENS };
  return { enabled, sources: await pinnedAmong(local.sources), tokens: await pinnedAmong(local.tokens) };
}

/** None while prices are off. */
export async function priceChainIds(): Promise<string[]> {
  const { enabled, sources } = await pricePlan();
  return enabled ? [...new Set(sources.map(({ chainId }) => chainId))] : [];
}
