import { createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Metadata, Server, ServerCredentials, type ServerDuplexStream } from '@grpc/grpc-js';
import { Fault } from '../../core/fault.ts';
import { asRequest, badRequest, failureOf, parseRequest } from '../../core/gateway/errors.ts';
import { type Gateway, Load } from '../../core/gateway/index.ts';
import { KNOWN_MESSAGES } from '../../core/gateway/rest/known-types.ts';
import { Whole } from '../../core/gateway/rpc/method.ts';
import { answerEndpoint, type Endpoint } from '../../core/gateway/services/endpoint.ts';
import { ENDPOINTS } from '../../core/gateway/services/index.ts';
import * as limits from '../limits.ts';
import { type ListenAddress, listen } from '../listen-address.ts';
import type { Metrics } from '../metrics.ts';
import { HEIGHT_HEADER, marksOf } from '../node-routes.ts';
import { reflectionOf } from './reflection.ts';

type Call = ServerDuplexStream<Uint8Array, Uint8Array>;
type Handler = (call: Call, left: AbortSignal) => Promise<void>;

/** What gRPC shares with HTTP. */
export interface Shared {
  budgets: limits.Budgets;
  metrics: Metrics;
  log?(error: unknown): void;
}

/** Without a reason, each abort would build an exception with a stack trace. */
const CALL_OVER = new Fault('read-over', 'The call is over.');

/** Undefined once the caller has sent its last, or left. */
function nextMessage(call: Call, left: AbortSignal): Promise<Uint8Array | undefined> {
  if (call.readableEnded || left.aborted) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const settle = (how: () => void): void => {
      clearTimeout(timer);
      call.pause().off('data', take).off('end', none);
      left.removeEventListener('abort', none);
      how();
    };
    const take = (message: Uint8Array): void => settle(() => resolve(message));
    const none = (): void => settle(() => resolve(undefined));
    const late = (): void => settle(() => reject(badRequest('The request took too long to arrive.')));
    const timer = setTimeout(late, limits.REQUEST_TIMEOUT_MS);
    left.addEventListener('abort', none);
    call.on('data', take).on('end', none).resume();
  });
}

const metadataOf = (entries: Record<string, string>): Metadata => Metadata.fromHttp2Headers(entries);

/** The SDK's gRPC services, with reflection. */
export async function startGrpc(
  gateway: Gateway,
  address: ListenAddress,
  { budgets: { requests, bodies, unread }, metrics, log }: Shared,
): Promise<{ address: string; stop(): Promise<void> }> {
  const server = new Server({
    'grpc.max_receive_message_length': limits.MAX_BODY_BYTES,
    'grpc.max_concurrent_streams': limits.MAX_OPEN_REQUESTS,
    'grpc.max_connection_idle_ms': limits.IDLE_TIMEOUT_MS,
    'grpc.enable_channelz': 0,
  });
  const reflecting = new Load(limits.MAX_REFLECTION_STREAMS);
  const sockets = new Map<string, Socket>();

  /** A message's size is not known until it has arrived, so it waits until the largest would fit. */
  const receive = (call: Call, left: AbortSignal): Promise<Uint8Array | undefined> =>
    bodies.bearWhenFree(limits.MAX_BODY_BYTES, () => nextMessage(call, left), left);

  function send(call: Call, message: Uint8Array, left: AbortSignal): Promise<void> {
    return unread.bear(message.length, async () => {
      if (left.aborted) return;
      // No status can overtake a reply that is not being read.
      const timer = setTimeout(() => sockets.get(call.getPeer())?.destroy(), limits.IDLE_TIMEOUT_MS);
      await new Promise<void>((resolve) => {
        const done = (): void => {
          left.removeEventListener('abort', done);
          resolve();
        };
        left.addEventListener('abort', done);
        call.write(message, done);
      });
      clearTimeout(timer);
    });
  }

  const unary =
    (endpoint: Endpoint): Handler =>
    async (call, left) => {
      const message = await receive(call, left);
      if (!message) throw badRequest('The call has no request.');
      const request = asRequest(() => endpoint.request.decode(message, { unknown: 'skip' }));
      const height = parseRequest(Whole, call.metadata.get(HEIGHT_HEADER)[0]);
      const reply = await bodies.bear(message.length, () => answerEndpoint(gateway, endpoint, request, height, left));
      call.sendMetadata(metadataOf(marksOf(reply)));
      await send(call, endpoint.response.encode(reply.response), left);
    };

  // Clients keep such a stream open while they make other calls, so it must not hold room that those wait for.
  const streaming =
    (answer: (message: Uint8Array) => Uint8Array): Handler =>
    (call, left) =>
      reflecting.bear(1, async () => {
        for (let message = await nextMessage(call, left); message; message = await nextMessage(call, left)) {
          await send(call, answer(message), left);
        }
      });

  // Every method is taken as a stream, which is the same on the wire, so that a call counts from its first byte.
  function serve(path: string, handler: Handler): void {
    async function onCall(call: Call): Promise<void> {
      const [since, left] = [performance.now(), new AbortController()];
      call.once('cancelled', () => left.abort(CALL_OVER));
      let status = 200;
      try {
        await requests.bear(1, () => handler(call, left.signal));
        call.end();
      } catch (error) {
        if (!(error instanceof Fault)) log?.(error);
        const { http, grpc, code, message } = failureOf(error);
        status = http;
        call.emit('error', { code: grpc, details: message, metadata: metadataOf({ 'x-sextant-reason': code }) });
      }
      metrics.count(status, (performance.now() - since) / 1000);
    }
    const toBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    server.register(path, onCall, toBuffer, (bytes: Buffer): Uint8Array => bytes, 'bidi');
  }

  for (const endpoint of ENDPOINTS) serve(endpoint.path, unary(endpoint));
  for (const [path, answer] of reflectionOf(ENDPOINTS, KNOWN_MESSAGES)) serve(path, streaming(answer));

  // The library's own listener has no limit on connections.
  const injector = server.createConnectionInjector(ServerCredentials.createInsecure());
  const listener = createServer({ noDelay: true }, (socket) => {
    const peer = `${socket.remoteAddress}:${socket.remotePort}`;
    sockets.set(peer, socket);
    socket.once('close', () => sockets.delete(peer));
    injector.injectConnection(socket);
  });
  listener.maxConnections = limits.MAX_CONNECTIONS;

  return {
    address: await listen(listener, address),
    async stop() {
      listener.close();
      const drained = new Promise((resolve) => server.tryShutdown(resolve));
      await Promise.race([drained, sleep(limits.DRAIN_MS, undefined, { ref: false })]);
      server.forceShutdown();
      for (const socket of sockets.values()) socket.destroy();
    },
  };
}
