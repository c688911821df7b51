import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { fromUtf8 } from '../../core/bytes.ts';
import { MAX_BACKUP_BYTES } from '../../core/keys/limits.ts';
import { TEST_ADDRESS } from '../../core/keys/testing/signers.ts';
import { newVaultKey, seal, VERSIONS } from '../../core/keys/vault.ts';
import { encodeWire } from '../../core/wire.ts';
import { database } from '../database.ts';
import { readBackupFile } from './backup.ts';
import { accountOn, accountsOn } from './index.ts';
import { browser } from './testing/browser.ts';
import { call, HUB, newWallet, PASSWORD, refused, stateNow } from './testing/wallet.ts';

const sample = (name: string) => readFileSync(new URL(`./testing/${name}`, import.meta.url), 'utf8');
const text = sample('backup-v1.json');
const file = fromUtf8(text);

const restored = (accounts: number, contacts: number) => ({ accounts, added: { contacts }, leftOut: [] });

/** Seals as version 1 did. */
async function sealV1(plaintext: string) {
  const { backup } = VERSIONS;
  VERSIONS.backup = 1;
  return seal('backup', newVaultKey(PASSWORD), fromUtf8(plaintext)).finally(() => Object.assign(VERSIONS, { backup }));
}

/** Both samples hold one account of each kind. */
async function expectSampleAccounts() {
  expect(await accountsOn(HUB)).toMatchObject([
    { name: 'Account 1', address: TEST_ADDRESS },
    { name: 'Account 2', address: 'cosmos12fdxecq3dp28aaswp2n3yk35p782g3w9dz32m6' },
    { kind: 'key', address: TEST_ADDRESS },
    { kind: 'watch', address: TEST_ADDRESS },
    { kind: 'multisig', address: 'cosmos1ftq75da5qfdrz983n3uqx5ufqv8xezj754nhp6' },
  ]);
  const { address } = await accountOn({ ...HUB, id: 'terra-1', prefix: 'terra' });
  expect(address).toBe('terra1amdttz2937a3dytmxmkany53pp6ma6dy4vsllv');
}

beforeEach(() => browser.newProfile());

test('a vault of version 1 opens', async () => {
  await (await database()).put('records', JSON.parse(sample('vault-v1.json')), 'vault');
  await call('keyring.unlock', { password: PASSWORD });
  await expectSampleAccounts();
});

test('a backup of version 1 makes a wallet under its own password', async () => {
  await refused(call('keyring.restore', { file, password: 'a guess' }), 'wrong-password');
  expect(await stateNow()).toBe('empty');
  expect(await call('keyring.restore', { file, password: PASSWORD })).toEqual(restored(5, 1));
  await call('keyring.lock');
  await call('keyring.unlock', { password: PASSWORD });
  await expectSampleAccounts();
  expect(await call('contacts.list')).toMatchObject([{ name: 'Zoë', memo: '42' }]);
});

test('so does one with a whole path and a watched key, which those samples lack', async () => {
  const plaintext = `{"contacts":[],"accounts":[
    {"id":"a","name":"Path","coinTypes":[],
      "identity":{"kind":"phrase","phrase":"${'abandon '.repeat(11)}about","passphrase":"","place":"m/44'/330'/0'/0/0"}},
    {"id":"b","name":"Key","coinTypes":[],
      "identity":{"kind":"watch","watched":{"$bytes":"AxuExVZ7EmRAmV0+1aq6BWXXHhg0YEgZ/5wX9enV3QeP"}}}]}`;
  const sealed = await sealV1(plaintext);
  await call('keyring.restore', { file: fromUtf8(JSON.stringify(sealed)), password: PASSWORD });
  expect(await accountOn({ ...HUB, prefix: 'terra' })).toMatchObject({
    address: 'terra1amdttz2937a3dytmxmkany53pp6ma6dy4vsllv',
  });
  expect((await accountsOn(HUB))[1]).toMatchObject({ address: 'cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr' });
});

test('a restore adds only what is missing, and never to a locked wallet', async () => {
  const { id } = await newWallet();
  await call('keyring.rename', { id, name: 'Mine' });
  expect(await call('keyring.restore', { file, password: PASSWORD })).toEqual(restored(4, 1));
  expect(await call('keyring.restore', { file, password: PASSWORD })).toEqual(restored(0, 0));
  expect(await accountOn(HUB)).toMatchObject({ id, name: 'Mine' });
  await call('keyring.lock');
  await refused(call('keyring.restore', { file, password: PASSWORD }), 'locked');
});

test('a backup needs the wallet’s password, may have its own, and shows nothing without it', async () => {
  await call('keyring.restore', { file, password: PASSWORD });
  await refused(call('keyring.backup', { password: 'a guess' }), 'wrong-password');
  await refused(call('keyring.backup', { password: PASSWORD, filePassword: 'short' }), 'short-password');
  const saved = await call('keyring.backup', { password: PASSWORD, filePassword: 'battery staple' });
  expect(saved).not.toMatch(/abandon|cosmos1|Account|Zoë/);

  await browser.newProfile();
  await refused(call('keyring.restore', { file: fromUtf8(saved), password: PASSWORD }), 'wrong-password');
  await call('keyring.restore', { file: fromUtf8(saved), password: 'battery staple' });
  await expectSampleAccounts();
  expect(await call('contacts.list')).toHaveLength(1);
});

test.each(
  Object.entries({
    'with a byte-order mark': fromUtf8(`\ufeff${text}`),
    'in UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'in big-endian UTF-16, unmarked': Buffer.from(text, 'utf16le').swap16(),
    'with CRLF': fromUtf8(text.replaceAll('\n', '\r\n')),
    'after a line from a terminal': fromUtf8(`gas estimate: 65607\n${text}`),
    'on one line, its fields reordered': fromUtf8(JSON.stringify({ checksum: '', nonce: '', ...JSON.parse(text) })),
  }),
)('a file %s is the same file', (_, saved) => {
  expect(readBackupFile(saved)).toEqual(readBackupFile(file));
});

test.each([
  { code: 'not-backup', saved: fromUtf8('') },
  { code: 'not-backup', saved: fromUtf8('{"body":{"messages":[]}}') },
  { code: 'not-backup', saved: fromUtf8('['.repeat(100_000)) },
  { code: 'backup-damaged', saved: fromUtf8(text.replace(/"ciphertext": "..../, '"ciphertext": "AAAA')) },
  { code: 'backup-newer', saved: fromUtf8(text.replace('"version": 1', '"version": 99')) },
  { code: 'file-too-large', saved: new Uint8Array(MAX_BACKUP_BYTES + 1) },
])('another file is refused as $code', ({ code, saved }) => {
  expect(() => readBackupFile(saved)).toThrow(expect.objectContaining({ code }));
});

test('a file with an entry that could not have been typed restores nothing', async () => {
  const account = { id: '1', name: 'Mine', identity: { kind: 'watch', watched: TEST_ADDRESS }, coinTypes: [] };
  const contact = { id: '2', name: 'Ada', address: TEST_ADDRESS, memo: '' };
  async function restore(accountEdit: object, contactEdit: object) {
    const contents = { accounts: [{ ...account, ...accountEdit }], contacts: [{ ...contact, ...contactEdit }] };
    const sealed = await sealV1(encodeWire(contents));
    return call('keyring.restore', { file: fromUtf8(JSON.stringify(sealed)), password: PASSWORD });
  }
  await refused(restore({ identity: { kind: 'key', privateKey: new Uint8Array(32) } }, {}), 'backup-invalid');
  await refused(restore({ identity: { kind: 'multisig', threshold: 0, members: [] } }, {}), 'backup-invalid');
  await refused(restore({ name: 'eniM\u202e' }, {}), 'backup-invalid');
  await refused(restore({}, { address: 'nowhere' }), 'backup-invalid');
  expect(await stateNow()).toBe('empty');
  expect(await restore({}, {})).toEqual(restored(1, 1));
});

test('a file that is cut off is named as such', () => {
  fc.assert(
    fc.property(fc.integer({ min: text.indexOf('version'), max: text.lastIndexOf('}') }), (length) => {
      expect(() => readBackupFile(file.subarray(0, length))).toThrow(/cut off/);
    }),
  );
});
