import { once } from 'node:events';
import { createServer, type IncomingMessage, request as post, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromHex, toBase64 } from '../../src/core/bytes.ts';
import { type Call, type Conduct, type Json, Refusal } from './behaviour.ts';

const JSON_TYPE = { 'content-type': 'application/json' };

/** What the proxy does at this moment. It is read afresh for each request. */
export interface Script {
  conduct: Conduct;
  latencyMs: number;
  /** The calls of each HTTP request so far. */
  requests: Call[][];
}

export async function askNode(node: string, call: Call): Promise<Json> {
  // `fetch` costs several times the processor time, which tells over thousands of calls.
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    post(node, { method: 'POST' }, resolve)
      .on('error', reject)
      .end(JSON.stringify({ jsonrpc: '2.0', id: 1, ...call }));
  });
  const { result, error } = (await json(response)) as Json;
  if (error) throw new Refusal(error.data ?? error.message, error.code);
  return result;
}

/** A call by URI, with its values as a POST would have them. */
function callInUri(path: string): Call {
  const { pathname, searchParams } = new URL(path, 'http://localhost');
  const params = [...searchParams].map(([name, value]) => {
    if (value.startsWith('0x')) return [name, name === 'data' ? value.slice(2) : toBase64(fromHex(value.slice(2)))];
    return [name, /^("|true$|false$)/.test(value) ? JSON.parse(value) : value];
  });
  return { method: pathname.slice(1), params: Object.fromEntries(params) };
}

async function answerOne(answer: NonNullable<Conduct['answer']>, { id = -1, method, params }: Json): Promise<object> {
  try {
    return { jsonrpc: '2.0', id, result: await answer({ method, params: params ?? {} }) };
  } catch (error) {
    const { code, data } = error instanceof Refusal ? error : new Refusal(`${error}`);
    return { jsonrpc: '2.0', id, error: { code, message: 'Internal error', data } };
  }
}

async function handle(node: string, script: Script, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { conduct } = script;
  const { answer } = conduct;
  const latencyMs = script.latencyMs + (conduct.latencyMs ?? 0);
  const path = request.url ?? '/';
  const body = request.method === 'POST' ? await text(request) : undefined;
  const asked: Json = body === undefined ? callInUri(path) : JSON.parse(body);
  const calls: Json[] = [asked].flat();
  script.requests.push(calls.map(({ method, params = {} }) => ({ method, params })));
  const respond = conduct.screen?.({ isBatch: Array.isArray(asked) }) ?? conduct.respond;
  if (latencyMs > 0) await sleep(latencyMs);

  if (respond) return respond(response);
  if (answer) {
    const answers = await Promise.all(calls.map((call) => answerOne(answer, call)));
    if (conduct.losesReply?.()) response.destroy();
    else response.writeHead(200, JSON_TYPE).end(JSON.stringify(answers.length === 1 ? answers[0] : answers));
    return;
  }
  // Only the path and the query are taken from the request, so it cannot name another host.
  const { pathname, search } = new URL(path, node);
  const real = await fetch(Object.assign(new URL(node), { pathname, search }), { method: request.method, body });
  response.writeHead(real.status, JSON_TYPE).end(await real.text());
}

/** Listens on loopback, before `node`. It has no WebSocket. */
export async function startProxy(node: string, script: Script): Promise<{ url: string; stop(): Promise<void> }> {
  const server = createServer((request, response) => {
    handle(node, script, request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async stop() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
