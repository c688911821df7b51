import { Load } from '../core/gateway/load.ts';

/** CometBFT's own limit on a request, and on a WebSocket message. */
export const MAX_BODY_BYTES = 1_000_000;
/** Commas and opening brackets, in text too. Parsed, many small values take twenty times their room. */
export const MAX_BODY_VALUES = 10_000;
export const MAX_OPEN_REQUESTS = 512;
/** The bodies of all open requests together. */
export const MAX_OPEN_BYTES = 64 * MAX_BODY_BYTES;
/** The replies that callers have yet to take, together. */
export const MAX_UNREAD_REPLY_BYTES = 128 * 2 ** 20;

/** The three above, which HTTP, WebSockets and gRPC draw on together. */
export class Budgets {
  readonly requests = new Load(MAX_OPEN_REQUESTS);
  readonly bodies = new Load(MAX_OPEN_BYTES);
  readonly unread = new Load(MAX_UNREAD_REPLY_BYTES);
}

export const MAX_CONNECTIONS = 4096;
/** For a request to arrive whole. */
export const REQUEST_TIMEOUT_MS = 15_000;
/** A connection on which nothing moves for this long is closed. */
export const IDLE_TIMEOUT_MS = 120_000;

export const MAX_REFLECTION_STREAMS = 64;

export const MAX_SOCKETS = 100;
export const MAX_SUBSCRIPTIONS = 5;
export const MAX_SOCKET_CALLS = 32;
/** A subscriber that has left this much unread is cut off. */
export const MAX_UNREAD_BYTES = 8 * 2 ** 20;
export const PING_INTERVAL_MS = 27_000;

export const MAX_STREAMS = 32;
/** A stream that has had nothing to send for this long sends a comment. */
export const STREAM_HEARTBEAT_MS = 15_000;

export const MAX_LISTS = 64;
export const MAX_LIST_ADDRESSES = 1_000_000;
/** In all watch lists together. */
export const MAX_LISTED_ADDRESSES = 2_000_000;

/** An idle gateway verifies a header this often, so that its trust does not lapse. */
export const REFRESH_INTERVAL_MS = 60_000;
/** How long open requests get to finish once the gateway is told to stop. */
export const DRAIN_MS = 10_000;
export const MIN_TOKEN_LENGTH = 16;
