import { setMaxListeners } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { Fault } from '../core/fault.ts';
import { failureOf } from '../core/gateway/errors.ts';
import { isJsonObject, parseJson as parseExactly, writeJson } from '../core/json.ts';
import { JsonGauge } from '../core/nodes/json.ts';
import { MsgExecuteContract } from '../core/tx/messages/index.ts';
import { MAX_BODY_BYTES, MAX_BODY_VALUES } from './limits.ts';

export type Env = { Bindings: HttpBindings };

export function jsonReply(body: unknown, status = 200, headers: Record<string, string> = {}): Response {
  const retry = status === 503 && { 'retry-after': '1' };
  const text = JSON.stringify(body);
  // Only a contract's call can hold a number that needs the slower writer.
  return new Response(text.includes(`"${MsgExecuteContract.typeUrl}"`) ? writeJson(body) : text, {
    status,
    headers: { 'content-type': 'application/json', ...retry, ...headers },
  });
}

/** The SDK's form of a REST error, with Sextant's own code as its reason. */
export function failureReply(error: unknown): Response {
  const { http, grpc, code, message } = failureOf(error);
  const details = [{ '@type': 'type.googleapis.com/google.rpc.ErrorInfo', reason: code, domain: 'sextant' }];
  // The rest of an oversized body is never read, so its connection cannot be used again.
  return jsonReply({ code: grpc, message, details }, http, http === 413 ? { connection: 'close' } : {});
}

const tooLarge = (): Fault =>
  new Fault('too-large', `A request has at most ${MAX_BODY_BYTES} bytes.`, { values: { limit: MAX_BODY_BYTES } });

/** What a request's body may come to. One that announces too much is refused unread. */
export function bodySizeOf({ headers }: IncomingMessage): number {
  const size = headers['transfer-encoding'] ? MAX_BODY_BYTES : Number(headers['content-length'] ?? 0);
  if (size > MAX_BODY_BYTES) throw tooLarge();
  return size;
}

export const tooManyValues = (): Fault =>
  new Fault('too-large', `A request has at most ${MAX_BODY_VALUES} values.`, { values: { limit: MAX_BODY_VALUES } });

const STARTS_VALUE = new Set(Buffer.from(',[{'));

export function parseJson(bytes: Buffer): unknown {
  if (bytes.length > MAX_BODY_VALUES && bytes.filter((byte) => STARTS_VALUE.has(byte)).length > MAX_BODY_VALUES) {
    throw tooManyValues();
  }
  try {
    new JsonGauge().add(bytes);
    const text = new TextDecoder().decode(bytes);
    const json: unknown = JSON.parse(text);
    // A transaction in JSON may hold a contract's call, whose numbers must keep every digit.
    return isJsonObject(json) && isJsonObject(json.tx) ? parseExactly(text) : json;
  } catch {
    throw new Fault('not-json', 'The request is not JSON, or nests too deep.');
  }
}

export async function readBody({ env }: Context<Env>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of env.incoming.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) throw tooLarge();
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof Fault ? error : new Fault('not-json', 'The request was cut off.');
  }
  return Buffer.concat(chunks);
}

export const readJson = async (c: Context<Env>): Promise<unknown> => parseJson(await readBody(c));

const closings = new WeakMap<Socket, AbortSignal>();

/** An HTTP/1.1 caller can leave only by closing its connection, so that connection's requests share one signal. */
export function callerLeft({ env }: Context<Env>): AbortSignal {
  const { socket } = env.incoming;
  const known = closings.get(socket);
  if (known) return known;
  const closed = new AbortController();
  setMaxListeners(0, closed.signal);
  if (socket.destroyed) closed.abort();
  else socket.once('close', () => closed.abort());
  closings.set(socket, closed.signal);
  return closed.signal;
}
