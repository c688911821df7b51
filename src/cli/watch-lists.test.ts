import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test, vi } from 'vitest';
import { encodeAddress } from '../core/chains/index.ts';
import { WatchLists } from './watch-lists.ts';

vi.mock('./limits.ts', () => ({ MAX_LISTS: 3, MAX_LIST_ADDRESSES: 6000, MAX_LISTED_ADDRESSES: 6001 }));

const root = mkdtempSync(join(tmpdir(), 'sextant-lists-'));
afterAll(() => rmSync(root, { recursive: true }));

const addressOf = (at: number) => encodeAddress('cosmos', Uint8Array.of(at >> 8, at, ...Array(18).fill(0)));
const many = Array.from({ length: 6001 }, (_, at) => addressOf(at));
const [A, B, C] = many;

async function fresh() {
  const folder = mkdtempSync(join(root, 'lists-'));
  const open = () => WatchLists.open(folder, { prefix: 'cosmos', name: 'the chain' });
  const lists = await open();
  const change = (add: string[], remove: string[] = [], name = 'users') => lists.change(name, { add, remove });
  return { lists, open, change, file: join(folder, 'users.jsonl') };
}
const held = (lists: WatchLists) => [A, B, C].filter(lists.watch('users').has);

test('after any changes, a watcher and a restart both see the same set', async () => {
  const changes = fc.array(fc.tuple(fc.boolean(), fc.subarray([A, B, C])), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(changes, async (steps) => {
      const { lists, open, change } = await fresh();
      await change([]);
      const [watcher, model] = [lists.watch('users'), new Set()];
      for (const [adds, some] of steps) for (const each of some) model[adds ? 'add' : 'delete'](each);
      await Promise.all(steps.map(([adds, some]) => (adds ? change(some) : change([], some))));
      const expected = [A, B, C].filter((each) => model.has(each));
      expect([[A, B, C].filter(watcher.has), held(await open())]).toEqual([expected, expected]);
    }),
    { numRuns: 15 },
  );
});

test('a file of version 1 opens', async () => {
  const { open, file } = await fresh();
  const [kept, gone] = [
    'cosmos1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqnrql8a',
    'cosmos1qyqszqgpqyqszqgpqyqszqgpqyqszqgpjnp7du',
  ];
  writeFileSync(
    file,
    `{"format":"sextant-watch-list","version":1}\n{"add":["${kept}","${gone}"]}\n{"add":[],"remove":["${gone}"]}\n`,
  );
  expect([kept, gone].map((await open()).watch('users').has)).toEqual([true, false]);
});

test('a change that a kill cut short is dropped whole, and the next one follows the last good one', async () => {
  const { open, change, file } = await fresh();
  await change([` ${A.toUpperCase()}\n`]);
  appendFileSync(file, `{"add":["${B}"`);
  await (await open()).change('users', { add: [C], remove: [] });
  expect(held(await open())).toEqual([A, C]);
});

test.each([
  ['a bad line', (text: string) => `${text}oops\n`],
  ['a newer version', (text: string) => text.replace('"version":1', '"version":2')],
  ['no text', () => ''],
])('a list with %s fails by itself, is not written over, and can be deleted', async (_, damage) => {
  const { open, change, file } = await fresh();
  await Promise.all([change([A]), change([B], [], 'other')]);
  writeFileSync(file, damage(readFileSync(file, 'utf8')));
  const lists = await open();
  expect(() => lists.watch('users')).toThrow('damaged');
  await expect(lists.change('users', { add: [C], remove: [] })).rejects.toThrow('damaged');
  await lists.delete('users');
  expect((await open()).summaries()).toEqual([{ name: 'other', size: 1 }]);
});

test('a deleted list fails its watchers, even once its name is used again', async () => {
  const { lists, change } = await fresh();
  await change([A]);
  const watcher = lists.watch('users');
  await lists.delete('users');
  await change([A]);
  expect(() => watcher.has(A)).toThrow('was deleted');
});

test('a bad change names its cause, and changes nothing', async () => {
  const { open, change } = await fresh();
  await change([A]);
  await expect(change([B, `${C}q`])).rejects.toThrow('"add.1": This address fails its checksum');
  await expect(change([B], [B])).rejects.toThrow('both added and removed');
  await expect(change([B], [], '../users')).rejects.toThrow('A list’s name');
  expect(held(await open())).toEqual([A]);
});

test('lists keep to their limits, and a file does not grow with every change', async () => {
  const { open, change, file } = await fresh();
  await expect(change(many)).rejects.toMatchObject({ code: 'list-too-long' });
  expect(await change(many.slice(1))).toEqual({ added: 6000, removed: 0, size: 6000 });
  await expect(change([A, B], [], 'second')).rejects.toMatchObject({ code: 'list-too-long' });
  await Promise.all([change([A], [], 'second'), change([], [], 'third')]);
  await expect(change([], [], 'fourth')).rejects.toThrow('at most 3 watch lists');

  await change([], many.slice(2));
  await change([C]);
  expect([held(await open()), readFileSync(file).length < 300]).toEqual([[B, C], true]);
});
