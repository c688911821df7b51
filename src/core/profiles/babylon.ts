import { HOUR } from '../time.ts';
import type { Profile } from './profile.ts';

// It ignores the unbonding parameter, and frees a stake once its epoch is 300 Bitcoin blocks deep.
export const babylon: Profile = {
  chains: ['bbn-1'],
  support: 'source',
  trustingPeriod: 33n * HOUR,
  staking: { wrappedBy: 'babylon.epoching.v1', unbondingTime: 50n * HOUR },
};
