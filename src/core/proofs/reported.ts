import * as v from 'valibot';
import { compareBytes, EMPTY } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { early } from '../promises.ts';
import { type Heights, nodeBehind } from './proven.ts';
import { type Reading, reportedReading } from './reading.ts';
import type { BlockMoment, Snapshot } from './snapshot.ts';
import { queryKey, queryListing, reportedPlace, stateGone } from './store-query.ts';
import { firstEntry, type Source, walk } from './walk.ts';

const AppInfo = v.object({
  response: v.object({ last_block_height: v.pipe(v.string(), v.regex(/^\d{1,18}$/)) }),
});

/** A node names a block in its status before its app has run it, so the app is asked for the height. */
async function latestBlock(node: RpcNode): Promise<BlockMoment & { chainId: string }> {
  const [info, { chainId, time }] = await Promise.all([node.call('abci_info'), node.status()]);
  if (!v.is(AppInfo, info)) throw new Unavailable('malformed-reply', 'The node did not say which block it is at.');
  return { chainId, time, height: BigInt(info.response.last_block_height) };
}

async function findBlock(node: RpcNode, chainId: string, { height, minHeight = 1n }: Heights): Promise<BlockMoment> {
  const block = height === undefined ? await latestBlock(node) : (await node.commit(height)).header;
  if (block.chainId !== chainId) throw new Unavailable('wrong-chain', 'The node serves another chain.');
  if (block.height < minHeight) throw nodeBehind();
  return { height: block.height, time: block.time };
}

/** "Trust this node": runs `reader` on a node's word. No header is verified, and the reading says so. */
export async function readReported<T>(
  chainId: string,
  node: RpcNode,
  reader: (snapshot: Snapshot) => Promise<T>,
  heights: Heights = {},
): Promise<Reading<T>> {
  const block = early(findBlock(node, chainId, heights));
  const sourceOf = (store: string, prefix: Uint8Array): Source => ({
    locate: async (key) =>
      reportedPlace(await queryKey(node, { store, key, height: (await block).height, prove: true }), key),
    askForKeys: async () => (await queryListing(node, store, prefix)).map(({ key }) => key),
  });

  const value = await reader({
    proven: false,
    id: async () => `${(await block).height}/${node.url}`,
    block: () => block,
    exactTime: async () => (await node.commit((await block).height)).header.time,
    async get(store, key) {
      const reply = await queryKey(node, { store, key, height: (await block).height, prove: false });
      // Without a proof, pruned state is answered like an absent key. Only the log tells them apart.
      if (reply.log) throw stateGone();
      return reply.value;
    },
    first: (store, prefix) => firstEntry(sourceOf(store, prefix), prefix),
    async list(store, prefix, options) {
      const { limit, from = EMPTY, askNode = true } = options;
      // The node's own listing works on any kind of store, but knows only the latest height and cannot be limited.
      if (heights.height !== undefined || !askNode) return walk(sourceOf(store, prefix), prefix, options);
      const [all] = await Promise.all([queryListing(node, store, prefix), block]);
      const entries = all.filter(({ key }) => compareBytes(key, from) >= 0);
      return { entries: entries.slice(0, limit), complete: entries.length <= limit };
    },
  });
  return reportedReading(value, { ...(await block), node: node.url });
}
