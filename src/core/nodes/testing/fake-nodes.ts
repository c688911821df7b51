import type { Fetch } from '../http.ts';

export interface RpcCall {
  id: number;
  method: string;
  params: Record<string, string>;
}

export interface FakeRequest {
  url: URL;
  init: RequestInit;
  /** Empty for a GET. */
  calls: RpcCall[];
  isBatch: boolean;
}

export type Behaviour = (request: FakeRequest) => Response | Promise<Response>;

export const rpcError = (data: string, code = -32603) => ({ error: { code, message: 'Internal error', data } });

/** A node that gives `answer`'s `{ result }` or `{ error }` to each call. */
export function answering(answer: (call: RpcCall) => object): Behaviour {
  return ({ calls, isBatch }) => {
    const answers = calls.map((call) => ({ jsonrpc: '2.0', id: call.id, ...answer(call) }));
    return Response.json(isBatch ? answers : answers[0]);
  };
}

export const echoing = answering(({ params }) => ({ result: params }));

export const dead: Behaviour = () => Promise.reject(new TypeError('Failed to fetch'));
export const hanging: Behaviour = () => new Promise(() => {});
export const throttling =
  (retryAfter?: string): Behaviour =>
  () =>
    new Response('Slow down', { status: 429, headers: retryAfter ? { 'retry-after': retryAfter } : {} });
export const webPage =
  (status: number): Behaviour =>
  () =>
    new Response('<!DOCTYPE html><title>No</title>', { status });
export const delayed =
  (millis: number, behaviour: Behaviour): Behaviour =>
  (request) =>
    new Promise((resolve) => setTimeout(() => resolve(behaviour(request)), millis));

/** Nodes in memory, by host name. A test may swap a behaviour at any time. */
export function fakeNetwork(behaviours: Record<string, Behaviour>) {
  const requests: FakeRequest[] = [];
  const fetch: Fetch = async (address, init) => {
    const body = JSON.parse((init.body as string | undefined) ?? '[]');
    const request = { url: new URL(address), init, calls: [body].flat(), isBatch: Array.isArray(body) };
    requests.push(request);
    return (behaviours[request.url.hostname] ?? dead)(request);
  };
  return { fetch, requests, behaviours };
}
