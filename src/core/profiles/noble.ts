import type { Profile } from './profile.ts';

export const noble: Profile = {
  chains: ['noble-1'],
  testnets: ['grand-1'],
  support: 'source',
  // It has a staking module, but only for its appointed validators.
  lacks: ['staking', 'voting'],
};
