// What a page, the relay and the background say to each other. Every message is one string: `<id> <JSON>`.

export const PAGE_PORT = 'page';

/** DOM events between the provider and the relay. Unlike `postMessage`, no other window can send them. */
export const REQUEST_EVENT = 'sextant:request';
export const REPLY_EVENT = 'sextant:reply';
export const ACCOUNT_EVENT = 'sextant_keystorechange';

/** Between the provider and the script that says that Sextant is the default wallet. */
export const CHOSEN_EVENT = 'sextant:chosen';
export const LOADED_EVENT = 'sextant:loaded';

/** Sent to every tab, so it names neither a site nor an account. */
export const ACCOUNT_NOTICE = 'account-changed';

/** Keplr's way to write bytes in JSON, which its proxy's clients expect: this, then lower-case hex. */
export const BYTES_PREFIX = '__uint8array__';

/** In characters. It fits, as hex, the 1 MiB that CometBFT allows a transaction by default. */
export const MAX_REQUEST_LENGTH = 2_200_000;
/** What one site may have unanswered at a time: requests, and their characters together. */
export const MAX_OPEN_REQUESTS = 256;
export const MAX_OPEN_LENGTH = 2 * MAX_REQUEST_LENGTH;

/** Libraries compare this text exactly. */
export const REJECTED = 'Request rejected';
export const TOO_LARGE = 'Request too large';
export const TOO_MANY = 'Too many requests';

export type PageReply = { return?: unknown } | { error: string };

export const joinFrame = (id: string, body: string): string => `${id} ${body}`;

/** The id is empty if the text is no frame. An empty body tells the background that a reply has arrived. */
export function splitFrame(frame: unknown): [id: string, body: string] {
  const id = typeof frame === 'string' && /^(\w{1,40}) /.exec(frame)?.[1];
  return id ? [id, frame.slice(id.length + 1)] : ['', ''];
}

export const errorBody = (error: string): string => JSON.stringify({ error } satisfies PageReply);

/** Why a request of this length may not join the open ones, if it may not. */
export function overLimit(length: number, open: { count: number; length: number }): string | undefined {
  if (length > MAX_REQUEST_LENGTH) return TOO_LARGE;
  return open.count >= MAX_OPEN_REQUESTS || open.length + length > MAX_OPEN_LENGTH ? TOO_MANY : undefined;
}
