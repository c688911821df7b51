import { once } from '../promises.ts';
import type { RpcNode } from './types.ts';

/** The blocks whose results are held in memory at a time. */
const BLOCKS_AT_ONCE = 5;

/** Runs `check` on each of a search's hits, with a node that fetches each block's results only once. Keeps their order. */
export async function mapByBlock<Hit extends { height: bigint }, T>(
  node: RpcNode,
  hits: readonly Hit[],
  check: (node: RpcNode, hit: Hit) => Promise<T>,
): Promise<T[]> {
  const checked: T[] = [];
  const heights = [...new Set(hits.map(({ height }) => height))];
  while (heights.length > 0) {
    const checks = heights.splice(0, BLOCKS_AT_ONCE).flatMap((height) => {
      const sharing = { ...node, blockResults: once(() => node.blockResults(height)) };
      return hits.map(async (hit, at) => {
        if (hit.height === height) checked[at] = await check(sharing, hit);
      });
    });
    await Promise.all(checks);
  }
  return checked;
}
