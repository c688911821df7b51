import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fromUtf8 } from '../../core/bytes.ts';
import { TEST_ADDRESS, TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { KDF_COST, type Sealed, VERSIONS } from '../../core/keys/vault.ts';
import { database } from '../database.ts';
import { signWith } from './addresses.ts';
import { VAULT } from './contents.ts';
import { accountOn } from './index.ts';
import { startKeyring } from './start.ts';
import { browser } from './testing/browser.ts';
import { call, HUB, newWallet, PASSWORD, refused, stateNow } from './testing/wallet.ts';

const source = { kind: 'phrase', phrase: TEST_PHRASE } as const;
const stored = async () => (await database()).get('records', 'vault') as Promise<{ version: number; data: Sealed }>;
const plant = async (record: unknown) => (await database()).put('records', record, 'vault');
const opensWith = (password: string) =>
  call('keyring.unlock', { password }).then(
    () => true,
    () => false,
  );

let id: string;
startKeyring();
beforeEach(async () => {
  ({ id } = await newWallet());
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test('a locked wallet gives nothing until its password is given', async () => {
  await call('keyring.lock');
  expect(await call('keyring.status')).toEqual({ state: 'locked' });
  await refused(accountOn(HUB), 'locked');
  await refused(signWith(HUB, id, fromUtf8('pay')), 'locked');
  await refused(call('keyring.reveal', { id, password: PASSWORD }), 'locked');
  await refused(call('keyring.activity'), 'locked');
  await refused(call('contacts.list'), 'locked');
  await refused(call('keyring.unlock', { password: 'correct h0rse' }), 'wrong-password');
  await call('keyring.unlock', { password: PASSWORD });
  expect((await accountOn(HUB)).address).toBe(TEST_ADDRESS);
});

test('a wallet is never created over another, even by two tabs at once', async () => {
  await browser.newProfile();
  expect(await stateNow()).toBe('empty');
  await refused(call('keyring.create', { password: 'seven77', source }), 'short-password');
  const first = call('keyring.create', { password: 'eight888', source });
  await refused(call('keyring.create', { password: PASSWORD, source }), 'wallet-exists');
  await first;
  expect(await opensWith('eight888')).toBe(true);
});

test('the session holds neither password nor phrase, and after a lock no key', async () => {
  await accountOn(HUB);
  expect([...browser.session.values()].join()).not.toMatch(/horse|abandon/);
  expect(browser.session.has('vault-session')).toBe(true);
  await call('keyring.lock');
  expect(browser.session.has('vault-session')).toBe(false);
});

describe('auto-lock', () => {
  const pass = (minutes: number) => vi.setSystemTime(Date.now() + minutes * 60_000);
  beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));

  test('comes after 15 minutes, however much is read or signed, and with no alarm', async () => {
    pass(14);
    await Promise.all([call('keyring.status'), accountOn(HUB), signWith(HUB, id, fromUtf8('pay'))]);
    pass(1);
    await refused(signWith(HUB, id, fromUtf8('pay')), 'locked');
    pass(-5);
    expect(await stateNow()).toBe('locked');
  });

  test('is put off by the user', async () => {
    pass(14);
    await call('keyring.activity');
    pass(14);
    expect(await stateNow()).toBe('unlocked');
    pass(1);
    await refused(call('keyring.activity'), 'locked');
  });

  test('is not put off by setting the clock back', async () => {
    pass(-60);
    expect(await stateNow()).toBe('locked');
  });

  test('drops the key at its alarm, unasked', async () => {
    await call('keyring.setAutoLock', { minutes: 1 });
    expect(browser.alarms.get('auto-lock')).toEqual({ when: Date.now() + 60_000 });
    pass(1);
    await browser.onAlarm.fire({ name: 'auto-lock' });
    await expect.poll(() => browser.session.has('vault-session')).toBe(false);
  });

  test('comes when the screen locks', async () => {
    await browser.onScreen.fire('idle');
    expect(await stateNow()).toBe('unlocked');
    await browser.onScreen.fire('locked');
    expect(await stateNow()).toBe('locked');
  });

  test('can be left to the closing of the browser', async () => {
    await call('keyring.setAutoLock', { minutes: 0 });
    pass(10_000);
    await browser.onScreen.fire('locked');
    expect(await stateNow()).toBe('unlocked');
    browser.session.clear();
    expect(await stateNow()).toBe('locked');
  });
});

describe('a change of password', () => {
  const change = () => call('keyring.changePassword', { password: PASSWORD, next: 'battery staple' });
  const opening = async () => [await opensWith(PASSWORD), await opensWith('battery staple')];

  test('needs the old one, keeps the wallet open and takes a new salt', async () => {
    const before = await stored();
    await refused(call('keyring.changePassword', { password: 'a guess', next: 'battery staple' }), 'wrong-password');
    await refused(call('keyring.changePassword', { password: PASSWORD, next: 'short' }), 'short-password');
    await change();
    expect((await accountOn(HUB)).address).toBe(TEST_ADDRESS);
    expect((await stored()).data.kdf.salt).not.toBe(before.data.kdf.salt);
    expect(await opening()).toEqual([false, true]);
  });

  test('that cannot be written leaves the old one', async () => {
    vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(() => {
      throw new DOMException('full', 'QuotaExceededError');
    });
    await refused(change(), 'storage-full');
    expect(await stateNow()).toBe('unlocked');
    expect(await opening()).toEqual([true, false]);
  });

  test('that stops right after the write leaves a locked wallet under the new one', async () => {
    const oldSession = new Map(browser.session);
    await change();
    browser.session = oldSession;
    expect(await stateNow()).toBe('locked');
    expect(await opening()).toEqual([false, true]);
    expect((await accountOn(HUB)).address).toBe(TEST_ADDRESS);
  });

  test('loses no account that is added meanwhile', async () => {
    await Promise.all([change(), call('keyring.addFromSamePhrase', { id })]);
    expect(await opening()).toEqual([false, true]);
    expect(await call('keyring.status')).toMatchObject({ accounts: { length: 2 } });
  });
});

describe('when the cost of deriving a key has risen', () => {
  const cost = { ...KDF_COST };
  beforeEach(async () => {
    await call('keyring.lock');
    KDF_COST.memoryKib *= 2;
  });
  afterEach(() => void Object.assign(KDF_COST, cost));

  test('the right password raises the vault’s, once', async () => {
    const before = await stored();
    expect(await opensWith('a guess')).toBe(false);
    expect(await stored()).toEqual(before);
    await call('keyring.unlock', { password: PASSWORD });
    const after = await stored();
    expect(after.data.kdf).toMatchObject(KDF_COST);
    expect(after.data.kdf.salt).not.toBe(before.data.kdf.salt);
    expect((await accountOn(HUB)).address).toBe(TEST_ADDRESS);
    await call('keyring.lock');
    await call('keyring.unlock', { password: PASSWORD });
    expect(await stored()).toEqual(after);
  });

  test('no part of the cost is lowered', async () => {
    await call('keyring.unlock', { password: PASSWORD });
    Object.assign(KDF_COST, { ...cost, passes: 2 });
    await call('keyring.unlock', { password: PASSWORD });
    expect((await stored()).data.kdf).toMatchObject({ memoryKib: 2 * cost.memoryKib, passes: 2 });
  });

  test('a write that fails leaves the old vault, open, and the next unlock tries again', async () => {
    const before = await stored();
    vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(() => {
      throw new DOMException('full', 'QuotaExceededError');
    });
    await call('keyring.unlock', { password: PASSWORD });
    expect(await stored()).toEqual(before);
    expect((await accountOn(HUB)).address).toBe(TEST_ADDRESS);
    await call('keyring.unlock', { password: PASSWORD });
    expect((await stored()).data.kdf).toMatchObject(KDF_COST);
  });

  test('a stop right after the write leaves a wallet that the same password opens', async () => {
    vi.spyOn(chrome.storage.session, 'set').mockRejectedValueOnce(new Error('stopped'));
    expect(await opensWith(PASSWORD)).toBe(false);
    expect((await stored()).data.kdf).toMatchObject(KDF_COST);
    await call('keyring.unlock', { password: PASSWORD });
    expect((await accountOn(HUB)).address).toBe(TEST_ADDRESS);
  });
});

test('a later version reads the vault through its migration, and saves it as its own', async () => {
  const { vault } = VERSIONS;
  onTestFinished(() => {
    VERSIONS.vault = vault;
    delete VAULT.migrations[vault];
  });
  VERSIONS.vault++;
  VAULT.migrations[vault] = (contents) => ({ ...contents, autoLockMinutes: 60 });
  expect(await call('keyring.status')).toMatchObject({ autoLockMinutes: 60 });
  await call('keyring.setAutoLock', { minutes: 5 });
  expect((await stored()).data.version).toBe(vault + 1);
  expect(await call('keyring.status')).toMatchObject({ autoLockMinutes: 5 });
});

describe.each<{ name: string; code: string; spoil(data: Sealed): unknown }>([
  {
    name: 'cut short',
    code: 'vault-damaged',
    spoil: (data) => ({ version: 1, data: { ...data, ciphertext: data.ciphertext.slice(0, 40) } }),
  },
  { name: 'with no data', code: 'vault-damaged', spoil: () => ({ version: 1 }) },
  { name: 'emptied', code: 'vault-damaged', spoil: () => ({ version: 1, data: {} }) },
  { name: 'that is null', code: 'vault-damaged', spoil: () => null },
  { name: 'of a newer format', code: 'vault-newer', spoil: (data) => ({ version: 1, data: { ...data, version: 99 } }) },
  { name: 'in a newer record', code: 'storage-newer', spoil: (data) => ({ version: 2, data }) },
])('a vault $name', ({ code, spoil }) => {
  let spoiled: unknown;
  beforeEach(async () => {
    spoiled = spoil((await stored()).data);
    await plant(spoiled);
  });

  test(`is reported as ${code}, and never overwritten`, async () => {
    expect(await call('keyring.status')).toMatchObject({ state: 'unreadable', problem: { code } });
    await refused(call('keyring.unlock', { password: PASSWORD }), code);
    await refused(call('keyring.unlock', { password: 'a guess' }), code);
    await refused(call('keyring.create', { password: PASSWORD, source }), code);
    await refused(call('keyring.rename', { id, name: 'Savings' }), code);
    expect(await stored()).toEqual(spoiled);
  });

  test('is kept even by starting again', async () => {
    await call('keyring.erase').catch(() => {});
    expect(await stateNow()).toBe(code === 'vault-damaged' ? 'empty' : 'unreadable');
    expect(await (await database()).getAll('records')).toEqual([spoiled]);
  });
});

test('a forgotten password is got past by erasing the keys and importing the phrase', async () => {
  await call('keyring.lock');
  await call('keyring.erase');
  expect(await (await database()).getAll('records')).toEqual([]);
  await call('keyring.create', { password: 'battery staple', source });
  expect((await accountOn(HUB)).address).toBe(TEST_ADDRESS);
});
