import { expect, test } from 'vitest';
import { fromUtf8 } from '../bytes.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { Pool, RpcNode } from '../nodes/index.ts';
import { MAX_POLLED, receiptFinder } from './find-receipt.ts';
import type { Reading } from './reading.ts';
import type { Receipt } from './receipt.ts';

type Answer = () => Promise<Reading<Receipt> | undefined>;

const unknown: Answer = async () => undefined;
const succeeded: Answer = async () => ({ value: { outcome: { code: 0 } } }) as Reading<Receipt>;
const failing =
  (error: Error): Answer =>
  () =>
    Promise.reject(error);

/** One node for each answer, asked in order. */
function finderOver(...answers: Answer[]) {
  let asked = 0;
  const run = async (task: (node: RpcNode) => Promise<unknown>) => {
    let last: unknown;
    for (asked = 1; asked <= answers.length; asked++) {
      try {
        return await task({} as RpcNode);
      } catch (error) {
        if (!(error instanceof Unavailable || error instanceof Lie)) throw error;
        last = error;
      }
    }
    throw last;
  };
  const find = receiptFinder({ run } as Pool, () => answers[asked - 1]());
  return { find: (name = 'ours', everyNode = false) => find(fromUtf8(name), { everyNode }) };
}

test.each([
  ['a halt', new Fault('chain-halted', 'Halted.')],
  ['a mistake of our own, whatever its code', Object.assign(new TypeError(), { code: 'bad-height' })],
])('%s ends the search, and is not taken for "not found"', async (_, error) => {
  await expect(finderOver(unknown, failing(error), succeeded).find('ours', true)).rejects.toBe(error);
  const outOfReach = failing(new Fault('height-too-old', 'Too old.'));
  expect(await finderOver(unknown, outOfReach, succeeded).find('ours', true)).toEqual(await succeeded());
});

test.each([
  { others: MAX_POLLED - 2, found: true },
  { others: MAX_POLLED, found: false },
])('the count of polls is bounded: after $others other hashes, the fourth finds: $found', async (row) => {
  const { find } = finderOver(unknown, succeeded);
  for (let poll = 0; poll < 3; poll++) await find();
  for (let other = 0; other < row.others; other++) await find(`${other}`);
  expect(Boolean(await find())).toBe(row.found);
});

test('a lie is the answer only when no node gave another', async () => {
  const lie = new Lie('false-inclusion', 'False.');
  await expect(finderOver(failing(lie)).find()).rejects.toBe(lie);
  expect(await finderOver(unknown, failing(lie)).find('ours', true)).toBeUndefined();
});

test('the count starts again once a transaction is settled', async () => {
  const { find } = finderOver(unknown, succeeded);
  await find('ours', true);
  const found = [];
  for (let poll = 0; poll < 4; poll++) found.push(Boolean(await find()));
  expect(found).toEqual([false, false, false, true]);
});
