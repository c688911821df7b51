import { sha256 } from '@noble/hashes/sha2.js';
import { concat, equalBytes } from '../bytes.ts';
import { Lie } from '../fault.ts';

// ICS-23 lets a proof put any bytes before and after each child's hash, and forgeries have come from reading those
// bytes as another leaf or position. Here only the exact layouts that the two real trees write are accepted.

export interface Step {
  prefix: Uint8Array;
  suffix: Uint8Array;
}

export type Turn = 'L' | 'R';

export interface TreeLayout {
  /** Throws unless the bytes open a leaf. */
  checkLeaf(prefix: Uint8Array): void;
  /** The side on which each step has its child, from the leaf upwards. Throws unless each is an inner node. */
  turns(steps: readonly Step[]): Turn[];
}

export const malformedProof = (what: string): Lie =>
  new Lie('proof-malformed', `The node’s proof is malformed: ${what}.`);

const HASH = sha256.outputLen;
const MAX_VARINT_BYTES = 10;

/** An IAVL node opens with its height, size and version, each a zigzag varint. */
function readIavlHead(prefix: Uint8Array): { height: number; size: number; rest: Uint8Array } {
  let at = 0;
  // Only heights and a leaf's size are compared, and those are small, so a float's rounding is harmless.
  const next = (): number => {
    let zigzag = 0;
    if ((prefix[at] ?? 0) % 2 === 1) throw malformedProof('a node has a negative number');
    for (let length = 0; length < MAX_VARINT_BYTES; length++) {
      const byte = prefix[at++];
      if (byte === undefined) throw malformedProof('a node is cut short');
      if (byte === 0 && length > 0) throw malformedProof('a node has a padded number');
      zigzag += (byte & 0x7f) * 128 ** length;
      if (byte < 0x80) return zigzag / 2;
    }
    throw malformedProof('a node has an overlong number');
  };
  const [height, size] = [next(), next(), next()];
  return { height, size, rest: prefix.subarray(at) };
}

/** `before` and `after` are what surrounds the child, once the node's own head is taken off. */
function turnOf(before: Uint8Array, after: Uint8Array, mark: Uint8Array): Turn {
  const isSibling = (bytes: Uint8Array): boolean =>
    bytes.length === mark.length + HASH && equalBytes(bytes.subarray(0, mark.length), mark);
  const ahead = before.subarray(0, before.length - mark.length);
  if (!equalBytes(concat(ahead, mark), before)) throw malformedProof('a child has no length before it');
  if (ahead.length === 0 && isSibling(after)) return 'L';
  if (after.length === 0 && isSibling(ahead)) return 'R';
  throw malformedProof('a node does not have exactly one sibling');
}

/** A module's store. Each child's hash has its length before it. */
export const IAVL: TreeLayout = {
  checkLeaf(prefix) {
    const { height, size, rest } = readIavlHead(prefix);
    if (height !== 0 || size !== 1) throw malformedProof('a leaf has the height or size of an inner node');
    if (rest.length > 0) throw malformedProof('a leaf has extra bytes');
  },
  turns(steps) {
    let below = 0;
    return steps.map(({ prefix, suffix }) => {
      const { height, rest } = readIavlHead(prefix);
      if (height <= below) throw malformedProof('a node is no higher than its child');
      below = height;
      return turnOf(rest, suffix, Uint8Array.of(HASH));
    });
  },
};

/** The hash of a node's other child, in a step that `IAVL` has accepted. */
export const iavlSibling = ({ prefix, suffix }: Step): Uint8Array =>
  suffix.length > 0 ? suffix.subarray(1) : prefix.subarray(-1 - HASH, -1);

/** The RFC 6962 tree of all stores' roots. */
export const SIMPLE: TreeLayout = {
  checkLeaf(prefix) {
    if (!equalBytes(prefix, Uint8Array.of(0))) throw malformedProof('a leaf is not marked as one');
  },
  turns: (steps) =>
    steps.map(({ prefix, suffix }) => {
      if (prefix[0] !== 1) throw malformedProof('an inner node is not marked as one');
      return turnOf(prefix.subarray(1), suffix, new Uint8Array());
    }),
};
