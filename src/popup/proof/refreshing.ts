import type { Schedule } from '../hooks.ts';

const FIRST_PAUSE_MS = 10_000;
/** Where a node sends events, the account's own transactions are noticed at once all the same. */
const SETTLED_PAUSE_MS = 30_000;
const LONGEST_RETRY_MS = { onScreen: 40_000, otherChain: 20 * 60_000 };
/** Each other chain is read at most this often, and they take turns at this distance, however many there are. */
const OTHER_CHAIN = { leastMs: 60_000, turnMs: 10_000 };

/** A view that keeps failing is tried half as often each time. */
const backedOff = (pause: number, failures: number, longest: number): number =>
  Math.max(pause, Math.min(pause * 2 ** (failures - 1), longest));

export const steadily =
  (everyMs: number): Schedule =>
  ({ failures }) =>
    backedOff(everyMs, failures, LONGEST_RETRY_MS.onScreen);

/** For a screen that is left open. It is likeliest to be waited on just after it opens, so the pauses grow. */
export const settling: Schedule = ({ answers, failures }) =>
  failures > 0
    ? backedOff(FIRST_PAUSE_MS, failures, LONGEST_RETRY_MS.onScreen)
    : Math.min(SETTLED_PAUSE_MS, FIRST_PAUSE_MS * answers);

/** For what never changes once it is known. */
export const untilKnown: Schedule = ({ failures }) => (failures > 0 ? LONGEST_RETRY_MS.onScreen : undefined);

export const roundOf = (count: number): number => Math.max(OTHER_CHAIN.leastMs, count * OTHER_CHAIN.turnMs);

/** For the row at `place` among `count` other chains. */
export const inTurn =
  (place: number, count: number): Schedule =>
  ({ answers, failures }) =>
    answers <= 1 ? (place + 1) * OTHER_CHAIN.turnMs : backedOff(roundOf(count), failures, LONGEST_RETRY_MS.otherChain);
