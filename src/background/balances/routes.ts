import { type Balances, readBalances } from '../../core/state/index.ts';
import { clientFor } from '../chains/index.ts';
import { text } from '../route.ts';
import { viewRoute } from '../views.ts';

export const balancesRoutes = {
  'balances.view': viewRoute({
    name: 'balances',
    version: 1,
    params: { address: text(200) },
    async read({ chainId, address }, last: Balances | undefined) {
      const client = await clientFor(chainId);
      const known = client.chain.assets.map(({ denom }) => denom);
      const hints = last?.coins.map(({ denom }) => denom);
      return client.read((state) => readBalances(state, address, { known, hints }), { key: address });
    },
  }),
};
