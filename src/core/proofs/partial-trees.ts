import { sha256 } from '@noble/hashes/sha2.js';
import { EMPTY } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import type { Leaf, Place } from './ics23.ts';
import type { Entry } from './snapshot.ts';
import { iavlSibling } from './steps.ts';

/** A node's hash, with one character for each byte, as the key of a map. */
export type NodeId = string;

export const idOf = (hash: Uint8Array): NodeId => String.fromCharCode(...hash);
const EMPTY_TREE = idOf(sha256(EMPTY));

/** A whole tree from left to right: the leaves that are known, and between them the subtrees that are only a hash. */
export type Frontier = Map<NodeId, Entry | undefined>;

/** What proofs have shown of IAVL trees. A hash names one subtree, so what is known of it holds in every tree. */
export class PartialTrees {
  readonly #children = new Map<NodeId, [left: NodeId, right: NodeId]>();
  readonly #leaves = new Map<NodeId, Entry>();

  add({ before, at, after }: Place): void {
    for (const leaf of [before, at, after].filter((each) => each !== undefined)) this.#addLeaf(leaf);
  }

  #addLeaf({ key, value, turns, hash, ancestors }: Leaf): void {
    let child = idOf(hash);
    // Copies, since a view would keep its whole proof in memory.
    this.#leaves.set(child, { key: key.slice(), value: value.slice() });
    for (const [level, ancestor] of ancestors.entries()) {
      const [parent, sibling] = [idOf(ancestor.hash), idOf(iavlSibling(ancestor))];
      this.#children.set(parent, turns.at(-1 - level) === 'L' ? [child, sibling] : [sibling, child]);
      child = parent;
    }
  }

  frontier(root: NodeId): Frontier {
    const frontier: Frontier = new Map();
    const waiting = root === EMPTY_TREE ? [] : [root];
    for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
      const children = this.#children.get(id);
      if (children) waiting.push(children[1], children[0]);
      // No store has such a tree, and a few levels of it would take for ever to walk.
      else if (frontier.has(id)) throw new Unavailable('malformed-reply', 'The node’s tree holds one branch twice.');
      else frontier.set(id, this.#leaves.get(id));
    }
    return frontier;
  }
}
