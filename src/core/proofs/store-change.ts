import type { LightClient, TrustedHeader } from '../light/index.ts';
import type { QueryReply, RpcNode } from '../nodes/index.ts';
import { checkAgainst } from './check-against.ts';
import { type DiffOptions, diffTrees, type KeyChange, type Locate } from './diff.ts';
import { provenReading, type Reading, reportedReading } from './reading.ts';
import { queryKey, reportedPlace, verifyPlace } from './store-query.ts';

export interface ChangeRequest extends DiffOptions {
  store: string;
  /** The block whose change is wanted. The next block must exist. */
  height: bigint;
}

const ask = (node: RpcNode, store: string, height: bigint, keys: readonly Uint8Array[]) =>
  Promise.all(
    keys.map(
      async (key): Promise<[Uint8Array, QueryReply]> => [
        key,
        await queryKey(node, { store, key, height, prove: true }),
      ],
    ),
  );

/** All that one block changed in a store. Its own header commits to the state before it, and the next to that after. */
export async function proveChange(
  light: Pick<LightClient, 'at' | 'blame'>,
  node: RpcNode,
  { store, height, ...options }: ChangeRequest,
): Promise<Reading<KeyChange[]>> {
  const [header, next] = await Promise.all([light.at(node, height), light.at(node, height + 1n)]);
  const under =
    (trusted: TrustedHeader): Locate =>
    async (keys) => {
      const replies = await ask(node, store, trusted.height - 1n, keys);
      return checkAgainst(light, node, trusted, () =>
        replies.map(([key, reply]) => verifyPlace(reply, store, key, trusted.appHash)),
      );
    };
  return provenReading(await diffTrees(under(header), under(next), options), height, next, node.url);
}

/** "Trust this node": the same search, with nothing that ties the two trees to a header. */
export async function reportedChange(
  node: RpcNode,
  { store, height, ...options }: ChangeRequest,
): Promise<Reading<KeyChange[]>> {
  const { time } = (await node.commit(height)).header;
  const at =
    (version: bigint): Locate =>
    async (keys) =>
      (await ask(node, store, version, keys)).map(([key, reply]) => reportedPlace(reply, key));
  return reportedReading(await diffTrees(at(height - 1n), at(height), options), { height, time, node: node.url });
}
