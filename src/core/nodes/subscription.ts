import * as v from 'valibot';
import { Fault } from '../fault.ts';
import { ignore } from '../promises.ts';
import { type Clock, MINUTE, SECOND } from '../time.ts';
import { FIRST_REST } from './limits.ts';
import type { Pool } from './types.ts';
import { endpointOf } from './uri.ts';

/** A browser cannot refuse a WebSocket message as it arrives, but a longer one is never parsed. */
export const MAX_EVENT_LENGTH = 2 ** 20;
export const MIN_NOTICE_INTERVAL = SECOND;
/** More than this is a flood, and the connection is dropped. */
export const MAX_MESSAGES_PER_SECOND = 200;
/** The next header makes a transaction provable. The one after that is for a node that was a block behind. */
const NOTICES_PER_TRANSACTION = 2;
/** A connection with no header for this long is dead, though neither end may know it. */
const MAX_QUIET = MINUTE;

export type Socket = Pick<WebSocket, 'onopen' | 'onmessage' | 'onclose' | 'onerror' | 'send' | 'close'>;

export interface SubscriptionOptions {
  pool: Pool;
  address: string;
  clock: Clock;
  openSocket(url: string): Socket;
  /** Something may have changed for the address. It is a node's word, and only a reason to read again. */
  onActivity(): void;
}

const AtHeight = v.optional(
  v.object({
    height: v.pipe(
      v.string(),
      v.regex(/^\d{1,19}$/),
      v.transform((digits) => BigInt(digits)),
    ),
  }),
);
const EventSchema = v.pipe(
  v.string(),
  v.maxLength(MAX_EVENT_LENGTH),
  v.parseJson(),
  v.object({
    error: v.optional(v.unknown()),
    result: v.optional(
      v.object({ data: v.optional(v.object({ value: v.object({ header: AtHeight, TxResult: AtHeight }) })) }),
    ),
  }),
);

function socketUrlOf(nodeUrl: string): string {
  return endpointOf(nodeUrl, 'websocket').href.replace(/^http/, 'ws');
}

/** Listens to one node until the connection ends or `signal` does. Tells whether a header ever came. */
async function listen(options: SubscriptionOptions, nodeUrl: string, signal: AbortSignal): Promise<boolean> {
  const { address, clock, onActivity } = options;
  const dropped = new AbortController();
  const drop = (): void => dropped.abort();
  const socket = options.openSocket(socketUrlOf(nodeUrl));
  const due = { after: 0n, notices: 0 };
  let burst = { since: 0n, messages: 0 };
  let [headers, notifiedAt] = [0, 0n];

  socket.onclose = socket.onerror = drop;
  socket.onopen = () => {
    const involving = ['transfer.recipient', 'message.sender'].map((key) => `tm.event='Tx' AND ${key}='${address}'`);
    for (const [id, query] of ["tm.event='NewBlockHeader'", ...involving].entries()) {
      socket.send(JSON.stringify({ jsonrpc: '2.0', id, method: 'subscribe', params: { query } }));
    }
  };
  socket.onmessage = ({ data }) => {
    const now = clock.now();
    if (now - burst.since >= SECOND) burst = { since: now, messages: 0 };
    if (dropped.signal.aborted || ++burst.messages > MAX_MESSAGES_PER_SECOND) return drop();
    const event = v.safeParse(EventSchema, data, { abortEarly: true });
    if (!event.success || event.output.error) return drop();

    const { header, TxResult } = event.output.result?.data?.value ?? {};
    if (TxResult)
      Object.assign(due, { after: due.notices ? due.after : TxResult.height, notices: NOTICES_PER_TRANSACTION });
    if (!header) return;
    headers++;
    if (due.notices === 0 || header.height <= due.after || now - notifiedAt < MIN_NOTICE_INTERVAL) return;
    due.notices--;
    notifiedAt = now;
    onActivity();
  };

  signal.addEventListener('abort', drop, { signal: dropped.signal });
  for (let seen = -1; seen < headers && !dropped.signal.aborted; ) {
    seen = headers;
    await clock.sleep(MAX_QUIET, dropped.signal).catch(ignore);
  }
  drop();
  socket.close();
  return headers > 0;
}

/**
 * Tells when a transaction from or to `address` has become provable, until `signal` ends it. Many public nodes
 * offer no WebSocket, so a failure here is not held against a node, and events only ever add to polling.
 */
export async function subscribeToAddress(options: SubscriptionOptions, signal: AbortSignal): Promise<void> {
  const { pool, address, clock } = options;
  // The address goes into a query, so it must be nothing but an address.
  if (!/^[a-z0-9@_:-]+$/.test(address)) throw new Fault('address-invalid', 'That is not an address.');
  for (let failures = 0; !signal.aborted; failures++) {
    const nodes = pool.nodesFor(address);
    const node = nodes[failures % nodes.length];
    if (node && (await listen(options, node.url, signal).catch(() => false))) failures = -1;
    await clock.sleep(FIRST_REST << BigInt(Math.min(failures + 1, 5)), signal).catch(ignore);
  }
}
