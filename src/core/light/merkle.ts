import { sha256 } from '@noble/hashes/sha2.js';
import { concat, EMPTY } from '../bytes.ts';

// The RFC 6962 tree behind a header's hash, its validator set, its transactions and their results.

const LEAF = Uint8Array.of(0);
/** Used again for each node: an array of over 64 bytes is slow to allocate. */
const innerNode = concat(Uint8Array.of(1), new Uint8Array(2 * sha256.outputLen));

const leafHash = (item: Uint8Array): Uint8Array => sha256(concat(LEAF, item));

/** Both must be whole hashes. */
function innerHash(left: Uint8Array, right: Uint8Array): Uint8Array {
  innerNode.set(left, 1);
  innerNode.set(right, 1 + sha256.outputLen);
  return sha256(innerNode);
}

/** The left subtree takes the largest power of two strictly below the count. */
function leftSize(count: number): number {
  let size = 1;
  while (size * 2 < count) size *= 2;
  return size;
}

export function merkleRoot(items: readonly Uint8Array[]): Uint8Array {
  const [first] = items;
  if (!first) return sha256(EMPTY);
  if (items.length === 1) return leafHash(first);
  const split = leftSize(items.length);
  return innerHash(merkleRoot(items.slice(0, split)), merkleRoot(items.slice(split)));
}

interface MerklePath {
  index: number;
  total: number;
  /** Sibling hashes, from the leaf upwards. */
  aunts: readonly Uint8Array[];
}

/** The root that `item` leads to, or undefined when the path does not fit its own index and total. */
export function merkleRootFrom(item: Uint8Array, { index, total, aunts }: MerklePath): Uint8Array | undefined {
  if (!Number.isSafeInteger(index) || !Number.isSafeInteger(total) || index < 0 || index >= total) return undefined;
  const aunt = aunts.at(-1);
  if (total === 1) return aunt ? undefined : leafHash(item);
  if (aunt?.length !== sha256.outputLen) return undefined;

  const split = leftSize(total);
  const below = aunts.slice(0, -1);
  if (index < split) {
    const left = merkleRootFrom(item, { index, total: split, aunts: below });
    return left && innerHash(left, aunt);
  }
  const right = merkleRootFrom(item, { index: index - split, total: total - split, aunts: below });
  return right && innerHash(aunt, right);
}
