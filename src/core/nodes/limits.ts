import { MILLISECOND, MINUTE, SECOND } from '../time.ts';

const MEBIBYTE = 2 ** 20;

/** CometBFT's own bound on the votes in a commit. */
export const MAX_VALIDATORS = 10_000;
export const VALIDATORS_PER_PAGE = 100;

export interface Allowance {
  maxBytes: number;
  /** From sending to the last byte. Browsers stop a background script that waits 30 seconds. */
  timeout: bigint;
}

export const ORDINARY_REPLY: Allowance = { maxBytes: 4 * MEBIBYTE, timeout: 10n * SECOND };
/** For whole blocks, their results and transactions. */
export const BULKY_REPLY: Allowance = { maxBytes: 16 * MEBIBYTE, timeout: 20n * SECOND };

export const MAX_JSON_DEPTH = 64;
/** Parsed, `[{},{},…]` takes twenty times the room of its text, so values are counted as well as bytes. */
export const MAX_JSON_VALUES = 1_000_000;

/** CometBFT's default. A node with a lower limit is found out by its first refusal. */
export const MAX_BATCH = 10;
/** A refusal may have been a passing fault, so the best form of request is tried again after this long. */
export const FORM_MEMORY = 10n * MINUTE;
export const MAX_REQUESTS_IN_FLIGHT = 12;
/** Beside those. Over HTTP/1.1 a browser opens six connections to a host, and one must stay free for proofs. */
export const MAX_COSTLY_IN_FLIGHT = 5;

/** A failing node rests this long at first, and twice as long after each further failure. */
export const FIRST_REST = 2n * SECOND;
export const MAX_REST = 5n * MINUTE;

/** The default strategy asks a second node once a reply is four times later than usual, within these bounds. */
export const HEDGE_AFTER = { least: 400n * MILLISECOND, unknown: SECOND, most: 2n * SECOND };
