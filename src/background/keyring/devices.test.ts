import { readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { fromUtf8 } from '../../core/bytes.ts';
import { ALICE, BOB } from '../../core/tx/testing/cast.ts';
import { database } from '../database.ts';
import { accountOn, accountsOn, signWith } from './addresses.ts';
import { browser } from './testing/browser.ts';
import { call, HUB, PASSWORD, refused } from './testing/wallet.ts';

const sample = (name: string) => readFileSync(new URL(`./testing/${name}`, import.meta.url), 'utf8');
const key = (coinType: number, { publicKey }: { publicKey: Uint8Array }) => ({
  path: `m/44'/${coinType}'/0'/0/0`,
  publicKey,
});
const LEDGER = { kind: 'ledger', keys: [key(118, ALICE), key(60, BOB)] };
const KEYSTONE = { kind: 'keystone', fingerprint: 0xf23f9fd2, keys: [key(118, BOB)] };

async function hardwareWallet() {
  await call('keyring.create', { password: PASSWORD, source: LEDGER });
  await call('keyring.add', { source: KEYSTONE });
}

async function expectBothDevices() {
  expect(await accountsOn(HUB)).toMatchObject([
    { name: 'Ledger 1', address: ALICE.address, device: { kind: 'ledger', path: "m/44'/118'/0'/0/0" } },
    { name: 'Keystone 1', address: BOB.address, device: { kind: 'keystone', fingerprint: 0xf23f9fd2 } },
  ]);
}

beforeEach(() => browser.newProfile());

test('a wallet holds hardware accounts alone, with no secret to show or to sign with', async () => {
  await hardwareWallet();
  await expectBothDevices();
  const [{ id }] = await accountsOn(HUB);
  await refused(call('keyring.reveal', { id, password: PASSWORD }), 'no-secret');
  await refused(signWith(HUB, id, fromUtf8('anything')), 'cannot-sign');
  await refused(call('keyring.add', { source: { ...LEDGER, keys: LEDGER.keys.toReversed() } }), 'account-exists');
  const noPoint = { kind: 'ledger', keys: [key(118, { publicKey: new Uint8Array(33) })] };
  await refused(call('keyring.add', { source: noPoint }), 'bad-public-key');

  const ethereum = { ...HUB, keyType: 'ethsecp256k1', coinType: 60 } as const;
  expect((await accountOn({ ...ethereum, prefix: 'inj' }, id)).publicKey).toEqual(BOB.publicKey);
  await expect(accountOn({ ...ethereum, prefix: 'haqq' }, id)).rejects.toThrow('Its device cannot sign for this chain');
});

test('they come back from a backup', async () => {
  await hardwareWallet();
  const file = fromUtf8(await call('keyring.backup', { password: PASSWORD }));
  await browser.newProfile();
  expect(await call('keyring.restore', { file, password: PASSWORD })).toMatchObject({ accounts: 2 });
  await expectBothDevices();
  expect(await call('keyring.restore', { file, password: PASSWORD })).toMatchObject({ accounts: 0 });
});

test('a vault of version 2 opens', async () => {
  await (await database()).put('records', JSON.parse(sample('vault-v2.json')), 'vault');
  await call('keyring.unlock', { password: PASSWORD });
  await expectBothDevices();
});

test('a backup of version 3 opens', async () => {
  await call('keyring.restore', { file: fromUtf8(sample('backup-v3.json')), password: PASSWORD });
  await expectBothDevices();
});

test('a vault of version 1 takes a hardware account, and keeps its own', async () => {
  await (await database()).put('records', JSON.parse(sample('vault-v1.json')), 'vault');
  await call('keyring.unlock', { password: PASSWORD });
  const before = await accountsOn(HUB);
  await call('keyring.add', { source: LEDGER });
  expect(await accountsOn(HUB)).toMatchObject([...before, { kind: 'ledger' }]);
  expect(await (await database()).get('records', 'vault')).toMatchObject({ data: { version: 2 } });
});
