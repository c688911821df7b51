import type { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { Fault, problemOf } from '../core/fault.ts';
import { type BalanceUpdate, watchBalances } from '../core/gateway/balance-stream.ts';
import { parseRequest } from '../core/gateway/errors.ts';
import type { Gateway } from '../core/gateway/index.ts';
import { Whole } from '../core/gateway/rpc/method.ts';
import { MAX_STREAMS } from './limits.ts';
import type { Env } from './replies.ts';

const listIn = (values: string[] = []): string[] => values.flatMap((text) => text.split(/[\s,]+/)).filter(Boolean);

const dataOf = (update: BalanceUpdate): string =>
  JSON.stringify(update, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));

/** Server-sent events, one for each block, with its height as the id. Gives the number of open streams. */
export function serveBalanceChanges(app: Hono<Env>, gateway: Gateway, stopping: AbortSignal): () => number {
  const open = new Set<AbortController>();
  stopping.addEventListener('abort', () => {
    for (const ended of open) ended.abort();
  });

  app.get('/sextant/v1/balance_changes', (c) => {
    const ended = new AbortController();
    const updates = watchBalances(gateway, {
      addresses: listIn(c.req.queries('addresses')),
      denoms: listIn(c.req.queries('denoms')),
      after: parseRequest(Whole, c.req.header('last-event-id') || c.req.query('after_height')),
      signal: ended.signal,
    });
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
    return streamSSE(c, async (stream) => {
      try {
        for await (const update of updates) {
          await stream.writeSSE({ event: 'balances', id: `${update.height}`, data: dataOf(update) });
        }
      } catch (error) {
        const { code, message } = problemOf(error);
        if (!ended.signal.aborted) await stream.writeSSE({ event: 'failure', data: JSON.stringify({ code, message }) });
      }
    });
  });
  return () => open.size;
}
