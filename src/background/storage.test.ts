import 'fake-indexeddb/auto';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { onChange } from './changes.ts';
import { database, keysStartingWith } from './database.ts';
import { storedFamily, storedRecord } from './storage.ts';

const format = (name: string, more = {}) => ({
  name,
  area: 'disk' as const,
  version: 1,
  schema: v.bigint(),
  initial: () => 0n,
  goesWithWallet: false,
  backup: false as const,
  repair: { title: name, loss: '' },
  ...more,
});
const raw = async (key: string) => (await database()).get('records', key);
const plant = async (key: string, value: unknown) => (await database()).put('records', value, key);

test('changes made at once all count, and each is announced', async () => {
  const counter = storedRecord(format('counter'));
  const heard = vi.fn();
  onChange('counter', heard);
  await Promise.all(Array.from({ length: 20 }, () => counter.update(async (count) => count + 1n)));
  expect(await raw('counter')).toEqual({ version: 1, data: 20n });
  expect(heard).toHaveBeenCalledTimes(20);
});

test('a change that throws, or that could not be read back, changes nothing', async () => {
  const record = storedRecord(format('kept'));
  await record.update(() => 5n);
  await expect(record.update(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
  await expect(record.update(() => 'five')).rejects.toMatchObject({ code: 'storage-refused' });
  expect(await record.update((count) => count + 1n)).toBe(6n);
});

test.each([
  ['storage-damaged', { version: 1, data: 'five' }],
  ['storage-damaged', 'noise'],
  ['storage-newer', { version: 2, data: 5n }],
])('%s is reported, and the record is left as it is', async (code, stored) => {
  await plant('odd', stored);
  const record = storedRecord(format('odd'));
  await expect(record.get()).rejects.toMatchObject({ code });
  await expect(record.update(() => 1n)).rejects.toMatchObject({ code });
  expect(await raw('odd')).toEqual(stored);
  await record.erase();
  expect(await record.get()).toBe(0n);
  expect(await (await database()).getAll('records', keysStartingWith('damaged-odd/'))).toContainEqual(stored);
});

test('an old record passes through each migration in turn', async () => {
  await plant('old', { version: 1, data: '4' });
  const migrations = { 1: (data) => BigInt(data), 2: (data) => data * 10n };
  expect(await storedRecord(format('old', { version: 3, migrations })).get()).toBe(40n);
});

test('a record that its migration cannot read is damaged', async () => {
  await plant('unfit', { version: 1, data: 'four' });
  const record = storedRecord(format('unfit', { version: 2, migrations: { 1: (data) => BigInt(data) } }));
  await expect(record.get()).rejects.toMatchObject({ code: 'storage-damaged' });
});

test('a family lists its own ids alone', async () => {
  const family = storedFamily(format('pet'));
  await Promise.all([family.at('a/1').update(() => 1n), family.at('b').update(() => 2n), plant('pets/c', {})]);
  expect(await family.ids()).toEqual(['a/1', 'b']);
  expect(await family.at('b').get()).toBe(2n);
});
