import { max } from '../bigint.ts';
import { equalBytes } from '../bytes.ts';
import { Lie, Unavailable } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { checkHeader, type HashedHeader } from './header.ts';

/** `/blockchain` gives at most this many headers a call. */
export const PAGE_SIZE = 20n;
const PAGES_AT_ONCE = 10n;

/**
 * Follows the hash chain from a trusted header down to `height`. It needs no signatures, and so holds even when the
 * trusted header is past its trusting period. [LCV-FUNC-BACKWARDS.2]
 */
export async function walkBack(node: RpcNode, from: HashedHeader, height: bigint): Promise<HashedHeader> {
  let later = from;
  while (later.height > height) {
    const lowest = max(height, later.height - PAGE_SIZE * PAGES_AT_ONCE);
    const pages = [];
    for (let top = later.height - 1n; top >= lowest; top -= PAGE_SIZE) {
      pages.push(node.blockchain(max(lowest, top - PAGE_SIZE + 1n), top));
    }
    const byHeight = new Map((await Promise.all(pages)).flat().map((header) => [header.height, header]));
    while (later.height > lowest) {
      const claimed = byHeight.get(later.height - 1n);
      if (!claimed)
        throw new Unavailable('pruned', `The node does not have block ${later.height - 1n}.`, {
          values: { height: later.height - 1n },
        });
      const earlier = checkHeader(claimed, from.chainId);
      if (!equalBytes(earlier.hash, later.lastBlockId.hash)) {
        throw new Lie('broken-link', `The node sent a block ${earlier.height} that the next block does not follow.`, {
          values: { height: earlier.height },
        });
      }
      later = earlier;
    }
  }
  return later;
}
