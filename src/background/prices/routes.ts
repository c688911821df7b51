import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import { releaseIfOff } from '../chains/connections.ts';
import { LocalPricesSchema, priceChainIds, priceSettings } from '../chains/price-chains.ts';
import { isPinnedByUser } from '../chains/settings.ts';
import { announce } from '../changes.ts';
import { route } from '../route.ts';
import { priceList } from './list.ts';

/** A chain that was asked only for its prices is let go, with any request that is under way. */
async function changing(change: Parameters<typeof priceSettings.update>[0]): Promise<void> {
  const before = await priceChainIds();
  await priceSettings.update(change);
  await Promise.all(before.map(releaseIfOff));
}

export const pricesRoutes = {
  /** With `fresh` it asks the sources, if prices are on. Otherwise it answers from what is saved. */
  'prices.view': route(v.object({ fresh: v.optional(v.boolean()) }), async ({ fresh = false }) => {
    const last = await priceList(fresh);
    // A page that opened meanwhile may hold one source's new reading beside the other's old one.
    if (fresh && last.enabled) announce('prices-read');
    return { last };
  }),

  'prices.switch': route(v.object({ enabled: v.boolean() }), ({ enabled }) => changing((old) => ({ ...old, enabled }))),

  /** For a local network. The user agreed to other sources, so it leaves prices off. */
  'prices.setLocal': route(LocalPricesSchema, async (local) => {
    for (const { chainId } of [...local.sources, ...local.tokens]) {
      if (await isPinnedByUser(chainId)) continue;
      throw new Fault('bad-request', `${chainId} is not a chain that you added with a pinned block.`);
    }
    await changing(() => ({ enabled: false, local }));
  }),
};
