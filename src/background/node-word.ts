import type { ChainClient } from '../core/client.ts';
import { Unavailable } from '../core/fault.ts';
import type * as p from '../core/proto/index.ts';

/** Asks for an answer that the node computes, and that has no proof. It is a hint, or is shown marked as unproven. */
export function askUnproven<T>(
  { pool }: ChainClient,
  query: { path: string; data: Uint8Array; key?: string; height?: bigint },
  Answer: p.Message<T, never>,
): Promise<T> {
  const { key, ...request } = query;
  return pool.run(
    async (node) => {
      const { code, value = new Uint8Array() } = await node.abciQuery({ ...request, kind: 'hint' });
      if (code !== 0) throw new Unavailable('query-declined', 'The node would not work that out.');
      return Answer.decode(value, { unknown: 'skip' });
    },
    { key },
  );
}
