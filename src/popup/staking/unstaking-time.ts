import type { Chain } from '../../core/chains/index.ts';
import { profileOf } from '../../core/profiles/index.ts';
import { formatDuration } from '../ui/index.ts';
import type { Stakes } from './types.ts';

/** In words. Some chains ignore their own parameter. */
export function unstakingTime(chain: Chain, stakes: Stakes): string {
  const usual = profileOf(chain.id).staking?.unbondingTime;
  return usual ? `about ${formatDuration(usual)}` : formatDuration(stakes.unbondingTime);
}
