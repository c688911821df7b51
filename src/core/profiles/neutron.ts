import * as p from '../proto/index.ts';
import { decodeKnown } from './decode.ts';
import type { Profile } from './profile.ts';

const Params = p.message('neutron.dynamicfees.v1.Params', { ntrnPrices: p.repeated(1, p.DecCoin) });

// The price in its own token comes from the same fee market as the Hub's.
export const neutron: Profile = {
  chains: ['neutron-1'],
  testnets: ['pion-1'],
  support: 'source',
  features: ['feemarket', 'ibc-pfm'],
  fees: {
    terms: async (stores) => ({
      rates: decodeKnown(Params, await stores.get('dynamicfees', Uint8Array.of(0x01)))?.ntrnPrices,
    }),
  },
};
