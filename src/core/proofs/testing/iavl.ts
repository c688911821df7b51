import { sha256 } from '@noble/hashes/sha2.js';
import { compareBytes, concat, EMPTY } from '../../bytes.ts';
import { writeVarint } from '../../proto/index.ts';
import { CommitmentProof, type ExistenceProof } from '../messages.ts';
import { iavlHead } from './tree.ts';

// A balanced tree that is changed as IAVL changes one: a write makes new nodes along its way, and shares all others.

export interface Node {
  height: number;
  size: number;
  version: number;
  hash: Uint8Array;
  /** The lowest under it. */
  key: Uint8Array;
  value?: Uint8Array;
  left?: Node;
  right?: Node;
}

const sized = (bytes: Uint8Array) => concat(writeVarint(bytes.length), bytes);
const headOf = ({ height, size, version }) => iavlHead(height, size, version);

export class Writer {
  rotations = 0;
  constructor(readonly version: number) {}

  #leaf(key: Uint8Array, value: Uint8Array): Node {
    const head = { height: 0, size: 1, version: this.version };
    return { ...head, key, value, hash: sha256(concat(headOf(head), sized(key), sized(sha256(value)))) };
  }

  #join(left: Node, right: Node): Node {
    const head = {
      height: Math.max(left.height, right.height) + 1,
      size: left.size + right.size,
      version: this.version,
    };
    return {
      ...head,
      key: left.key,
      left,
      right,
      hash: sha256(concat(headOf(head), sized(left.hash), sized(right.hash))),
    };
  }

  #balanced(left: Node, right: Node): Node {
    if (Math.abs(left.height - right.height) < 2) return this.#join(left, right);
    this.rotations++;
    if (left.height > right.height) {
      const { left: outer, right: inner } = left;
      if (outer.height >= inner.height) return this.#join(outer, this.#join(inner, right));
      return this.#join(this.#join(outer, inner.left), this.#join(inner.right, right));
    }
    const { left: inner, right: outer } = right;
    if (outer.height >= inner.height) return this.#join(this.#join(left, inner), outer);
    return this.#join(this.#join(left, inner.left), this.#join(inner.right, outer));
  }

  /** With no value, it deletes the key. */
  write(node: Node | undefined, key: Uint8Array, value?: Uint8Array): Node | undefined {
    if (!node?.left) {
      const [order, leaf] = [node ? compareBytes(key, node.key) : 0, value && this.#leaf(key, value)];
      if (order === 0) return leaf;
      if (!leaf) return node;
      return order < 0 ? this.#join(leaf, node) : this.#join(node, leaf);
    }
    const goesLeft = compareBytes(key, node.right.key) < 0;
    const left = goesLeft ? this.write(node.left, key, value) : node.left;
    const right = goesLeft ? node.right : this.write(node.right, key, value);
    if (left === node.left && right === node.right) return node;
    return left && right ? this.#balanced(left, right) : (left ?? right);
  }
}

function proofAt(node: Node, index: number): ExistenceProof {
  const { key, value, left, right } = node;
  if (!left) {
    return { key, value, leaf: { hash: 1, prehashKey: 0, prehashValue: 1, length: 1, prefix: headOf(node) }, path: [] };
  }
  const goesLeft = index < left.size;
  const proof = goesLeft ? proofAt(left, index) : proofAt(right, index - left.size);
  const prefix = concat(headOf(node), goesLeft ? EMPTY : sized(left.hash), Uint8Array.of(32));
  proof.path.push({ hash: 1, prefix, suffix: goesLeft ? sized(right.hash) : EMPTY });
  return proof;
}

/** How many keys are lower. */
function rankOf(node: Node, key: Uint8Array): number {
  if (!node.left) return compareBytes(node.key, key) < 0 ? 1 : 0;
  return compareBytes(key, node.right.key) <= 0 ? rankOf(node.left, key) : node.left.size + rankOf(node.right, key);
}

export function prove(root: Node | undefined, key: Uint8Array): Uint8Array {
  const rank = root ? rankOf(root, key) : 0;
  const at = (index: number) => (root && index >= 0 && index < root.size ? proofAt(root, index) : undefined);
  const right = at(rank);
  const present = right && compareBytes(right.key, key) === 0;
  return CommitmentProof.encode(present ? { exist: right } : { nonexist: { key, left: at(rank - 1), right } });
}
