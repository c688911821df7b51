import type { ChainClient } from '../client.ts';
import { type Job, Jobs } from './jobs.ts';
import { Load } from './load.ts';
import type { NodeCalls } from './meter.ts';
import { type CallId, errorOf, type Params, parseCall, type RpcReply, resultOf } from './rpc/envelope.ts';
import { jobFor } from './rpc/index.ts';
import type { Upstream } from './upstream.ts';

export { Load };

/** A node's own API, answered from proofs. A `signal` says that the caller has left. */
export interface Gateway extends Upstream {
  load: Load;
  calls: Pick<NodeCalls, 'extra'>;
  run<T>(job: Job<T>, signal?: AbortSignal): Promise<T>;
  /** One JSON-RPC method's result. */
  call(method: string, params?: Params, signal?: AbortSignal): Promise<unknown>;
  /** The JSON-RPC reply to one request as it arrived. It never rejects. */
  answer(request: unknown, signal?: AbortSignal): Promise<RpcReply>;
}

export function createGateway(client: ChainClient, { unproven = false, load = new Load() } = {}): Gateway {
  const upstream = { client, unproven: unproven || client.trustNode };
  const jobs = new Jobs(upstream, load);

  const call: Gateway['call'] = async (name, params = {}, signal) =>
    jobs.run(jobFor(name, params, client.trustNode), signal);

  async function answer(request: unknown, signal?: AbortSignal): Promise<RpcReply> {
    let id: CallId = null;
    try {
      const asked = parseCall(request);
      id = asked.id;
      return resultOf(id, await call(asked.method, asked.params, signal));
    } catch (error) {
      return errorOf(id, error);
    }
  }

  return { ...upstream, load, calls: jobs.calls, run: (job, signal) => jobs.run(job, signal), call, answer };
}
