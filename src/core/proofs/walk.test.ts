import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { compareBytes, fromUtf8, startsWith, toHex } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { HintMemory, MAX_REMEMBERED_KEYS } from './hints.ts';
import { openProof } from './ics23.ts';
import { CommitmentProof } from './messages.ts';
import type { ListOptions } from './snapshot.ts';
import { IAVL } from './steps.ts';
import { buildTree } from './testing/tree.ts';
import { firstEntry, walk } from './walk.ts';

/** Answers in rounds, so that a test can count how many a walk takes. */
function sourceOver(keys: Uint8Array[], askForKeys: () => Promise<Uint8Array[]>) {
  const tree = buildTree(
    keys.map((key) => ({ key, value: key })),
    'iavl',
  );
  const rounds: number[] = [];
  let round: Promise<void> | undefined;
  const locate = async (key: Uint8Array) => {
    round ??= new Promise((resolve) => {
      rounds.push(0);
      setImmediate(() => {
        round = undefined;
        resolve();
      });
    });
    rounds[rounds.length - 1]++;
    await round;
    return openProof(CommitmentProof.encode(tree.prove(key)), key, IAVL);
  };
  return { rounds, locate, askForKeys: vi.fn(askForKeys) };
}

test('lists exactly what is under the prefix, whatever the hints say', async () => {
  const anyKey = fc.uint8Array({ minLength: 1, maxLength: 3, max: 2 });
  const anyKeys = fc.uniqueArray(anyKey, { maxLength: 25, size: 'max', selector: toHex });
  const hinted = fc.array(anyKey, { maxLength: 25, size: 'max' });
  const plan = fc.record({
    keys: anyKeys,
    prefix: fc.uint8Array({ minLength: 1, maxLength: 1, max: 2 }),
    skip: fc.uint8Array({ maxLength: 2, max: 2 }),
    limit: fc.nat(14),
    hints: fc.option(hinted, { nil: undefined }),
    listed: fc.option(hinted, { nil: undefined }),
  });
  await fc.assert(
    fc.asyncProperty(plan, async ({ keys, prefix, skip, limit, hints, listed }) => {
      const from = Uint8Array.of(...prefix, ...skip);
      const source = sourceOver(keys, async () => listed ?? keys);
      const truth = keys.filter((key) => startsWith(key, prefix) && compareBytes(key, from) >= 0).sort(compareBytes);
      expect(await walk(source, prefix, { limit, from, hints })).toEqual({
        entries: truth.slice(0, limit).map((key) => ({ key, value: key })),
        complete: truth.length <= limit,
      });
      const lowest = keys.filter((key) => startsWith(key, prefix)).sort(compareBytes)[0];
      expect((await firstEntry(source, prefix))?.key).toEqual(lowest);
    }),
    { numRuns: 200 },
  );
});

const prefix = fromUtf8('m');
const numbered = (count: number) => Array.from({ length: count }, (_, at) => fromUtf8(`m${1000 + at}`));

async function cost(keys: Uint8Array[], options: Partial<ListOptions>, askForKeys = async () => keys) {
  const source = sourceOver([fromUtf8('a'), ...keys, fromUtf8('z')], askForKeys);
  const { entries } = await walk(source, prefix, { limit: 1000, ...options });
  expect(entries.map(({ key }) => key)).toEqual(keys.slice(0, options.limit));
  return { rounds: source.rounds, asked: source.askForKeys.mock.calls.length };
}

test('twenty entries take eleven proofs in one round, with the node’s hints or with our own', async () => {
  expect(await cost(numbered(20), {})).toEqual({ rounds: [11], asked: 1 });
  expect(await cost(numbered(20), { hints: numbered(20) })).toEqual({ rounds: [11], asked: 0 });
});

test('hints outside the range cost no proofs', async () => {
  const keys = numbered(20);
  const hints = [...keys, fromUtf8('x'), fromUtf8('y')];
  const source = sourceOver([...keys, fromUtf8('z')], async () => []);
  expect((await walk(source, prefix, { limit: 1000, from: keys[10], hints })).entries).toHaveLength(10);
  expect(source.rounds).toEqual([6]);
});

test('the last leaf of a store needs no proof after it', async () => {
  const source = sourceOver(numbered(1), async () => []);
  expect((await walk(source, prefix, { limit: 9, askNode: false })).complete).toBe(true);
  expect(source.rounds).toEqual([1]);
});

test('a list that comes from the node after the walk has ended costs no proofs', async () => {
  let answer = (_: Uint8Array[]) => {};
  const late = new Promise<Uint8Array[]>((resolve) => {
    answer = resolve;
  });
  const { rounds } = await cost(numbered(1), {}, () => late);
  answer(numbered(20));
  await new Promise(setImmediate);
  expect(rounds).toEqual([1, 1]);
});

test('outdated hints make it ask the node', async () => {
  const { rounds, asked } = await cost(numbered(40), { hints: numbered(2) });
  expect([rounds.length, asked]).toEqual([2, 1]);
});

test.each([
  ['fails', () => Promise.reject(new Unavailable('rpc-error', 'No.'))],
  ['never comes', () => new Promise<never>(() => {})],
])('goes step by step when the node’s list %s', async (_, askForKeys) => {
  expect((await cost(numbered(3), {}, askForKeys)).rounds).toEqual([1, 1, 1, 1]);
});

test('never asks for a range that may be huge', async () => {
  expect((await cost(numbered(3), { askNode: false })).asked).toBe(0);
});

test('a long list has a bounded number of proofs in flight, and none far past its limit', async () => {
  const { rounds } = await cost(numbered(600), { limit: 300 });
  expect(Math.max(...rounds)).toBeLessThanOrEqual(61);
  expect(rounds.reduce((sum, count) => sum + count)).toBe(152);
});

test('a start outside the prefix is a mistake of the caller', async () => {
  const source = sourceOver([], async () => []);
  await expect(walk(source, prefix, { limit: 1, from: fromUtf8('a') })).rejects.toThrow(RangeError);
});

test('hints of the lists that were read longest ago are forgotten first', () => {
  const memory = new HintMemory();
  const third = Array(Math.floor(MAX_REMEMBERED_KEYS / 3) - 1).fill(prefix);
  for (const store of ['a', 'b', 'c', 'a', 'd']) memory.remember(store, prefix, third);
  expect(['a', 'b', 'c', 'd'].filter((store) => memory.recall(store, prefix))).toEqual(['a', 'c', 'd']);
});
