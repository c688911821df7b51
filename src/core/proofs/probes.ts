import { concat, EMPTY, fromHex, toHex } from '../bytes.ts';
import type { Frontier } from './partial-trees.ts';

// Any key strictly between two known leaves shows a leaf that lies between them, by its presence or as its neighbour.
// So every probe opens a subtree, and the choice among such keys only decides how soon the right one is opened.

/** Probes are worked out on keys of this many more bytes than their bounds. */
const PRECISION = 4;

/** The subtrees between two neighbouring known leaves, and for each whether the other tree lacks it. */
interface Gap {
  low: Uint8Array;
  /** Undefined at the end of the tree. */
  high: Uint8Array | undefined;
  differs: boolean[];
}

export const justAfter = (key: Uint8Array): Uint8Array => concat(key, Uint8Array.of(0));

/** Reads both bounds as numbers of one length, and gives the key that `pick` chooses, if it lies between them. */
export function keyBetween(
  low: Uint8Array,
  high: Uint8Array | undefined,
  pick: (low: bigint, high: bigint) => bigint,
): Uint8Array {
  const digits = 2 * (Math.max(low.length, high?.length ?? 0) + PRECISION);
  const numberOf = (key: Uint8Array): bigint => BigInt(`0x${toHex(key).padEnd(digits, '0')}`);
  const [from, to] = [numberOf(low), high ? numberOf(high) : 16n ** BigInt(digits)];
  if (from >= to) return justAfter(low);
  return fromHex(pick(from, to).toString(16).padStart(digits, '0'));
}

function probesIn({ low, high, differs }: Gap): Uint8Array[] {
  const probes: Uint8Array[] = [];
  if (differs[0]) probes.push(justAfter(low));
  if (differs.length > 1 && differs.at(-1)) probes.push(keyBetween(low, high, (_, to) => to - 1n));
  if (probes.length === 0 && differs.includes(true)) probes.push(keyBetween(low, high, (from, to) => (from + to) / 2n));
  return probes;
}

/** Keys that open the subtrees which `frontier` has and `other` lacks. There are none only if no such subtree is left. */
export function probesOf(frontier: Frontier, other: Frontier): Uint8Array[] {
  const probes: Uint8Array[] = [];
  let [low, differs]: [Uint8Array, boolean[]] = [EMPTY, []];
  for (const [id, leaf] of frontier) {
    if (leaf) {
      probes.push(...probesIn({ low, high: leaf.key, differs }));
      [low, differs] = [leaf.key, []];
    } else {
      differs.push(!other.has(id));
    }
  }
  return [...probes, ...probesIn({ low, high: undefined, differs })];
}
