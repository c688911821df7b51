import { DAY } from '../time.ts';
import { DEFAULT_TRUSTING_PERIOD, MAX_TRUSTING_PERIOD } from './limits.ts';

/** Chains that ask light clients for less than their unbonding time would allow. Celestia's figure is in CIP-36. */
const SHORTER_PERIODS = new Map([['celestia', 7n * DAY]]);

/** How long a header's validators are relied on: well within the time in which they can still be punished. */
export function trustingPeriodOf(chainId: string, unbondingTime: bigint | undefined): bigint {
  const period = unbondingTime === undefined ? DEFAULT_TRUSTING_PERIOD : (unbondingTime * 2n) / 3n;
  const most = SHORTER_PERIODS.get(chainId) ?? MAX_TRUSTING_PERIOD;
  return period < most ? period : most;
}
