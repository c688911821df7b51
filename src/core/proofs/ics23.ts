import { sha256 } from '@noble/hashes/sha2.js';
import { compareBytes, concat, EMPTY, equalBytes } from '../bytes.ts';
import { Fault, Lie } from '../fault.ts';
import { writeVarint } from '../proto/index.ts';
import { CommitmentProof, type ExistenceProof } from './messages.ts';
import type { Entry } from './snapshot.ts';
import { malformedProof, type Step, type TreeLayout } from './steps.ts';

export const MAX_PROOF_DEPTH = 128;
/** Two neighbours with their values, and a stored proposal can hold a whole contract. */
export const MAX_PROOF_BYTES = 8 * 1024 * 1024;

const SHA256 = 1;
const NO_HASH = 0;
const VARINT_LENGTH = 1;
const EMPTY_ROOT = sha256(EMPTY);

export interface Leaf extends Entry {
  /** The way down from the root, such as `LRRL`. Under one root it names one leaf. */
  turns: string;
  hash: Uint8Array;
  /** The inner nodes above it, from its parent up to the root. */
  ancestors: (Step & { hash: Uint8Array })[];
}

/** What a proof shows around one key: the key's own leaf, or else its neighbours, with nothing between them. */
export interface Place {
  root: Uint8Array;
  at?: Leaf;
  before?: Leaf;
  after?: Leaf;
}

const isFirst = (leaf: Leaf): boolean => !leaf.turns.includes('R');
export const isLast = (leaf: Leaf): boolean => !leaf.turns.includes('L');

/** Two leaves of one tree are neighbours if their ways part at one node, and from there keep as close as they can. */
export function areNeighbours(left: Leaf, right: Leaf): boolean {
  const fork = left.turns.lastIndexOf('L');
  return fork >= 0 && fork === right.turns.lastIndexOf('R') && right.turns.startsWith(left.turns.slice(0, fork));
}

const sized = (bytes: Uint8Array): Uint8Array => concat(writeVarint(BigInt(bytes.length)), bytes);

/** An empty value is allowed, unlike upstream: SDK stores hold them, and the value's hash keeps the leaf unambiguous. */
function climb({ key, value, leaf, path }: ExistenceProof, layout: TreeLayout): { leaf: Leaf; root: Uint8Array } {
  if (key.length === 0) throw malformedProof('a leaf has no key');
  if (path.length > MAX_PROOF_DEPTH) throw malformedProof(`it is more than ${MAX_PROOF_DEPTH} levels deep`);
  const usual =
    leaf.hash === SHA256 &&
    leaf.prehashKey === NO_HASH &&
    leaf.prehashValue === SHA256 &&
    leaf.length === VARINT_LENGTH;
  if (!usual) throw malformedProof('a leaf is hashed in another way');
  if (path.some(({ hash }) => hash !== SHA256)) throw malformedProof('a node is hashed in another way');
  layout.checkLeaf(leaf.prefix);
  const turns = layout.turns(path).reverse().join('');

  const hash = sha256(concat(leaf.prefix, sized(key), sized(sha256(value))));
  let root: Uint8Array = hash;
  const ancestors = path.map(({ prefix, suffix }) => {
    root = sha256(concat(prefix, root, suffix));
    return { prefix, suffix, hash: root };
  });
  return { leaf: { key, value, turns, hash, ancestors }, root };
}

function decode(bytes: Uint8Array): CommitmentProof {
  if (bytes.length > MAX_PROOF_BYTES) throw malformedProof(`it is larger than ${MAX_PROOF_BYTES} bytes`);
  try {
    return CommitmentProof.decode(bytes);
  } catch (error) {
    throw error instanceof Fault ? malformedProof(`it cannot be read (${error.code})`) : error;
  }
}

const wrongKey = (): Lie => new Lie('proof-wrong-key', 'The node gave a proof about something else than was asked.');
const falseGap = (): Lie => new Lie('proof-false-gap', 'The node’s proof leaves out an entry.');

/** What `proof` shows about `key`. It holds only under the returned root, which the caller must check. */
export function openProof(proof: Uint8Array, key: Uint8Array, layout: TreeLayout): Place {
  const { exist, nonexist } = decode(proof);
  if (exist) {
    const { leaf, root } = climb(exist, layout);
    if (!equalBytes(leaf.key, key)) throw wrongKey();
    return { root, at: leaf };
  }
  if (!nonexist) throw malformedProof('it is empty');

  const left = nonexist.left && climb(nonexist.left, layout);
  const right = nonexist.right && climb(nonexist.right, layout);
  if (left && compareBytes(left.leaf.key, key) >= 0) throw wrongKey();
  if (right && compareBytes(right.leaf.key, key) <= 0) throw wrongKey();
  if (left && right) {
    if (!equalBytes(left.root, right.root))
      throw new Lie('proof-wrong-root', 'The node’s proof is made of pieces that do not belong together.');
    if (!areNeighbours(left.leaf, right.leaf)) throw falseGap();
  } else if ((left && !isLast(left.leaf)) || (right && !isFirst(right.leaf))) {
    throw falseGap();
  }
  // No neighbour at all claims an empty store, and so leads to the one root that an empty store has.
  return { root: (left ?? right)?.root ?? EMPTY_ROOT, before: left?.leaf, after: right?.leaf };
}
