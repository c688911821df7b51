interface RpcRequest {
  readonly id: string | number;
  readonly method: string;
  readonly params?: unknown;
}

/** What CosmJS takes as its RPC client. Both the provider and the package give one. */
export interface RpcClient {
  execute(request: RpcRequest): Promise<{ jsonrpc: '2.0'; id: string | number; result: unknown }>;
  disconnect(): void;
}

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
