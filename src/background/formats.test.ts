import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import './keyring/testing/browser.ts';
import './provider/routes.ts';
import './routes.ts';
import { database } from './database.ts';
import { declaredRecords, storedRecord } from './storage.ts';
import { HISTORY_V1 } from './testing/history-v1.ts';
import { PRICES_V1 } from './testing/prices-v1.ts';
import { RECORDS_V1 } from './testing/records-v1.ts';
import { TRANSACTION_V2 } from './testing/transactions-v2.ts';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const SAMPLES: [string, { version: number; data: unknown }][] = [
  ...Object.entries(RECORDS_V1),
  ...Object.entries(HISTORY_V1),
  ['prices', PRICES_V1],
  ['transactions/an-id', TRANSACTION_V2],
  ['vault', JSON.parse(read('keyring/testing/vault-v1.json'))],
];

/** Every format that the background declared as it was imported. */
const formats = declaredRecords()
  .map(({ format }) => format)
  .filter(({ area }) => area === 'disk');
const nameIn = (key: string) => key.split('/')[0];

test('each version of each record on disk has a sample', () => {
  const versions = formats.flatMap(({ name, version }) =>
    Array.from({ length: version }, (_, at) => `${name} ${at + 1}`),
  );
  expect(SAMPLES.map(([key, { version }]) => `${nameIn(key)} ${version}`).sort()).toEqual(versions.sort());
});

test('each record on disk is in the docs', () => {
  for (const { name } of formats) expect(read('../../docs/formats.md')).toMatch(new RegExp(`\`${name}[/\`]`));
});

/** What migrations add to a sample. */
const ADDED: Record<string, object> = { 'transactions 1': { turns: [] } };

test.each(SAMPLES)('the sample of %s opens, and loses nothing', async (key, sample) => {
  await (await database()).put('records', sample, key);
  const format = formats.find(({ name }) => name === nameIn(key)) ?? expect.unreachable();
  const added = ADDED[`${format.name} ${sample.version}`];
  expect(await storedRecord({ ...format, name: key }).get()).toEqual(
    added ? { ...sample.data, ...added } : sample.data,
  );
});
