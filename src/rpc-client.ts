import type { RpcClient, RpcRequest } from './cli/entry/index.d.mts';

export type { RpcClient };

/** `answer` gives a JSON-RPC reply. An error in it is thrown the way that CosmJS's own clients throw it. */
export function rpcClientOf(
  answer: (request: RpcRequest) => Promise<{ result?: unknown; error?: unknown }>,
): RpcClient {
  return {
    async execute(request) {
      const { result, error } = await answer(request);
      if (error) throw new Error(JSON.stringify(error));
      return { jsonrpc: '2.0', id: request.id, result };
    },
    disconnect: () => undefined,
  };
}
