import type { ChainClient } from '../client.ts';
import { BULKY_COST } from './limits.ts';
import { Load } from './load.ts';
import { type CallId, errorOf, type Params, parseCall, type RpcReply, resultOf } from './rpc/envelope.ts';
import { methodNamed } from './rpc/index.ts';
import type { Upstream } from './upstream.ts';

export { Load };

/** A node's own API, answered from proofs. */
export interface Gateway extends Upstream {
  load: Load;
  /** One JSON-RPC method's result. */
  call(method: string, params?: Params): Promise<unknown>;
  /** The JSON-RPC reply to one request as it arrived. It never rejects. */
  answer(request: unknown): Promise<RpcReply>;
}

export function createGateway(client: ChainClient, { unproven = false, load = new Load() } = {}): Gateway {
  const upstream = { client, unproven: unproven || client.trustNode };

  async function call(name: string, params: Params = {}): Promise<unknown> {
    const { names, bulky, run } = methodNamed(name, client.trustNode);
    const given = names.map((key, at) => [key, Array.isArray(params) ? params[at] : params[key]]);
    return load.bear(bulky ? BULKY_COST : 1, () => run(upstream, Object.fromEntries(given)));
  }

  async function answer(request: unknown): Promise<RpcReply> {
    let id: CallId = null;
    try {
      const asked = parseCall(request);
      id = asked.id;
      return resultOf(id, await call(asked.method, asked.params));
    } catch (error) {
      return errorOf(id, error);
    }
  }

  return { ...upstream, load, call, answer };
}
