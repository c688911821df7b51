import type { Profile } from './profile.ts';

// Its fee market is found by its module, on any chain: see `state/fee-market.ts`.
export const cosmosHub: Profile = {
  chains: ['cosmoshub-4'],
  testnets: ['provider'],
  support: 'run',
  features: ['cosmwasm', 'feemarket', 'ibc-pfm'],
};
