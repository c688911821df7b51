import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { ignore } from '../../core/promises.ts';
import { type Holdings, readBalances, readHoldings } from '../../core/state/index.ts';
import { clientFor, readView } from '../chains/index.ts';
import { learnChannels } from '../ibc/channels.ts';
import { coinTypeChoices, unlockedRoute } from '../keyring/index.ts';
import { text } from '../route.ts';
import { nameVouchers } from '../tokens/vouchers.ts';
import { viewRoute } from '../views.ts';

export const balancesRoutes = {
  'balances.view': viewRoute({
    name: 'balances',
    version: 1,
    params: { address: text(200) },
    async read({ chainId, address }, last: Holdings | undefined) {
      const hints = last?.coins.map(({ denom }) => denom);
      const reading = await readView(chainId, (state, chain) => readHoldings(state, chain, address, { hints }), {
        key: address,
        recent: true,
      });
      const denoms = reading.value.coins.map(({ denom }) => denom);
      // In this order, a channel is checked once. Nobody waits: a name that is found is announced.
      learnChannels(chainId, denoms)
        .then(() => nameVouchers(chainId, denoms))
        .catch(ignore);
      return reading;
    },
  }),
  /** Another coin type of the account's phrase whose address holds tokens, if there is one. */
  'balances.elsewhere': unlockedRoute(v.object({ chainId: ChainIdSchema, id: text(64) }), async ({ chainId, id }) => {
    const client = await clientFor(chainId);
    for (const { coinType, address, chosen } of await coinTypeChoices(client.chain, id)) {
      if (chosen) continue;
      const { value } = await client.read((state) => readBalances(state, address, { limit: 1 }), { key: address });
      if (value.coins.length > 0) return { coinType, address };
    }
    return null;
  }),
};
