import { sha256 } from '@noble/hashes/sha2.js';
import { compareBytes, concat, EMPTY, equalBytes, fromUtf8, startsWith } from '../../bytes.ts';
import { merkleRoot } from '../../light/index.ts';
import type { QueryReply } from '../../nodes/index.ts';
import { writeVarint } from '../../proto/index.ts';
import { CommitmentProof, type ExistenceProof, Pairs } from '../messages.ts';
import type { Entry } from '../snapshot.ts';

// Builds the two trees as a chain does, for stores and proofs that no real chain can be made to hold.

const sized = (bytes: Uint8Array) => concat(writeVarint(bytes.length), bytes);
export const iavlHead = (...numbers: number[]) => concat(...numbers.map((number) => writeVarint(number * 2)));

const KINDS = {
  iavl: { leaf: iavlHead(0, 1, 7), head: (height: number, size: number) => iavlHead(height, size, 300), child: sized },
  simple: { leaf: Uint8Array.of(0), head: () => Uint8Array.of(1), child: (hash: Uint8Array) => hash },
};

export interface Tree {
  root: Uint8Array;
  /** In key order. */
  leaves: ExistenceProof[];
  prove(key: Uint8Array): CommitmentProof;
}

/** `split` gives the size of a left subtree, so that a test can vary the shape. */
export function buildTree(entries: Entry[], kind: keyof typeof KINDS, split = (size: number) => size >> 1): Tree {
  const { leaf: prefix, head, child } = KINDS[kind];
  const leaves: ExistenceProof[] = entries
    .toSorted((a, b) => compareBytes(a.key, b.key))
    .map((entry) => ({ ...entry, leaf: { hash: 1, prehashKey: 0, prehashValue: 1, length: 1, prefix }, path: [] }));

  function grow(below: ExistenceProof[]): { hash: Uint8Array; height: number } {
    const { key, value } = below[0] as ExistenceProof;
    if (below.length === 1) return { hash: sha256(concat(prefix, sized(key), sized(sha256(value)))), height: 0 };
    const sides = [below.slice(0, split(below.length)), below.slice(split(below.length))] as const;
    const [left, right] = [grow(sides[0]), grow(sides[1])];
    const height = Math.max(left.height, right.height) + 1;
    const start = head(height, below.length);
    const mark = child(left.hash).slice(0, -32);
    for (const { path } of sides[0]) path.push({ hash: 1, prefix: concat(start, mark), suffix: child(right.hash) });
    for (const { path } of sides[1])
      path.push({ hash: 1, prefix: concat(start, child(left.hash), mark), suffix: EMPTY });
    return { hash: sha256(concat(start, child(left.hash), child(right.hash))), height };
  }

  return {
    leaves,
    root: leaves.length > 0 ? grow(leaves).hash : sha256(EMPTY),
    prove(key) {
      const found = leaves.findIndex((leaf) => compareBytes(leaf.key, key) >= 0);
      const index = found < 0 ? leaves.length : found;
      if (leaves[index] && equalBytes(leaves[index].key, key)) return { exist: leaves[index] };
      return { nonexist: { key, left: leaves[index - 1], right: leaves[index] } };
    },
  };
}

/** The path of one transaction in its block. */
export function auntsOf(items: Uint8Array[], index: number): Uint8Array[] {
  if (items.length === 1) return [];
  const split = 2 ** Math.ceil(Math.log2(items.length) - 1);
  const [left, right] = [items.slice(0, split), items.slice(split)];
  return index < split
    ? [...auntsOf(left, index), merkleRoot(right)]
    : [...auntsOf(right, index - split), merkleRoot(left)];
}

export const textEntries = (record: Record<string, string>): Entry[] =>
  Object.entries(record).map(([key, value]) => ({ key: fromUtf8(key), value: fromUtf8(value) }));

export const BLANK_REPLY: QueryReply = {
  code: 0,
  codespace: '',
  log: '',
  height: 0n,
  key: EMPTY,
  value: undefined,
  proofOps: [],
};

/** An app's stores under one app hash, answering store queries as the SDK does. */
export function buildApp(stores: Record<string, Entry[]>) {
  const trees = new Map(Object.entries(stores).map(([name, entries]) => [name, buildTree(entries, 'iavl')]));
  const top = buildTree(
    [...trees].map(([name, { root }]) => ({ key: fromUtf8(name), value: root })),
    'simple',
  );

  function query({ path, data, prove }: { path: string; data: Uint8Array; prove?: boolean }): QueryReply {
    const [, , store = '', kind] = path.split('/');
    const tree = trees.get(store);
    if (!tree) return { ...BLANK_REPLY, code: 4, log: `no such store: ${store}: unknown request` };
    if (kind === 'subspace') {
      return { ...BLANK_REPLY, value: Pairs.encode({ pairs: tree.leaves.filter(({ key }) => startsWith(key, data)) }) };
    }
    const proof = tree.prove(data);
    const proofOps = [
      { type: 'ics23:iavl', key: data, data: CommitmentProof.encode(proof) },
      { type: 'ics23:simple', key: fromUtf8(store), data: CommitmentProof.encode(top.prove(fromUtf8(store))) },
    ];
    return { ...BLANK_REPLY, key: data, value: proof.exist?.value, proofOps: prove ? proofOps : [] };
  }
  return { appHash: top.root, top, query };
}
