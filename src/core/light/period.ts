import { min } from '../bigint.ts';
import { DAY, HOUR } from '../time.ts';
import { DEFAULT_TRUSTING_PERIOD, MAX_TRUSTING_PERIOD } from './limits.ts';

/** Chains that ask light clients for less than their unbonding parameter would allow. */
const SHORTER_PERIODS = new Map([
  // CIP-36.
  ['celestia', 7n * DAY],
  // Babylon ignores the parameter, and frees a stake once its epoch is 300 Bitcoin blocks deep: about 50 hours.
  ['bbn-1', 33n * HOUR],
]);

/** How long a header's validators are relied on: well within the time in which they can still be punished. */
export function trustingPeriodOf(chainId: string, unbondingTime: bigint | undefined): bigint {
  const period = unbondingTime === undefined ? DEFAULT_TRUSTING_PERIOD : (unbondingTime * 2n) / 3n;
  const most = SHORTER_PERIODS.get(chainId) ?? MAX_TRUSTING_PERIOD;
  return min(period, most);
}
