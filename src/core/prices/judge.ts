import { max, min } from '../bigint.ts';
import type { Layout } from '../chains/price-table.ts';
import { HOUR, MINUTE } from '../time.ts';
import type { Quote } from './sources.ts';

export const MAX_PRICE_AGE = 10n * MINUTE;
/** dYdX writes a price only when it moves, and a dead market keeps its last. */
export const MAX_UNMOVED = HOUR;
export const MAX_DISAGREEMENT_PERCENT = 5n;

/** A source's proven quotes, with the time of their block. */
export interface Quotes {
  quotes: Quote[];
  time: bigint;
}

export interface Evidence {
  band?: Quotes;
  dydx?: Quotes;
  /** dYdX at an earlier block, which shows the prices that have moved since. */
  earlier?: Quotes;
}

export type Price =
  | {
      usd: bigint;
      source: Layout;
      /** Band's own timestamp, or a time after which dYdX's price has moved. */
      time: bigint;
      /** The other source has it too, and agrees. */
      confirmed: boolean;
      why?: undefined;
    }
  | { why: 'stale'; time: bigint }
  | { why: 'disagree'; band: bigint; dydx: bigint }
  /** `undated`: only dYdX has it, and it is not seen to move. `unread`: a source could not be proven. */
  | { why: 'undated' | 'unquoted' | 'unread' };

/** Band's price, checked against dYdX's. Where Band has no recent one, dYdX's if it is seen to move. */
export function judge(ticker: string, evidence: Evidence, now: bigint): Price {
  const [band, dydx, earlier] = [evidence.band, evidence.dydx, evidence.earlier].map((source) => {
    const quote = source?.quotes.find((each) => each.ticker === ticker);
    // No record is newer than the block that holds it.
    return source && quote && { usd: quote.usd, time: min(quote.time ?? source.time, source.time) };
  });
  const [first, second] = [band, dydx].map((quote) => (quote && now - quote.time <= MAX_PRICE_AGE ? quote : undefined));

  if (first) {
    const [low, high] = [min(first.usd, second?.usd ?? first.usd), max(first.usd, second?.usd ?? first.usd)];
    return second && (high - low) * 100n > low * MAX_DISAGREEMENT_PERCENT
      ? { why: 'disagree', band: first.usd, dydx: second.usd }
      : { ...first, source: 'band', confirmed: !!second };
  }
  const since = evidence.earlier?.time;
  if (
    second &&
    since !== undefined &&
    since < second.time &&
    now - since <= MAX_UNMOVED &&
    earlier?.usd !== second.usd
  ) {
    return { usd: second.usd, source: 'dydx', time: since, confirmed: false };
  }
  const old = band ?? (second ? undefined : dydx);
  if (old) return { why: 'stale', time: old.time };
  if (second) return { why: 'undated' };
  return { why: evidence.band && evidence.dydx ? 'unquoted' : 'unread' };
}

/** Whether a price could only come from dYdX, which takes a reading of an earlier block. */
export const needsEarlier = (ticker: string, evidence: Evidence, now: bigint): boolean =>
  ['stale', 'undated'].includes(judge(ticker, evidence, now).why ?? '') &&
  !!evidence.dydx?.quotes.some((quote) => quote.ticker === ticker);
