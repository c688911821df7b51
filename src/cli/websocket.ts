import { setMaxListeners } from 'node:events';
import type { Server } from 'node:http';
import * as v from 'valibot';
import { type WebSocket, WebSocketServer } from 'ws';
import { badRequest, parseRequest } from '../core/gateway/errors.ts';
import { matches, parseConditions } from '../core/gateway/event-query.ts';
import { EVENT_KINDS, Feed, type Listener } from '../core/gateway/feed.ts';
import { type Gateway, Load } from '../core/gateway/index.ts';
import { type Call, type CallId, errorOf, parseCall, type RpcReply, resultOf } from '../core/gateway/rpc/envelope.ts';
import {
  MAX_BODY_BYTES,
  MAX_SOCKET_CALLS,
  MAX_SOCKETS,
  MAX_SUBSCRIPTIONS,
  MAX_UNREAD_BYTES,
  PING_INTERVAL_MS,
} from './limits.ts';
import { parseJson } from './replies.ts';

const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

const queryIn = ({ params }: Call): string =>
  parseRequest(v.string(), Array.isArray(params) ? params[0] : params.query);

function serveSocket(socket: WebSocket, gateway: Gateway, feed: Feed, bodies: Load): void {
  const subscriptions = new Map<string, Listener>();
  const calls = new Load(MAX_SOCKET_CALLS);
  const closed = new AbortController();
  setMaxListeners(MAX_SOCKET_CALLS, closed.signal);

  function send(reply: RpcReply): void {
    if (socket.bufferedAmount > MAX_UNREAD_BYTES) socket.terminate();
    else socket.send(JSON.stringify(reply));
  }

  async function subscribe(id: CallId, query: string): Promise<void> {
    const conditions = parseConditions(query);
    const kinds = conditions.filter(({ key }) => key === 'tm.event');
    if (!EVENT_KINDS.some((kind) => matches(kinds, { 'tm.event': [kind] }))) {
      throw badRequest(`Only these events can be verified: ${EVENT_KINDS.join(', ')}.`);
    }
    if (subscriptions.has(query)) throw badRequest('That query is subscribed to already.');
    if (subscriptions.size >= MAX_SUBSCRIPTIONS)
      throw badRequest(`A socket has at most ${MAX_SUBSCRIPTIONS} subscriptions.`);
    const listener: Listener = {
      hear(event) {
        if (matches(conditions, event.events)) send(resultOf(id, { query, ...event }));
      },
      end(cause) {
        send(errorOf(id, cause));
        // Clients reconnect after a close, but many ignore an error and would wait for ever.
        socket.close(TRY_AGAIN_LATER);
      },
    };
    subscriptions.set(query, listener);
    await feed.add(listener);
  }

  function unsubscribe(...queries: string[]): void {
    for (const query of queries) {
      const listener = subscriptions.get(query);
      if (!listener) throw badRequest('There is no such subscription.');
      feed.remove(listener);
      subscriptions.delete(query);
    }
  }

  async function resultFor(call: Call): Promise<unknown> {
    if (call.method === 'subscribe') await subscribe(call.id, queryIn(call));
    else if (call.method === 'unsubscribe') unsubscribe(queryIn(call));
    else if (call.method === 'unsubscribe_all') unsubscribe(...subscriptions.keys());
    else return gateway.call(call.method, call.params, closed.signal);
    return {};
  }

  socket.on('message', async (data: Buffer) => {
    let id: CallId = null;
    try {
      const call = parseCall(parseJson(data));
      id = call.id;
      send(resultOf(id, await calls.bear(1, () => bodies.bear(data.length, () => resultFor(call)))));
    } catch (error) {
      send(errorOf(id, error));
    }
  });

  let answered = true;
  const pinging = setInterval(() => {
    if (!answered) return socket.terminate();
    answered = false;
    socket.ping();
  }, PING_INTERVAL_MS);
  // Each ping is answered, also to a client that reads nothing.
  socket.on('ping', () => socket.bufferedAmount > MAX_UNREAD_BYTES && socket.terminate());
  socket.on('pong', () => {
    answered = true;
  });
  // The library closes the socket itself, with the code that says why.
  socket.on('error', () => undefined);
  socket.on('close', () => {
    closed.abort();
    clearInterval(pinging);
    unsubscribe(...subscriptions.keys());
  });
}

/** JSON-RPC at `/websocket`, for any origin, as on a node. Gives the number of open sockets. */
export function serveWebSockets(server: Server, gateway: Gateway, bodies: Load, stopping: AbortSignal): () => number {
  const feed = new Feed(gateway);
  const sockets: WebSocketServer = new WebSocketServer({
    noServer: true,
    path: '/websocket',
    maxPayload: MAX_BODY_BYTES,
    verifyClient: (_, decide) => decide(sockets.clients.size < MAX_SOCKETS, 503),
  });
  server.on('upgrade', (request, stream, head) =>
    sockets.handleUpgrade(request, stream, head, (socket) => serveSocket(socket, gateway, feed, bodies)),
  );
  stopping.addEventListener('abort', () => {
    sockets.close();
    for (const socket of sockets.clients) socket.close(GOING_AWAY);
  });
  return () => sockets.clients.size;
}
