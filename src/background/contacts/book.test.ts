import { beforeEach, expect, test } from 'vitest';
import { type Chain, decodeAddress, encodeAddress } from '../../core/chains/index.ts';
import { MAX_CONTACTS } from '../../core/keys/limits.ts';
import { TEST_ADDRESS, TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { database } from '../database.ts';
import { call, HUB, newWallet, refused } from '../keyring/testing/wallet.ts';
import { payeesOn } from './payees.ts';

const address = encodeAddress('cosmos', new Uint8Array(20).fill(7));
const plant = async (data: unknown) => (await database()).put('records', { version: 1, data }, 'contacts');

beforeEach(async () => void (await newWallet()));

test('a contact is saved as it was meant, edited and removed', async () => {
  const saved = await call('contacts.save', { name: ' Ada ', address: ` ${address.toUpperCase()}\r\n`, memo: '42 ' });
  expect(await call('contacts.list')).toEqual([{ id: saved.id, name: 'Ada', address, memo: '42' }]);
  await call('contacts.save', { ...saved, name: 'Ada L.' });
  expect(await call('contacts.list')).toMatchObject([{ name: 'Ada L.' }]);
  await call('contacts.remove', { id: saved.id });
  expect(await call('contacts.list')).toEqual([]);
});

test('one address is saved twice only under different memos', async () => {
  await call('contacts.save', { name: 'Exchange', address, memo: '1' });
  await call('contacts.save', { name: 'Exchange, joint', address, memo: '2' });
  await refused(call('contacts.save', { name: 'Again', address, memo: '1' }), 'contact-exists');
});

test.each([
  { code: 'address-empty', address: ' ' },
  { code: 'address-checksum', address: TEST_ADDRESS.replace('rl4', 'rl5') },
  { code: 'address-ethereum', address: `0x${'1a'.repeat(20)}` },
  { code: 'address-validator', address: encodeAddress('cosmosvaloper', decodeAddress(address).bytes) },
  { code: 'address-length', address: encodeAddress('cosmos', new Uint8Array(19)) },
  { code: 'memo-phrase', memo: TEST_PHRASE },
  { code: 'bad-name', name: '' },
])('refuses with $code', async ({ code, ...typed }) => {
  await refused(call('contacts.save', { name: 'Ada', address, ...typed }), code);
});

test('a chain knows the wallet’s accounts, and the contacts under its prefix', async () => {
  await call('contacts.save', { name: 'Ada', address, memo: '42' });
  await call('contacts.save', { name: 'Elsewhere', address: 'osmo19rl4cm2hmr8afy4kldpxz3fka4jguq0a5m7df8' });
  expect(await payeesOn(HUB as Chain)).toEqual([
    { kind: 'account', name: 'Account 1', address: TEST_ADDRESS, memo: '' },
    { kind: 'contact', name: 'Ada', address, memo: '42' },
  ]);
});

test('a book of version 1 is read, and refuses one entry too many', async () => {
  await plant(Array.from({ length: MAX_CONTACTS - 1 }, (_, n) => ({ id: `${n}`, name: 'Ada', address, memo: `${n}` })));
  await call('contacts.save', { name: 'Last', address });
  await refused(call('contacts.save', { name: 'More', address: TEST_ADDRESS }), 'too-many-contacts');
  expect(await call('contacts.list')).toHaveLength(MAX_CONTACTS);
});
