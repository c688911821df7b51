import { DAY } from '../time.ts';
import type { Profile } from './profile.ts';

export const celestia: Profile = {
  chains: ['celestia'],
  testnets: ['mocha-4'],
  support: 'run',
  module: 'blob',
  // CIP-36.
  trustingPeriod: 7n * DAY,
  txTree: 'shares',
  // CIP-30.
  rewards: { version: 4, parkedUnder: 0x0a },
};
