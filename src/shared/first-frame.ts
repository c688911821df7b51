// The first-frame cache. The background leaves its last answers for Home in session storage, and a new page draws its
// first frame from them, since starting a stopped worker takes longer than all the rest of opening the popup.

/** When the user last did something, and when the wallet locks itself, in milliseconds since 1970. */
export interface UnlockedSpan {
  usedAt: number;
  /** Absent while auto-lock is off. */
  deadline?: number | undefined;
}

const CLOCK_SLACK_MS = 60_000;

/** A clock that was set back would otherwise put the deadline off. */
export const isWithin = ({ usedAt, deadline }: UnlockedSpan, now: number): boolean =>
  deadline === undefined || (now < deadline && now > usedAt - CLOCK_SLACK_MS);

/** The record of the span, without the key that goes with it. */
export const SPAN_RECORD = 'unlocked-span';

/** One record for each of `FIRST_FRAME_ROUTES`, stored as `opening/<route>`. */
export const FIRST_FRAME_RECORDS = 'opening';
export const FIRST_FRAME_ROUTES = ['keyring.status', 'portfolio.chains', 'portfolio.chain', 'prices.view'] as const;

/** One route's results by its params, both as wire text. */
export type Answers = Record<string, string>;
