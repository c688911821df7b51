import { DAY, HOUR, MILLISECOND, MINUTE, SECOND } from '../time.ts';

/** How far ahead of the local clock a header may be dated. */
export const MAX_CLOCK_DRIFT = 10n * SECOND;
/** A clock that is wrong by up to ten minutes is allowed for, once three operators' headers agree on the time. */
export const MAX_CLOCK_ERROR = 10n * MINUTE + MAX_CLOCK_DRIFT;
/** A node whose newest header is older than this is not asked for current figures. */
export const MAX_HEADER_AGE = 5n * MINUTE;
/** A node gives way to one that proves itself more than this many blocks ahead. */
export const MAX_BLOCKS_BEHIND = 3n;
/** For this long after a chain was read, its height is worked out from the clock. */
export const MAX_FORECAST = 6n * MINUTE;

/** The trusting period until the unbonding time has been proven. */
export const DEFAULT_TRUSTING_PERIOD = 7n * DAY;
/** The longest step that is relied on before the unbonding time has been proven by a header from before that step. */
export const MAX_UNJUDGED_STEP = DAY;
export const MAX_TRUSTING_PERIOD = 28n * DAY;
/** A shorter period than this is believed only as the first that is proven under a root. */
export const MIN_DEPENDABLE_PERIOD = DAY;

/** The headers that one bisection may fetch from one node, the room for their votes, and how long it may take. */
export const MAX_PIVOTS = 64;
export const MAX_PIVOT_BYTES = 16 * 2 ** 20;
export const MAX_BISECTION_TIME = 60n * SECOND;
/** Of one commit, the signatures that WebCrypto cannot settle. Each holds up the wallet for a millisecond or more. */
export const MAX_SLOW_SIGNATURES = 300;
/** How far below a verified header the hash chain is followed. */
export const MAX_BACKWARD_HEADERS = 5000n;

/** The verified headers that are kept for one chain. */
export const MAX_ANCHORS = 48;

export const MAX_WITNESSES = 5;
/** Each node is asked about the kept headers this often, whether or not it is a witness of each. */
export const AUDIT_INTERVAL = MINUTE;
/** How long a verified header waits for witnesses, and how much longer once one has confirmed it. */
export const WITNESS_WAIT = 1500n * MILLISECOND;
export const WITNESS_WAIT_AFTER_MATCH = 100n * MILLISECOND;
/** How long it waits for a witness to prove that it has a conflicting or much newer header. */
export const DISPUTE_WAIT = 5n * SECOND;

/** The operators that must give the same header for an agreed root, and how long they are waited for. */
export const AGREEING_OPERATORS = 3;
export const AGREEMENT_WAIT = 4n * SECOND;
export const MAX_AGREED_ROOT_AGE = HOUR;
