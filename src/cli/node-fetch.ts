import http from 'node:http';
import https from 'node:https';
import type { Fetch } from '../core/nodes/index.ts';

/** A connection is dropped before the 5 s after which many servers drop it, so that none is reused as it closes. */
const KEEP_ALIVE = { keepAlive: true, timeout: 4000 };
const agents = { plain: new http.Agent(KEEP_ALIVE), secure: new https.Agent(KEEP_ALIVE) };

function responseOf(incoming: http.IncomingMessage): Response {
  const chunks = incoming[Symbol.asyncIterator]();
  return {
    status: incoming.statusCode,
    headers: { get: (name: string) => incoming.headers[name] ?? null },
    body: { getReader: () => ({ read: () => chunks.next() }) },
  } as unknown as Response;
}

/**
 * As much of `fetch` as a node's transport uses. Node's own, with its web streams, took a quarter of the gateway's
 * time. It follows no redirect and asks for no compression.
 */
export const nodeFetch: Fetch = (url, { method, headers, body, signal }) =>
  new Promise((resolve, reject) => {
    const [{ request }, agent] = url.startsWith('https:') ? [https, agents.secure] : [http, agents.plain];
    const options = { method, agent, headers: { 'user-agent': 'sextant', ...(headers as Record<string, string>) } };
    let incoming: http.IncomingMessage | undefined;
    const sent = request(url, options, (reply) => {
      incoming = reply;
      resolve(responseOf(reply));
    });
    // The signal is also aborted after a whole reply, when the connection already serves another request.
    signal?.addEventListener('abort', () => incoming?.readableEnded || sent.destroy(), { once: true });
    sent.on('error', reject).end(body);
  });
