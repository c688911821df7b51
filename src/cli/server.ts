import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import project from '../../package.json' with { type: 'json' };
import type { Strategy } from '../core/chains/strategy.ts';
import { Fault } from '../core/fault.ts';
import type { Gateway } from '../core/gateway/index.ts';
import { openApi } from '../core/gateway/openapi.ts';
import { formatTime } from '../core/time.ts';
import { serveAdmin } from './admin-routes.ts';
import * as limits from './limits.ts';
import { serveWatchLists } from './list-routes.ts';
import { type ListenAddress, listen } from './listen-address.ts';
import { Metrics } from './metrics.ts';
import { BASIS_HEADER, HEIGHT_HEADER, serveNodeApi } from './node-routes.ts';
import { bodySizeOf, type Env, failureReply, jsonReply } from './replies.ts';
import { serveStreams } from './stream-route.ts';
import { holdUnread } from './unread.ts';
import { WatchLists } from './watch-lists.ts';
import { serveWebSockets } from './websocket.ts';

export interface ServerOptions extends ListenAddress {
  grpc?: ListenAddress;
  strategy?: Strategy;
  adminToken?: string;
  /** The folder that keeps the watch lists. There are none without it and `adminToken`. */
  watchLists?: string;
  /** The web origins that may call it, or `*`. */
  origins?: string[];
  /** Hears of failures that no caller is to blame for. */
  log?(error: unknown): void;
}

export interface RunningServer {
  url: string;
  /** `HOST:PORT`. */
  grpc?: string;
  /** Takes no new request, and lets those that are open finish. */
  stop(): Promise<void>;
}

async function health({ client, load }: Gateway): Promise<object> {
  const { basis } = await load.bear(1, () => client.read(async () => undefined));
  return { chain_id: client.chain.id, basis: basis.kind, height: `${basis.height}`, time: formatTime(basis.time) };
}

export async function startServer(gateway: Gateway, options: ServerOptions): Promise<RunningServer> {
  const { strategy = 'fastest', adminToken, origins = [], log } = options;
  const [app, metrics, stopping] = [new Hono<Env>(), new Metrics(), new AbortController()];
  const budgets = new limits.Budgets();
  const { requests, bodies, unread } = budgets;

  const listener = getRequestListener(async (request, bindings) => {
    const env = bindings as Env['Bindings'];
    const answer = async (): Promise<Response> =>
      bodies.bear(bodySizeOf(env.incoming), async () => app.fetch(request, env));
    const since = performance.now();
    // An overloaded gateway can still be watched.
    const reply = await (env.incoming.url === '/metrics' ? answer() : requests.bear(1, answer)).catch(failureReply);
    metrics.count(reply.status, (performance.now() - since) / 1000);
    if (stopping.signal.aborted) env.outgoing.shouldKeepAlive = false;
    // By then the reply has been written.
    setImmediate(holdUnread, env.outgoing, unread);
    return reply;
  });
  const timeouts = { requestTimeout: limits.REQUEST_TIMEOUT_MS, connectionsCheckingInterval: 1000 };
  const server = createServer({ ...timeouts, keepAliveTimeout: limits.IDLE_TIMEOUT_MS }, listener);
  server.setTimeout(limits.IDLE_TIMEOUT_MS).maxConnections = limits.MAX_CONNECTIONS;

  const sockets = serveWebSockets(server, gateway, bodies, stopping.signal);
  if (origins.length > 0) {
    app.use(cors({ origin: origins.includes('*') ? '*' : origins, exposeHeaders: [HEIGHT_HEADER, BASIS_HEADER] }));
  }
  const { chain } = gateway.client;
  const access =
    adminToken && options.watchLists
      ? { token: adminToken, lists: await WatchLists.open(options.watchLists, chain) }
      : undefined;
  const streams = serveStreams(app, gateway, access, stopping.signal);
  if (access) serveWatchLists(app, access.lists, chain, access.token);
  if (adminToken) serveAdmin(app, gateway.client.pool, strategy, adminToken);
  app.get('/sextant/v1/health', async () => jsonReply(await health(gateway)));
  app.get('/metrics', async (c) => c.text(await metrics.text(gateway, { sockets: sockets(), streams: streams() })));
  const described = JSON.stringify(openApi(project.version));
  app.get('/openapi.json', (c) => c.body(described, 200, { 'content-type': 'application/json' }));
  serveNodeApi(app, gateway);
  app.notFound(() => failureReply(new Fault('no-method', 'There is no such route. /openapi.json lists them.')));
  app.onError((error) => {
    if (!(error instanceof Fault)) log?.(error);
    return failureReply(error);
  });

  // Loaded only on demand, since it is as large as all the rest.
  const grpc =
    options.grpc &&
    (await (await import('./grpc/server.ts')).startGrpc(gateway, options.grpc, { budgets, metrics, log }));
  const address = await listen(server, options).catch(async (error: unknown) => {
    await grpc?.stop();
    throw error;
  });
  const refreshing = setInterval(() => health(gateway).catch((error) => log?.(error)), limits.REFRESH_INTERVAL_MS);

  return {
    url: `http://${address}`,
    grpc: grpc?.address,
    async stop() {
      clearInterval(refreshing);
      stopping.abort();
      const closed = Promise.all([once(server.close(), 'close'), grpc?.stop()]);
      // A stream's connection falls idle only after its last bytes have gone.
      const sweeping = setInterval(() => server.closeIdleConnections(), 50);
      await Promise.race([closed, sleep(limits.DRAIN_MS, undefined, { ref: false })]);
      clearInterval(sweeping);
      server.closeAllConnections();
    },
  };
}
