import { min } from '../bigint.ts';
import { profileOf } from '../profiles/index.ts';
import { DEFAULT_TRUSTING_PERIOD, MAX_TRUSTING_PERIOD } from './limits.ts';

/** How long a header's validators are relied on: well within the time in which they can still be punished. */
export function trustingPeriodOf(chainId: string, unbondingTime: bigint | undefined): bigint {
  const period = unbondingTime === undefined ? DEFAULT_TRUSTING_PERIOD : (unbondingTime * 2n) / 3n;
  const most = profileOf(chainId).trustingPeriod ?? MAX_TRUSTING_PERIOD;
  return min(period, most);
}
