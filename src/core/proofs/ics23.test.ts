import { sha256 } from '@noble/hashes/sha2.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareBytes, concat, EMPTY, equalBytes, fromUtf8, toHex } from '../bytes.ts';
import { Lie } from '../fault.ts';
import { areNeighbours, MAX_PROOF_BYTES, MAX_PROOF_DEPTH, openProof, type Place } from './ics23.ts';
import { CommitmentProof, type ExistenceProof } from './messages.ts';
import { IAVL, SIMPLE, type TreeLayout } from './steps.ts';
import { buildTree, iavlHead, type Tree, textEntries } from './testing/tree.ts';

const LAYOUTS = { iavl: IAVL, simple: SIMPLE };
type Kind = keyof typeof LAYOUTS;

const entries = textEntries({ b: '1', d: '2', f: '', h: '4', j: '5', l: '6', n: '7', p: '8' });
const trees = { iavl: buildTree(entries, 'iavl'), simple: buildTree(entries, 'simple') };
const bytes = (...values: number[]) => Uint8Array.from(values);
const HASH = new Uint8Array(32).fill(9);

const open = (proof: CommitmentProof | Uint8Array, key: string, kind: Kind = 'iavl') =>
  openProof(proof instanceof Uint8Array ? proof : CommitmentProof.encode(proof), fromUtf8(key), LAYOUTS[kind]);

function refusal(attempt: () => unknown): string {
  try {
    attempt();
    return 'accepted';
  } catch (error) {
    if (!(error instanceof Lie)) throw error;
    return error.code === 'proof-malformed' ? error.message : error.code;
  }
}

describe.each(['iavl', 'simple'] as const)('honest %s proofs', (kind) => {
  const tree = trees[kind];
  const shown = (key: string) => {
    const { root, ...leaves } = open(tree.prove(fromUtf8(key)), key, kind);
    expect(root).toEqual(tree.root);
    const text = (leaf?: { key: Uint8Array }) => (leaf ? String.fromCharCode(...leaf.key) : '-');
    return [leaves.before, leaves.at, leaves.after].map(text).join('');
  };

  test.each([
    ['d', '-d-'],
    ['a', '--b'],
    ['i', 'h-j'],
    ['z', 'p--'],
    ['f', '-f-'],
    ['e', 'd-f'],
  ])('show %s as %s, empty values included', (key, expected) => expect(shown(key)).toBe(expected));

  test('a tree of one leaf has an empty path', () => {
    const single = buildTree(entries.slice(0, 1), kind);
    for (const key of ['a', 'b', 'c']) expect(open(single.prove(fromUtf8(key)), key, kind).root).toEqual(single.root);
  });
});

test('a proof without neighbours leads only to the root of an empty store', () => {
  expect(open({ nonexist: { key: fromUtf8('a') } }, 'a')).toEqual({ root: sha256(EMPTY) });
});

describe('a malformed proof is refused for its own reason', () => {
  // Leaf d is a right child, under a left child, under a left child.
  type Change = (proof: ExistenceProof) => unknown;
  const leaf =
    (change: Partial<ExistenceProof['leaf']>): Change =>
    (proof) =>
      Object.assign(proof.leaf, change);
  const step =
    (index: number, change: Partial<ExistenceProof['path'][number]>): Change =>
    (proof) =>
      Object.assign(proof.path[index], change);
  const head = iavlHead(2, 4, 1);
  const sibling = concat(bytes(32), HASH);
  const ladder = (length: number) =>
    Array.from({ length }, (_, at) => ({
      hash: 1,
      prefix: concat(iavlHead(at + 1, 2, 1), bytes(32)),
      suffix: sibling,
    }));

  test.each<[string, Kind, Change, string]>([
    ['nothing changed', 'iavl', () => {}, 'accepted'],
    ['nothing changed', 'simple', () => {}, 'accepted'],
    ['another leaf hash', 'iavl', leaf({ hash: 2 }), 'a leaf is hashed in another way'],
    ['a hashed key', 'iavl', leaf({ prehashKey: 1 }), 'a leaf is hashed in another way'],
    ['an unhashed value', 'iavl', leaf({ prehashValue: 0 }), 'a leaf is hashed in another way'],
    ['no length prefix', 'iavl', leaf({ length: 0 }), 'a leaf is hashed in another way'],
    ['another inner hash', 'iavl', step(1, { hash: 0 }), 'a node is hashed in another way'],
    ['an empty key', 'iavl', (proof) => Object.assign(proof, { key: EMPTY }), 'a leaf has no key'],
    ['the greatest depth', 'iavl', (proof) => Object.assign(proof, { path: ladder(MAX_PROOF_DEPTH) }), 'accepted'],
    ['one level more', 'iavl', (proof) => Object.assign(proof, { path: ladder(MAX_PROOF_DEPTH + 1) }), 'levels deep'],
    ['a leaf of height 1', 'iavl', leaf({ prefix: iavlHead(1, 1, 1) }), 'height or size of an inner node'],
    ['a leaf of size 2', 'iavl', leaf({ prefix: iavlHead(0, 2, 1) }), 'height or size of an inner node'],
    ['bytes after a leaf’s version', 'iavl', leaf({ prefix: iavlHead(0, 1, 1, 1) }), 'a leaf has extra bytes'],
    ['a leaf without a version', 'iavl', leaf({ prefix: iavlHead(0, 1) }), 'cut short'],
    ['a negative version', 'iavl', leaf({ prefix: bytes(0, 2, 1) }), 'negative number'],
    ['a padded number', 'iavl', leaf({ prefix: bytes(0, 2, 0x82, 0) }), 'padded number'],
    ['an overlong number', 'iavl', leaf({ prefix: bytes(0, 2, ...Array(10).fill(0x82), 1) }), 'overlong number'],
    [
      'an inner node that opens like a leaf',
      'iavl',
      step(0, { prefix: concat(iavlHead(0, 1, 1), sibling, bytes(32)) }),
      'no higher',
    ],
    ['a node as low as its child', 'iavl', step(1, { prefix: concat(iavlHead(1, 4, 1), bytes(32)) }), 'no higher'],
    ['another length before the child', 'iavl', step(1, { prefix: concat(head, bytes(31)) }), 'no length before it'],
    ['no length before the child', 'iavl', step(1, { prefix: head }), 'no length before it'],
    ['a sibling on both sides', 'iavl', step(0, { suffix: sibling }), 'exactly one sibling'],
    ['a sibling on neither side', 'iavl', step(1, { suffix: EMPTY }), 'exactly one sibling'],
    ['two siblings after', 'iavl', step(1, { suffix: concat(sibling, sibling) }), 'exactly one sibling'],
    ['a sibling one byte short', 'iavl', step(1, { suffix: sibling.slice(0, -1) }), 'exactly one sibling'],
    ['a sibling with another length byte', 'iavl', step(1, { suffix: concat(bytes(31), HASH) }), 'exactly one sibling'],
    ['bytes hidden before the child', 'iavl', step(1, { prefix: concat(head, bytes(7, 32)) }), 'exactly one sibling'],
    [
      'bytes hidden before the sibling',
      'iavl',
      step(0, { prefix: concat(iavlHead(1, 2, 1, 0), sibling, bytes(32)) }),
      'exactly one sibling',
    ],
    ['a longer leaf mark', 'simple', leaf({ prefix: bytes(0, 0) }), 'a leaf is not marked as one'],
    ['a leaf marked as inner', 'simple', leaf({ prefix: bytes(1) }), 'a leaf is not marked as one'],
    ['an inner node marked as a leaf', 'simple', step(1, { prefix: bytes(0) }), 'an inner node is not marked'],
    ['a sibling on both sides', 'simple', step(0, { suffix: HASH }), 'exactly one sibling'],
    ['a sibling on neither side', 'simple', step(1, { suffix: EMPTY }), 'exactly one sibling'],
    ['a sibling one byte long', 'simple', step(1, { suffix: sibling }), 'exactly one sibling'],
  ])('%s (%s)', (_, kind, change, reason) => {
    const exist = structuredClone(trees[kind].leaves[1]);
    change(exist);
    expect(refusal(() => open({ exist }, 'd', kind))).toContain(reason);
  });

  const exist = CommitmentProof.encode(trees.iavl.prove(fromUtf8('d')));
  test.each([
    ['no proof at all', EMPTY, 'it is empty'],
    ['a batch proof', bytes(0x1a, 0), 'unknown-field'],
    ['a compressed proof', bytes(0x22, 0), 'unknown-field'],
    ['two proofs of existence', concat(exist, exist), 'repeated-field'],
    ['a proof of both kinds', concat(exist, bytes(0x12, 0)), 'repeated-field'],
    ['a cut-off proof', exist.slice(0, -1), 'cannot be read'],
    ['too many bytes', new Uint8Array(MAX_PROOF_BYTES + 1), 'larger than'],
  ])('%s', (_, proof, reason) => expect(refusal(() => open(proof, 'd'))).toContain(reason));

  test('one tree’s proof under the other’s rules', () => {
    expect(refusal(() => open(trees.iavl.prove(fromUtf8('d')), 'd', 'simple'))).toContain('not marked');
    expect(refusal(() => open(trees.simple.prove(fromUtf8('d')), 'd', 'iavl'))).toContain('cut short');
  });
});

describe('true leaves prove only what is true', () => {
  const leafOf = (key?: string, tree = trees.iavl) => (key ? tree.prove(fromUtf8(key)).exist : undefined);

  test('a proof of another key', () => {
    expect(refusal(() => open({ exist: leafOf('d') }, 'b'))).toBe('proof-wrong-key');
  });

  test.each([
    ['h', 'i', 'j', 'accepted'],
    ['h', 'h', 'j', 'proof-wrong-key'],
    ['h', 'j', 'j', 'proof-wrong-key'],
    ['h', 'a', 'j', 'proof-wrong-key'],
    ['h', 'z', 'j', 'proof-wrong-key'],
    ['b', 'd', 'f', 'proof-false-gap'],
    ['d', 'g', 'j', 'proof-false-gap'],
    ['b', 'i', 'l', 'proof-false-gap'],
    ['n', 'p', undefined, 'proof-false-gap'],
    [undefined, 'b', 'd', 'proof-false-gap'],
  ])('%s < %s < %s is %s', (left, key, right, verdict) => {
    const nonexist = { key: fromUtf8('ignored'), left: leafOf(left), right: leafOf(right) };
    expect(refusal(() => open({ nonexist }, key))).toBe(verdict);
  });

  test('neighbours from two states', () => {
    const other = buildTree([...entries.slice(1), ...textEntries({ a: '0' })], 'iavl');
    const nonexist = { key: EMPTY, left: leafOf('h'), right: leafOf('j', other) };
    expect(refusal(() => open({ nonexist }, 'i'))).toBe('proof-wrong-root');
  });
});

describe('in any tree', () => {
  const anyKey = fc.uint8Array({ minLength: 1, maxLength: 2, max: 5 });
  const anyTree = fc
    .record({
      keys: fc.uniqueArray(anyKey, { minLength: 1, maxLength: 14, selector: toHex }),
      kind: fc.constantFrom<Kind>('iavl', 'simple'),
      lean: fc.nat(50),
    })
    .map(({ keys, kind, lean }) => ({
      layout: LAYOUTS[kind],
      ...buildTree(
        keys.map((key) => ({ key, value: key.slice(1) })),
        kind,
        (size) => 1 + (lean % (size - 1)),
      ),
    }));

  test('two leaves are neighbours only when they are next to each other, in order', () => {
    fc.assert(
      fc.property(anyTree, ({ leaves, layout }) => {
        const opened = leaves.map((exist) => openProof(CommitmentProof.encode({ exist }), exist.key, layout).at);
        const wrong = opened.flatMap((left, i) =>
          opened.filter((right, j) => areNeighbours(left, right) !== (j === i + 1)),
        );
        expect(wrong).toEqual([]);
      }),
    );
  });

  /** Whatever leads to the true root must show the truth: the same value, or the same neighbours. */
  function expectTruthOrRefusal(tree: Tree & { layout: TreeLayout }, key: Uint8Array, proof: Uint8Array) {
    let place: Place;
    try {
      place = openProof(proof, key, tree.layout);
    } catch (error) {
      return expect(error).toBeInstanceOf(Lie);
    }
    if (!equalBytes(place.root, tree.root)) return;
    const entry = (leaf?: { key: Uint8Array; value: Uint8Array }) => leaf && [leaf.key, leaf.value];
    const { exist, nonexist } = tree.prove(key);
    expect([place.before, place.at, place.after].map(entry)).toEqual(
      [nonexist?.left, exist, nonexist?.right].map(entry),
    );
  }

  test('no change to a proof’s bytes verifies to another result', () => {
    const edit = fc.record({ at: fc.nat(), remove: fc.nat(2), insert: fc.uint8Array({ maxLength: 2 }) });
    fc.assert(
      fc.property(anyTree, anyKey, fc.array(edit, { maxLength: 3 }), (tree, key, edits) => {
        const proof = [...CommitmentProof.encode(tree.prove(key))];
        for (const { at, remove, insert } of edits) proof.splice(at % (proof.length + 1), remove, ...insert);
        expectTruthOrRefusal(tree, key, Uint8Array.from(proof));
      }),
      { numRuns: 1000 },
    );
  });

  test('no choice of true leaves verifies to another result', () => {
    fc.assert(
      fc.property(anyTree, anyKey, (tree, key) => {
        const { leaves } = tree;
        const below = [undefined, ...leaves.filter((leaf) => compareBytes(leaf.key, key) <= 0)];
        const above = [undefined, ...leaves.filter((leaf) => compareBytes(leaf.key, key) >= 0)];
        const gaps = below.flatMap((left) => above.map((right) => ({ nonexist: { key, left, right } })));
        for (const proof of [...gaps, ...leaves.map((exist) => ({ exist }))]) {
          expectTruthOrRefusal(tree, key, CommitmentProof.encode(proof));
        }
      }),
      { numRuns: 40 },
    );
  });
});
