import { compareBytes, equalBytes, toHex } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import type { Place } from './ics23.ts';
import { type Frontier, idOf, type NodeId, PartialTrees } from './partial-trees.ts';
import { probesOf } from './probes.ts';
import type { Entry } from './snapshot.ts';

// Two versions of a tree share every subtree under which nothing changed. Proofs open the subtrees that only one of
// them has, until none is left. The leaves that only one has are then all that can have changed.

/** The proofs that one block's change may cost. A changed balance takes about four. */
export const MAX_DIFF_PROOFS = 100_000;
/** Hints may use this share of them, so that false ones leave room for the search. */
const HINTED_SHARE = 0.8;
/** The keys that are asked of each tree at a time. */
const GROUP = 60;
const LOWEST_KEY = Uint8Array.of(0);

/** One version of a store: where each of the keys stands in it. */
export type Locate = (keys: readonly Uint8Array[]) => Promise<Place[]>;

export interface KeyChange {
  key: Uint8Array;
  /** Undefined where the key is absent. */
  before: Uint8Array | undefined;
  after: Uint8Array | undefined;
}

export interface DiffOptions {
  /** Keys that were probably written. They only save proofs: missing and false ones change no result. */
  hints: readonly Uint8Array[];
  budget?: number;
  signal?: AbortSignal;
}

const leavesOnlyIn = (frontier: Frontier, other: Frontier): Entry[] =>
  [...frontier].flatMap(([id, leaf]) => (other.has(id) ? [] : (leaf ?? [])));

function changesBetween(old: Frontier, now: Frontier): KeyChange[] {
  const changes = new Map<string, KeyChange>();
  for (const { key, value } of leavesOnlyIn(old, now))
    changes.set(toHex(key), { key, before: value, after: undefined });
  for (const { key, value } of leavesOnlyIn(now, old)) {
    changes.set(toHex(key), { key, before: changes.get(toHex(key))?.before, after: value });
  }
  // A key that was written again with its old value has a new hash.
  return [...changes.values()]
    .filter(({ before, after }) => !(before && after && equalBytes(before, after)))
    .sort((a, b) => compareBytes(a.key, b.key));
}

/** Every key whose value differs between two versions of a store, in key order. It gives all of them, or fails. */
export async function diffTrees(
  before: Locate,
  after: Locate,
  { hints, budget = MAX_DIFF_PROOFS, signal }: DiffOptions,
): Promise<KeyChange[]> {
  const trees = new PartialTrees();
  let [spent, over] = [0, false];

  /** Gives the tree's root. */
  async function open(locate: Locate, keys: readonly Uint8Array[], known?: NodeId): Promise<NodeId> {
    let root = known;
    for (let at = 0; at < keys.length && !over; at += GROUP) {
      signal?.throwIfAborted();
      for (const place of await locate(keys.slice(at, at + GROUP))) {
        root ??= idOf(place.root);
        if (idOf(place.root) !== root) throw new Unavailable('malformed-reply', 'The node’s proofs are of two trees.');
        trees.add(place);
      }
    }
    return root as NodeId;
  }

  function round(keys: Record<0 | 1, readonly Uint8Array[]>, roots?: [NodeId, NodeId]): Promise<[NodeId, NodeId]> {
    spent += keys[0].length + keys[1].length;
    if (spent > budget)
      throw new Unavailable('too-costly', `Proving all that a block changed takes over ${budget} proofs.`);
    return Promise.all([open(before, keys[0], roots?.[0]), open(after, keys[1], roots?.[1])]);
  }

  try {
    const first = hints.length > 0 ? hints.slice(0, Math.ceil((budget * HINTED_SHARE) / 2)) : [LOWEST_KEY];
    const roots = await round([first, first]);
    for (;;) {
      const [old, now] = [trees.frontier(roots[0]), trees.frontier(roots[1])];
      const probes = [probesOf(old, now), probesOf(now, old)] as const;
      if (probes.every(({ length }) => length === 0)) return changesBetween(old, now);
      await round(probes, roots);
    }
  } finally {
    // When one tree fails, the other's queries stop too.
    over = true;
  }
}
