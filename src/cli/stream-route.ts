import type { Context, Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { Fault, problemOf } from '../core/fault.ts';
import { badRequest, parseRequest } from '../core/gateway/errors.ts';
import type { Gateway } from '../core/gateway/index.ts';
import { Whole } from '../core/gateway/rpc/method.ts';
import { watchBalances } from '../core/gateway/streams/balances.ts';
import type { Watch } from '../core/gateway/streams/selection.ts';
import { pageOfTransfers, watchTransfers } from '../core/gateway/streams/transfers.ts';
import { assertAdmin } from './admin-routes.ts';
import { MAX_STREAMS, STREAM_HEARTBEAT_MS } from './limits.ts';
import type { Env } from './replies.ts';
import type { WatchLists } from './watch-lists.ts';

export interface ListAccess {
  lists: WatchLists;
  token: string;
}

const listIn = (values: string[] = []): string[] => values.flatMap((text) => text.split(/[\s,]+/)).filter(Boolean);

/** Many readers of lines also split at two characters that JSON leaves bare, and any memo may hold them. */
const jsonOf = (data: object): string =>
  JSON.stringify(data, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value))
    .replaceAll('\u2028', '\\u2028')
    .replaceAll('\u2029', '\\u2029');

function isSet({ req }: Context<Env>, name: string): boolean {
  const value = req.query(name) ?? 'false';
  if (value !== 'true' && value !== 'false') throw badRequest(`"${name}" is true or false.`);
  return value === 'true';
}

function addressesIn(c: Context<Env>, access: ListAccess | undefined): Watch['addresses'] {
  const [named, lists, all] = [c.req.queries('addresses'), c.req.queries('list') ?? [], isSet(c, 'all')];
  if (Number(named !== undefined) + lists.length + Number(all) !== 1) {
    throw badRequest('Give one of "addresses", "list" and "all=true".');
  }
  if (lists[0] === undefined) return all ? 'all' : listIn(named);
  if (!access) throw badRequest('This gateway has no watch lists. They need an admin token and a folder.');
  // Whoever reads a list's stream learns its addresses.
  assertAdmin(c, access.token);
  return access.lists.watch(lists[0]);
}

/** Server-sent events, one for each block, with its height as the id, and pages. Gives the number of open streams. */
export function serveStreams(
  app: Hono<Env>,
  gateway: Gateway,
  access: ListAccess | undefined,
  stopping: AbortSignal,
): () => number {
  const open = new Set<AbortController>();
  stopping.addEventListener('abort', () => {
    for (const ended of open) ended.abort();
  });

  const watchIn = (c: Context<Env>, signal: AbortSignal): Watch => ({
    addresses: addressesIn(c, access),
    denoms: listIn(c.req.queries('denoms')),
    after: parseRequest(Whole, c.req.header('last-event-id') || c.req.query('after_height')),
    signal,
  });

  function stream(c: Context<Env>, event: string, follow: typeof watchBalances): Response {
    const ended = new AbortController();
    const updates = follow(gateway, watchIn(c, ended.signal));
    if (open.size >= MAX_STREAMS || stopping.aborted)
      throw new Fault('busy', `At most ${MAX_STREAMS} streams are open at a time.`, { values: { limit: MAX_STREAMS } });
    open.add(ended);
    const { incoming, outgoing } = c.env;
    const release = (): void => {
      incoming.socket.off('close', release);
      open.delete(ended);
      ended.abort();
    };
    // A pipelined response that never got its turn hears of no close, so the socket is asked too.
    for (const closing of [outgoing, incoming.socket]) closing.once('close', release);
    // nginx would otherwise hold events back until they fill its buffer.
    c.header('x-accel-buffering', 'no');
    return streamSSE(c, async (sse) => {
      // A comment keeps a delayed stream from being closed as idle. With no blank line after it, it is no event.
      const heartbeat = setInterval(() => void sse.write(': waiting\n'), STREAM_HEARTBEAT_MS);
      ended.signal.addEventListener('abort', () => clearInterval(heartbeat));
      try {
        for await (const update of updates) {
          await sse.writeSSE({ event, id: `${update.height}`, data: jsonOf(update) });
          heartbeat.refresh();
        }
      } catch (error) {
        const { code, message } = problemOf(error);
        if (!ended.signal.aborted) await sse.writeSSE({ event: 'failure', data: JSON.stringify({ code, message }) });
      } finally {
        clearInterval(heartbeat);
      }
    });
  }

  app.get('/sextant/v1/balance_changes', (c) => stream(c, 'balances', watchBalances));
  app.get('/sextant/v1/transfers', async (c) => {
    if (isSet(c, 'stream') || c.req.header('accept')?.includes('text/event-stream')) {
      return stream(c, 'transfers', watchTransfers);
    }
    const limit = parseRequest(Whole, c.req.query('limit'));
    const page = await pageOfTransfers(gateway, {
      ...watchIn(c, c.req.raw.signal),
      limit: limit === undefined ? undefined : Number(limit),
    });
    return c.body(jsonOf(page), 200, { 'content-type': 'application/json' });
  });
  return () => open.size;
}
