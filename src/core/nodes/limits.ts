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

/** A node is spared a block whose results were too much for it this long. Making them can exhaust its memory. */
export const HUGE_BLOCK_REST = MINUTE;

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
/** A silent node whose rest has grown to `DEAD_AFTER` is dead. Its rest grows further, and a task tries one such at most. */
export const DEAD_AFTER = MINUTE;
export const MAX_DEAD_REST = 30n * MINUTE;

/** How a call is sent again. A list has the pause before each repeat. */
export const REPEATS = {
  afterLoss: [50n * MILLISECOND, 150n * MILLISECOND, 400n * MILLISECOND],
  afterRefusal: [SECOND, 2n * SECOND, 3n * SECOND],
  /** A node that asks for a longer pause than this fails the call. */
  longestPause: 5n * SECOND,
  /** Of a request that has had no answer for two fifths of its time limit. */
  copies: 2,
};

/** Rates are in requests a second. */
export const PACE = {
  /** Of the requests that a node passed in the second before it refused one. */
  margin: 0.9,
  /** Of the rate that it refused. */
  backOff: 0.8,
  leastGuess: 2,
  least: 0.5,
  /** Above this there is no limit again. */
  most: 100,
  doublesIn: 30n * SECOND,
  memory: 3n * SECOND,
};

/** How far a load balancer's back ends may be apart, and how a call waits for one that has its block. */
export const LAG = {
  blocks: 5n,
  time: 5n * SECOND,
  mostBlocks: 50n,
  /** Each pause is a step longer than the last: about 10 seconds in all. */
  repeats: 24,
  step: 50n * MILLISECOND,
  longestStep: 500n * MILLISECOND,
  /** Where a lagging back end is the less likely cause. */
  fewRepeats: 5,
};

/** The default strategy asks a second node once a reply is four times later than usual, within these bounds. */
export const HEDGE_AFTER = { least: 400n * MILLISECOND, unknown: SECOND, most: 2n * SECOND };
