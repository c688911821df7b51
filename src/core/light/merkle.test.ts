import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toHex } from '../bytes.ts';
import { merkleRoot, merkleRootFrom } from './merkle.ts';

const hash = (...parts: ArrayLike<number>[]) =>
  new Uint8Array(
    createHash('sha256')
      .update(Buffer.concat(parts.map((part) => Uint8Array.from(part))))
      .digest(),
  );

/** The same tree built level by level, where an odd node out moves up unchanged. */
function levelByLevel(items: Uint8Array[], index: number) {
  let level = items.map((item) => hash([0], item));
  const aunts: Uint8Array[] = [];
  for (let at = index; level.length > 1; at >>= 1) {
    const aunt = level[at ^ 1];
    if (aunt) aunts.push(aunt);
    level = level.flatMap((left, i, all) => (i % 2 ? [] : [all[i + 1] ? hash([1], left, all[i + 1]) : left]));
  }
  return { root: level[0], aunts };
}

const trees = fc
  .array(fc.uint8Array({ maxLength: 8 }), { minLength: 1, maxLength: 40, size: 'max' })
  .chain((items) => fc.record({ items: fc.constant(items), index: fc.nat(items.length - 1) }));

test('an empty tree is the hash of nothing', () => {
  expect(toHex(merkleRoot([]))).toBe('E3B0C44298FC1C149AFBF4C8996FB92427AE41E4649B934CA495991B7852B855');
});

test('roots and paths match a tree built another way', () => {
  fc.assert(
    fc.property(trees, ({ items, index }) => {
      const { root, aunts } = levelByLevel(items, index);
      expect(merkleRoot(items)).toEqual(root);
      expect(merkleRootFrom(items[index], { index, total: items.length, aunts })).toEqual(root);
    }),
  );
});

const items = [0, 1, 2, 3, 4].map((n) => Uint8Array.of(n));
const { root, aunts } = levelByLevel(items, 3);

test.each([
  { name: 'an index past the end', index: 5, aunts: levelByLevel(items, 4).aunts },
  { name: 'a negative index', index: -1, aunts },
  { name: 'a fractional index', index: 3.5, aunts },
  { name: 'a fractional total', index: 3, aunts, total: 5.5 },
  { name: 'an aunt too many', index: 3, aunts: [hash([9]), ...aunts] },
  { name: 'an aunt too few', index: 3, aunts: aunts.slice(1) },
  { name: 'a short aunt', index: 3, aunts: aunts.map((aunt) => aunt.slice(1)) },
])('a path with $name leads nowhere', (path) => {
  expect(merkleRootFrom(items[3], { total: 5, ...path })).toBeUndefined();
});

test('a path under another index leads to another root', () => {
  expect(merkleRootFrom(items[3], { index: 2, total: 5, aunts })).not.toEqual(root);
});
