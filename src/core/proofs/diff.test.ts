import { sha256 } from '@noble/hashes/sha2.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareBytes, EMPTY, fromHex, fromUtf8, toHex } from '../bytes.ts';
import { diffTrees } from './diff.ts';
import { openProof } from './ics23.ts';
import { idOf, PartialTrees } from './partial-trees.ts';
import { keyBetween } from './probes.ts';
import { IAVL } from './steps.ts';
import { prove, Writer } from './testing/iavl.ts';

type Write = [key: Uint8Array, value: Uint8Array | undefined];

/** Two versions of a tree, and their true difference, from plain maps. */
function pairOf(first: Write[], second: Write[]) {
  const [one, two] = [new Writer(1), new Writer(2)];
  const before = first.reduce((root, write) => one.write(root, ...write), undefined);
  const after = second.reduce((root, write) => two.write(root, ...write), before);
  const [old, now] = [first, [...first, ...second]].map(
    (writes) => new Map(writes.map(([k, value]) => [toHex(k), value])),
  );
  const truth = [...now]
    .map(([key, value]) => ({ key: fromHex(key), before: old.get(key), after: value }))
    .filter((change) => change.before?.join() !== change.after?.join())
    .sort((a, b) => compareBytes(a.key, b.key));

  const pair = { truth, rotations: two.rotations, proofs: 0, diff, locate: [before, after].map(locateIn) };
  function locateIn(root) {
    return async (keys: readonly Uint8Array[]) => {
      pair.proofs += keys.length;
      return keys.map((key) => openProof(prove(root, key), key, IAVL));
    };
  }
  function diff(hints: Uint8Array[], more = {}) {
    pair.proofs = 0;
    return diffTrees(pair.locate[0], pair.locate[1], { hints, ...more });
  }
  return pair;
}

// Few and extreme bytes, so that keys collide, extend each other and leave no room between them.
const key = fc
  .array(fc.constantFrom(0, 1, 127, 254, 255), { minLength: 1, maxLength: 4 })
  .map((bytes) => Uint8Array.from(bytes));
const value = fc.constantFrom(EMPTY, Uint8Array.of(1), Uint8Array.of(2));
const pairs = fc.array(fc.tuple(key, value), { maxLength: 70, size: 'max' }).chain((first) => {
  const known = first.length > 0 ? fc.constantFrom(...first.map(([each]) => each)) : key;
  const write = fc.tuple(fc.oneof(known, key), fc.option(value, { nil: undefined, freq: 2 }));
  return fc.tuple(fc.constant(first), fc.array(write, { maxLength: 12 }));
});

test('with true, partial, missing and false hints, it finds exactly what changed', { timeout: 180_000 }, async () => {
  const seen = { inserted: 0, deleted: 0, rotated: 0, rewritten: 0 };
  await fc.assert(
    fc.asyncProperty(pairs, fc.array(key, { maxLength: 6 }), async ([first, second], invented) => {
      const pair = pairOf(first, second);
      const written = second.map(([each]) => each);
      for (const hints of [written, [...written.slice(1), ...invented], [], invented]) {
        expect(await pair.diff(hints)).toEqual(pair.truth);
      }
      seen.inserted += pair.truth.filter(({ before }) => !before).length;
      seen.deleted += pair.truth.filter(({ after }) => !after).length;
      seen.rewritten += written.length - pair.truth.length;
      seen.rotated += pair.rotations;
    }),
    { numRuns: 120 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});

const account = (at: number) => sha256(fromUtf8(`${at}`)).subarray(0, 20);
const accounts = (from: number, count: number, amount?: string): Write[] =>
  Array.from({ length: count }, (_, at) => [account(from + at), amount === undefined ? undefined : fromUtf8(amount)]);

test.each([
  ['from nothing', [], accounts(0, 9, '1')],
  ['to nothing', accounts(0, 9, '1'), accounts(0, 9)],
  ['of nothing', [], []],
])('a change %s is found', async (_, first, second) => {
  const pair = pairOf(first, second);
  expect([await pair.diff([]), pair.truth.length]).toEqual([pair.truth, second.length]);
});

test.each([200, 2000])('among %i keys, true hints keep it to a few proofs for each that changed', async (size) => {
  const updates = accounts(0, 70, '2');
  const updated = pairOf(accounts(0, size, '1'), updates);
  expect(await updated.diff(updates.map(([each]) => each))).toEqual(updated.truth);
  expect(updated.proofs).toBe(2 * updates.length);

  const writes = [...accounts(0, 20), ...accounts(size, 20, '3')];
  const reshaped = pairOf(accounts(0, size, '1'), writes);
  expect(await reshaped.diff(writes.map(([each]) => each))).toEqual(reshaped.truth);
  expect(reshaped.proofs).toBeLessThanOrEqual(3 * writes.length);
});

test('one proof short of what it needs, it fails, and gives no part of the change', async () => {
  const pair = pairOf(accounts(0, 100, '1'), accounts(95, 10, '2'));
  await pair.diff([]);
  const budget = pair.proofs;
  expect(await pair.diff([], { budget })).toEqual(pair.truth);
  await expect(pair.diff([], { budget: budget - 1 })).rejects.toMatchObject({
    code: 'too-costly',
    handling: 'pass-over',
  });
  expect(pair.proofs).toBeLessThan(budget);
});

test('a flood of false hints leaves room for the search', async () => {
  const pair = pairOf(accounts(0, 30, '1'), accounts(0, 1, '2'));
  const flood = Array.from({ length: 500 }, (_, at) => Uint8Array.of(0, at >> 8, at));
  expect(await pair.diff(flood, { budget: 300 })).toEqual(pair.truth);
});

test('it stops asking once one tree has failed, or its caller has left', async () => {
  const pair = pairOf(accounts(0, 4, '1'), []);
  const hints = accounts(0, 600).map(([each]) => each);
  const slow = (keys) => new Promise((resolve) => setImmediate(resolve)).then(() => pair.locate[1](keys));
  await expect(diffTrees(() => Promise.reject(new Error('Down.')), slow, { hints })).rejects.toThrow('Down.');
  for (let turn = 0; turn < 3; turn++) await new Promise((resolve) => setImmediate(resolve));
  expect(pair.proofs).toBe(60);
  await expect(pair.diff(hints, { signal: AbortSignal.abort(new Error('Left.')) })).rejects.toThrow('Left.');
  expect(pair.proofs).toBe(0);
});

test('proofs of two trees are not taken for one', async () => {
  const { locate } = pairOf(accounts(0, 30, '1'), accounts(0, 30, '2'));
  let calls = 0;
  const wavering = (keys) => locate[calls++ === 0 ? 0 : 1](keys);
  await expect(diffTrees(wavering, locate[1], { hints: [] })).rejects.toThrow('of two trees');
});

test('a tree that holds one branch twice is refused', () => {
  const [hash, root] = [account(1), account(2)].map((each) => sha256(each));
  const ancestors = [{ hash: root, prefix: EMPTY, suffix: Uint8Array.of(32, ...hash) }];
  const trees = new PartialTrees();
  trees.add({ root, at: { key: account(1), value: EMPTY, turns: 'L', hash, ancestors } });
  expect(() => trees.frontier(idOf(root))).toThrow('one branch twice');
});

test('a probe lies strictly between any two keys that have a third between them', () => {
  fc.assert(
    fc.property(fc.uniqueArray(key, { minLength: 3, maxLength: 3, selector: toHex }), (keys) => {
      const [low, , high] = keys.sort(compareBytes);
      for (const pick of [(from, to) => (from + to) / 2n, (_, to) => to - 1n]) {
        const probe = keyBetween(low, high, pick);
        expect([compareBytes(low, probe) < 0, compareBytes(probe, high) < 0]).toEqual([true, true]);
        expect(compareBytes(low, keyBetween(low, undefined, pick))).toBeLessThan(0);
      }
    }),
    { examples: [[[Uint8Array.of(1), Uint8Array.of(1, 0), Uint8Array.of(1, 0, 0)]]] },
  );
});
