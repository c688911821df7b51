import { max } from '../bigint.ts';
import { equalBytes } from '../bytes.ts';
import { Lie, Unavailable } from '../fault.ts';
import type { Header, RpcNode } from '../nodes/index.ts';
import { early } from '../promises.ts';
import { checkHeader, type HashedHeader } from './header.ts';

/** `/blockchain` gives at most this many headers a call. */
export const PAGE_SIZE = 20n;
const PAGES_AT_ONCE = 10n;
/** Walks that start together advance together, so two rounds of pages are all that they can share. */
const REMEMBERED = Number(2n * PAGE_SIZE * PAGES_AT_ONCE);

/** Covers heights with the fewest calls of `/blockchain`, as `[lowest, highest]`, the highest first. */
export function pagesOf(heights: readonly bigint[]): [bigint, bigint][] {
  const pages: [bigint, bigint][] = [];
  for (const height of heights.toSorted((a, b) => Number(b - a))) {
    const page = pages.at(-1);
    if (page && page[1] - height < PAGE_SIZE) page[0] = height;
    else pages.push([height, height]);
  }
  return pages;
}

/**
 * Follows the hash chain down from trusted headers. That needs no signatures, and so holds even when they are past
 * their trusting period. Walks share what a node has sent or is sending. [LCV-FUNC-BACKWARDS.2]
 */
export class Walker {
  /** By node and height. They are claims, which each walk checks again. */
  readonly #pages = new Map<string, Promise<Header[]>>();

  /** `atHand` are headers that the node has sent already. */
  async walkBack(node: RpcNode, from: HashedHeader, height: bigint, atHand: Header[] = []): Promise<HashedHeader> {
    let later = from;
    try {
      while (later.height > height) {
        const lowest = max(height, later.height - PAGE_SIZE * PAGES_AT_ONCE);
        const heights = Array.from({ length: Number(later.height - lowest) }, (_, above) => lowest + BigInt(above));
        const wanted = heights.filter((each) => !atHand.some((header) => header.height === each));
        const sent = [...(await this.#fetch(node, wanted)), ...atHand];
        const byHeight = new Map(sent.map((header) => [header.height, header]));
        while (later.height > lowest) later = predecessor(later, byHeight.get(later.height - 1n));
      }
    } catch (error) {
      this.#pages.clear();
      throw error;
    }
    return later;
  }

  async #fetch(node: RpcNode, heights: bigint[]): Promise<Header[]> {
    const keyOf = (height: bigint): string => `${node.url} ${height}`;
    for (const [lowest, highest] of pagesOf(heights.filter((height) => !this.#pages.has(keyOf(height))))) {
      const page = early(node.blockchain(lowest, highest));
      for (let height = highest; height >= lowest; height--) this.#pages.set(keyOf(height), page);
    }
    const pages = new Set(heights.flatMap((height) => this.#pages.get(keyOf(height)) ?? []));
    for (const oldest of [...this.#pages.keys()].slice(0, -REMEMBERED)) this.#pages.delete(oldest);
    return (await Promise.all(pages)).flat();
  }
}

function predecessor(later: HashedHeader, claimed: Header | undefined): HashedHeader {
  const height = later.height - 1n;
  if (!claimed) throw new Unavailable('pruned', `The node does not have block ${height}.`, { values: { height } });
  const earlier = checkHeader(claimed, later.chainId);
  if (equalBytes(earlier.hash, later.lastBlockId.hash)) return earlier;
  throw new Lie('broken-link', `The node sent a block ${height} that the next block does not follow.`, {
    values: { height },
  });
}
