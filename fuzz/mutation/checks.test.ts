import * as v from 'valibot';
import { expect, test } from 'vitest';
import { instrument } from './checks.ts';
import { Switches } from './switches.ts';

const SOURCE = `
function assertOdd(n) {
  if (n % 2 === 1) return;
  throw new Error('even’s out');
}
function judge(n) {
  if (n < 0 || n > 99) throw new Error('range');
  assertOdd(n);
  while (n === 7);
  const Small = v.pipe(v.number(), v.maxValue(50), v.transform(String));
  return n === 13 ? undefined : v.is(Small, n);
}`;
const { code, checks } = instrument('sample.js', SOURCE, 0);

function judged(n: number, off?: number, deadline = Infinity) {
  const mutation = new Switches();
  if (off !== undefined) mutation.off = { id: off, deadline };
  try {
    return { mutation, result: new Function('mutation', 'v', `${code}; return judge`)(mutation, v)(n) };
  } catch (error) {
    return { mutation, result: (error as Error).message };
  }
}

const ROWS = [
  ['assertOdd: n % 2 === 1 (made false)', 3, true, 'even’s out'],
  ['assertOdd: n % 2 === 1 (made true)', 2, 'even’s out', true],
  ["assertOdd: throw new Error('even’s out') (left out)", 2, 'even’s out', true],
  ['judge: n < 0 || n > 99 (made false)', 101, 'range', false],
  ['judge: n < 0 (made false)', -1, 'range', 'even’s out'],
  ['judge: n > 99 (made false)', 101, 'range', false],
  ['judge: assertOdd(n) (left out)', 2, 'even’s out', true],
  ['judge: v.maxValue(50) (left out)', 51, false, true],
  ['judge: n === 13 (made false)', 13, undefined, true],
] as const;

test('finds each kind of check, and moves no line', () => {
  expect(checks.map(({ name }) => name)).toEqual(ROWS.map(([name]) => name));
  expect(checks.map(({ line }) => line)).toEqual([3, 3, 4, 7, 7, 7, 8, 10, 11]);
  expect(code.split('\n')).toHaveLength(SOURCE.split('\n').length);
});

test.each(ROWS)('%s changes the result for %i, where it is known to decide', (name, n, kept, removed) => {
  const id = checks.findIndex((check) => check.name === name);
  const { mutation, result } = judged(n);
  expect([result, mutation.decisive.has(id), judged(n, id).result]).toEqual([kept, true, removed]);
});

test('a guard that lets the input through has decided nothing', () => {
  expect([...judged(3).mutation.decisive]).toEqual([0]);
});

test('an endless loop ends at the deadline', () => {
  expect(judged(7, 8, 0).result).toBe('The loop does not end.');
});
