import { beforeEach, expect, test } from 'vitest';
import { TEST_ADDRESS, TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { isPending } from '../../core/tx/delivery/index.ts';
import { database } from '../database.ts';
import '../routes.ts';
import { entriesOf } from '../outbox/outbox.ts';
import { saveJob } from '../send/jobs.ts';
import { RECORDS_V1 } from '../testing/records-v1.ts';
import { accountOn } from './index.ts';
import { browser } from './testing/browser.ts';
import { call, HUB, newWallet, PASSWORD, refused } from './testing/wallet.ts';
import { eraseVault } from './vault.ts';

const BUSY = { chainId: 'old-1', address: 'cosmos1old' };
const KEPT = [
  'chains',
  'contacts',
  'node-bans/old-1',
  'outbox/old-1 cosmos1old',
  'send-holds/old-1 cosmos1old',
  'trust/old-1',
];
const source = { kind: 'phrase', phrase: TEST_PHRASE } as const;

const onDisk = async () => {
  const opened = await database();
  return [...(await opened.getAllKeys('records')), ...(await opened.getAllKeys('views'))];
};

beforeEach(async () => {
  await newWallet();
  const opened = await database();
  for (const [key, record] of Object.entries(RECORDS_V1)) await opened.put('records', record, key);
  const finished = (await entriesOf(BUSY)).filter((entry) => !isPending(entry));
  await opened.put('records', { version: 1, data: finished }, `outbox/old-1 ${TEST_ADDRESS}`);
  await opened.put('views', { version: 1, savedAt: 0, reading: {}, checksum: '' }, `old-1 balances ${TEST_ADDRESS}`);
  await saveJob({ id: 'job', accountId: 'a', chainId: 'old-1', title: 'Send', messages: [], memo: '', options: {} });
  await accountOn(HUB);
});

test('erasing leaves only the address book, the chains and the payments that are on their way', async () => {
  const pending = (await entriesOf(BUSY)).filter(isPending);
  await call('keyring.erase');
  expect(await onDisk()).toEqual(KEPT);
  expect(await entriesOf(BUSY)).toEqual(pending);
  expect([...browser.session.keys()]).toEqual([]);
});

test('if the worker stops halfway, the next wallet still inherits nothing', async () => {
  await eraseVault();
  expect(await onDisk()).toContain('sites');
  await call('keyring.create', { password: PASSWORD, source });
  expect(await onDisk()).toEqual([...KEPT, 'vault']);
});

test('nothing goes while there is a wallet, even one from a newer version', async () => {
  const before = await onDisk();
  await refused(call('keyring.create', { password: PASSWORD, source }), 'wallet-exists');
  await (await database()).put('records', { version: 2 }, 'vault');
  await refused(call('keyring.erase'), 'storage-newer');
  expect(await onDisk()).toEqual(before);
});
