import { DEC_ONE, parseDec } from '../../core/proto/index.ts';
import type { GovParams, TallyResult } from '../../core/state/gov-types.ts';
import { formatPercent } from './ballot.ts';

export const votedIn = ({ yesCount, noCount, noWithVetoCount, abstainCount }: TallyResult): bigint =>
  yesCount + noCount + noWithVetoCount + abstainCount;

type Rules = Pick<GovParams, 'threshold' | 'vetoThreshold'>;

/** The chain records no reason, nor the stake of that day, so too low a turnout is what is left when the count passes. */
export function whyRejected(tally: TallyResult, { threshold, vetoThreshold }: Rules): string {
  const voted = votedIn(tally);
  const isOver = (part: bigint, whole: bigint, share: string): boolean => part * DEC_ONE > whole * parseDec(share);
  if (vetoThreshold && isOver(tally.noWithVetoCount, voted, vetoThreshold)) {
    return `Over ${formatPercent(vetoThreshold)} voted No with veto.`;
  }
  if (voted > 0n && threshold && !isOver(tally.yesCount, voted - tally.abstainCount, threshold)) {
    return `It needed over ${formatPercent(threshold)} Yes among those who took a side.`;
  }
  return 'Too little of the stake voted.';
}
