import { expect, test } from 'vitest';
import { EMPTY, fromUtf8, toBase64 } from '../bytes.ts';
import { answering, dead } from '../nodes/testing/fake-nodes.ts';
import { fakePool } from '../nodes/testing/fake-pool.ts';
import { simulate } from './simulate.ts';

const refusing = (log: string) => answering(() => ({ result: { response: { code: 6, log } } }));
const value = toBase64(fromUtf8('{"gas_info":{"gas_used":"70000"}}'));
const estimating = answering(() => ({ result: { response: { value } } }));

test('one node’s refusal does not stop a transaction that the next would run', async () => {
  const { pool } = fakePool({ a: refusing('unknown query path'), b: estimating });
  expect(await simulate(pool, EMPTY, 'me')).toBe(70_000n);
});

test.each([
  ['refuses too', { b: refusing('second'), c: estimating }],
  ['is dead', { b: dead }],
  ['does not exist', {}],
])('the first refusal stands when the next node %s', async (_, others) => {
  const { pool } = fakePool({ a: refusing('first'), ...others });
  await expect(simulate(pool, EMPTY, 'me')).rejects.toMatchObject({ code: 'simulation-failed', log: 'first' });
});

test('the hash strategy shows a refused transaction to no second node', async () => {
  const { pool, asked } = fakePool({ a: refusing('no'), b: refusing('no') }, { strategy: 'hash' });
  await expect(simulate(pool, EMPTY, 'me')).rejects.toMatchObject({ code: 'simulation-failed' });
  expect(asked()).toHaveLength(1);
});
