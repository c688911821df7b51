import { expect } from 'vitest';
import { toHex } from '../../src/core/bytes.ts';
import { QUERIES } from '../../src/core/gateway/queries/index.ts';
import type { Query } from '../../src/core/gateway/queries/query.ts';
import { requestReader } from '../../src/core/gateway/rest/queries.ts';
import { get, type Json, rpc, type Served } from './gateway.ts';
import { askGrpc } from './grpc.ts';

export const WITH_GRPC = { grpc: { host: '127.0.0.1', port: 0 } };

/** By the end of its path, such as `bank/Balance`. */
export const named = (name: string) =>
  QUERIES.find(({ path }) => new RegExp(`${name.replace('/', '.*/')}$`).test(path)) as Query;

export function urlOf(query: Query, values: Record<string, string>): string {
  const search = new URLSearchParams(values);
  const path = query.route.replace(/\{(\w+)(=\*\*)?\}/g, (_, name) => {
    search.delete(name);
    return values[name];
  });
  return `${path}?${search}`;
}

/** Compares a gateway's replies with its node's own. */
export function parityOf(served: Served, chain: { nodes: string[]; rest: string; grpc: string }) {
  /** Byte for byte. Gives the gateway's metadata. */
  async function byGrpc(path: string, request: Uint8Array, height?: bigint) {
    const [ours, theirs] = await Promise.all([served.grpc, chain.grpc].map((at) => askGrpc(at, path, request, height)));
    expect([ours.code, ours.bytes?.toString('hex')], path).toEqual([0, theirs.bytes?.toString('hex')]);
    return ours.metadata;
  }

  async function byRpc(method: string, params: object): Promise<void> {
    const [ours, theirs] = await Promise.all([rpc(served.url, method, params), rpc(chain.nodes[0], method, params)]);
    expect(theirs.error).toBeUndefined();
    expect(ours, `${method} ${JSON.stringify(params)}`).toEqual(theirs);
  }

  /** Asks by REST, by ABCI and by gRPC. Gives the node's answer. */
  async function everyWay(query: Query, values: Record<string, string>, height: bigint): Promise<Json> {
    const url = urlOf(query, values);
    const [ours, theirs] = await Promise.all([get(served.url, url, height), get(chain.rest, url, height)]);
    expect(theirs.status, `${url}: ${theirs.body.message}`).toBe(200);
    expect(ours.body, url).toEqual(theirs.body);
    expect(ours.headers.get('x-cosmos-block-height')).toBe(`${height}`);

    const request = query.request.encode(requestReader(query)((name) => values[name]));
    await byRpc('abci_query', { path: query.path, data: toHex(request), height: `${height}` });
    const metadata = await byGrpc(query.path, request, height);
    expect(metadata).toMatchObject({ 'x-cosmos-block-height': `${height}`, 'x-sextant-basis': 'proven' });
    return theirs.body;
  }

  return { byGrpc, byRpc, everyWay };
}

export type Parity = ReturnType<typeof parityOf>;
