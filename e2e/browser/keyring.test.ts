import { randomBytes } from 'node:crypto';
import { DirectSecp256k1HdWallet } from '@cosmjs/proto-signing';
import { beforeAll, describe, expect, test } from 'vitest';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import { privateKeyAt, seedOf, standardPath } from '../../src/core/keys/index.ts';
import { TEST_ADDRESS, TEST_PHRASE } from '../../src/core/keys/testing/signers.ts';
import { decodeWire } from '../../src/core/wire.ts';
import { BROWSERS, type Browser, launch, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { foundIn, profileFiles, storedData } from '../support/profile.ts';
import { inspect, inspectSheet } from './inspect/index.ts';

const { chainId } = devnet;
const randomText = () => randomBytes(18).toString('base64url');

/** Reads the vault's record as it is on disk, and first replaces it if another is given. */
const vaultRecord = (page: Page, replacement?: unknown) =>
  page.evaluate(async (record) => {
    const done = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const store = (await done(indexedDB.open('sextant'))).transaction('records', 'readwrite').objectStore('records');
    if (record) store.put(record, 'vault');
    return done(store.get('vault'));
  }, replacement);

async function session(page: Page) {
  const stored = await page.evaluate(() => chrome.storage.session.get<Record<string, string>>('vault-session'));
  return (
    decodeWire(`${stored['vault-session']}`) as { data: { secret: Uint8Array; usedAt: number; deadline: number } }
  ).data;
}

// One wallet's life, in order: each test starts where the one before it ended.
describe.each(BROWSERS)('%s', (name) => {
  const password = randomText();
  const contact = randomText();
  let funded: Promise<unknown>;
  let browser: Browser;
  let page: Page;
  let phrase: string;
  let address: string;

  const addressNow = async () => (await page.call('keyring.account', { chainId })).address;

  async function unlock(typed: string) {
    await page.fill('Password', typed);
    await page.press('Enter');
  }
  async function choosePassword(button: string) {
    await page.fill('Password', password);
    await page.fill('Repeat password', password);
    await page.click('button', button);
  }
  /** Only Chromium's driver can paste from the real clipboard. */
  async function pasteAndExpectCleared(text: string) {
    if (name !== 'chromium') return page.paste('Word 5', text);
    await page.evaluate(async (copied) => {
      await navigator.clipboard.writeText(copied);
      addEventListener('paste', (event) => Object.assign(window, { pasted: event.clipboardData?.getData('text') }));
    }, text);
    const paste = () => page.press('Control+v').then(() => page.evaluate(() => Reflect.get(window, 'pasted')));
    await page.fill('Word 5', '');
    expect(await paste()).toContain('12. ABOUT');
    await expect.poll(paste).toBe('');
  }
  async function expectOnlySafeFields() {
    const fields = await page.evaluate(() =>
      [...document.querySelectorAll('input:not([type=radio]), textarea')].map((field) =>
        ['type', 'spellcheck', 'autocomplete'].map((attribute) => field.getAttribute(attribute)).join(),
      ),
    );
    expect(new Set(fields)).toEqual(new Set(['password,false,off']));
  }

  beforeAll(async () => {
    browser = await launch(name);
  });

  test('a fresh install opens a tab, which creates a wallet in four screens and contacts nobody', async () => {
    page = await browser.waitForPage(/#\/welcome/);
    await page.waitForText('Welcome to Sextant');
    await inspect(page, 'welcome');
    await page.click('button', 'Create a new wallet');

    await page.click('radio', '24 words');
    expect(await page.isEnabled('button', 'I have written it down')).toBe(false);
    await inspect(page, 'welcome-covered');
    await page.click('button', 'Show words');
    await page.waitForText('Hide words');
    const words = await page.evaluate(() =>
      [...document.querySelectorAll('[translate=no] .word-text')].map((word) => word.textContent),
    );
    expect(words).toHaveLength(24);
    phrase = words.join(' ');
    await inspect(page, 'welcome-phrase');
    await page.click('button', 'I have written it down');
    await page.waitForText('Type words');
    // The browser's own Back keeps the phrase that is already on paper.
    await page.evaluate(() => history.back());
    await page.click('button', 'Show words');
    await page.waitForText(`23 ${words[22]} 24 ${words[23]}`);
    await page.click('button', 'I have written it down');

    const asked = /Type words (\d+), (\d+) and (\d+)/;
    const numbers = (asked.exec(await page.waitForText(asked)) ?? []).slice(1).map(Number);
    for (const number of numbers) await page.fill(`Word ${number}`, 'nothing-like-it');
    await choosePassword('Create wallet');
    await page.waitForText(`Word ${numbers[0]} does not match`);
    await inspect(page, 'welcome-check');
    expect(await page.call('keyring.status')).toEqual({ state: 'empty' });
    for (const number of numbers) await page.fill(`Word ${number}`, words[number - 1] as string);
    await expectOnlySafeFields();
    await page.click('button', 'Create wallet');

    await page.waitForText('will see your address');
    await page.waitForText('Cosmos Hub');
    await inspect(page, 'welcome-chains');
    await page.click('button', 'Choose later');
    await page.waitForText('No chain is switched on');
    await inspect(page, 'home-no-chain');
    expect((await browser.backgroundRequests()).filter((url) => url.startsWith('http'))).toEqual([]);

    await addLocalChain(page, walletChain(devnet), devnet);
    address = (await (await DirectSecp256k1HdWallet.fromMnemonic(phrase)).getAccounts())[0]?.address as string;
    expect(await addressNow()).toBe(address);
    funded = devnet.fund(address);
  });

  test('it locks, and unlocks with its password alone', async () => {
    await page.click('button', 'Lock');
    await unlock('not the password');
    await page.waitForText('That password is wrong');
    await expect(addressNow()).rejects.toMatchObject({ code: 'locked' });
    await inspect(page, 'unlock');
    await unlock(password);
    await page.waitForText(address.slice(-6));
  });

  test('a click puts auto-lock off, and a page that refreshes itself does not', async () => {
    const { deadline, usedAt } = await session(page);
    expect(deadline - usedAt).toBe(15 * 60_000);
    await page.reload();
    await page.waitForText('Proven');
    expect((await session(page)).deadline).toBe(deadline);
    await page.click('button', 'Copy address');
    await expect.poll(async () => (await session(page)).deadline).toBeGreaterThan(deadline);
  });

  test('it stays unlocked when the background stops, and shows the phrase for the password', async () => {
    await browser.stopBackground();
    await page.click('button', /Switch account/);
    await page.click('button', 'Manage Account 1');
    await page.click('button', 'Show recovery phrase');
    await unlock(password);
    await page.waitForText(
      phrase
        .split(' ')
        .map((word, place) => `${place + 1} ${word}`)
        .join(' '),
    );
    await inspect(page, 'account-phrase');
  });

  test('it pays a contact, with the contact’s memo', async () => {
    const payee = devnet.newAccount().address;
    await page.call('contacts.save', { name: contact, address: payee, memo: '4711' });
    await funded;
    await page.go('/');
    await page.click('button', 'Send');
    await inspectSheet(page, 'Choose from the address book', 'send-recipients');
    await page.click('button', 'Choose from the address book');
    await page.click('button', /Memo: 4711/);
    await page.fill('Amount', '1');
    expect([await page.value('Recipient'), await page.value('Memo')]).toEqual([payee, '4711']);
    await page.click('button', 'Review');
    await page.click('button', 'Confirm');
    await page.waitForText('Proven to have succeeded');
  });

  test('the profile on disk holds no secret, and the wallet is locked when the browser starts again', async () => {
    const vaultKey = (await session(page)).secret;
    const seed = await seedOf(phrase);
    const privateKey = privateKeyAt(seed, standardPath(118));

    const secrets = { phrase, password, seed, privateKey, vaultKey };

    // The address book is not encrypted, so finding its entry shows that a search can see what the wallet stores.
    expect(foundIn([await storedData(page)], { ...secrets, contact })).toEqual(['contact']);
    await browser.close();
    const files = profileFiles(browser.profile);
    expect(foundIn(files, secrets)).toEqual([]);
    // Firefox compresses each record, so there only the first search reaches the database.
    if (name === 'chromium') expect(foundIn(files, { contact })).toEqual(['contact']);

    await browser.restart();
    page = await browser.openWallet();
    await page.waitForText('Sextant is locked');
    await unlock(password);
    await page.waitForText(address.slice(-6));
  });

  test('a newer or damaged vault is named as such, and left untouched', async () => {
    const { version, data } = await vaultRecord(page);
    const newer = { version, data: { ...data, version: 99 } };
    const damaged = { version, data: { ...data, ciphertext: data.ciphertext.slice(4) } };
    for (const [record, said, code] of [
      [newer, 'saved by a newer version', 'vault-newer'],
      [damaged, 'The saved wallet is damaged', 'vault-damaged'],
    ] as const) {
      await vaultRecord(page, record);
      await page.reload();
      await page.waitForText(said);
      await expect(page.call('keyring.unlock', { password })).rejects.toMatchObject({ code });
      await inspect(page, code);
      const source = { kind: 'phrase', phrase: TEST_PHRASE } as const;
      await expect(page.call('keyring.create', { password, source })).rejects.toMatchObject({ code });
      expect(await vaultRecord(page)).toEqual(record);
    }
    await vaultRecord(page, { version, data });
    await page.click('button', 'Try again');
    await page.waitForText(address.slice(-6));
  });

  test('with the password forgotten, a phrase is imported as people keep it', async () => {
    await page.click('button', 'Lock');
    await inspectSheet(page, 'Forgot your password?', 'unlock-forgot');
    await page.click('button', 'Forgot your password?');
    await page.fill(/to confirm/, 'erase');
    await page.click('button', 'Erase and start again');
    await page.click('button', 'I already have a wallet');

    const words = TEST_PHRASE.split(' ');
    for (const [pasted, said, marked] of [
      [words.slice(1), '11 of 12 words', []],
      [words.with(2, 'abandom'), 'Word 3 is not', ['Word 3']],
      [words.with(11, 'abandon'), 'checksum', []],
    ] as const) {
      await page.paste('Word 1', pasted.join(' '));
      await page.click('button', 'Continue');
      await page.waitForText(said);
      const invalid = () => [...document.querySelectorAll('[aria-invalid=true]')].map((field) => field.ariaLabel);
      expect(await page.evaluate(invalid)).toEqual(marked);
    }
    await pasteAndExpectCleared(words.map((word, place) => `${place + 1}. ${word.toUpperCase()}\r\n`).join(''));
    await page.click('button', 'Show words');
    await page.waitForText('12 about');
    await expectOnlySafeFields();
    await inspect(page, 'welcome-import');
    await page.click('button', 'Continue');
    await page.waitForText('Choose a password');
    await inspect(page, 'welcome-password');
    await choosePassword('Import wallet');
    await page.click('button', 'Open my wallet');
    await page.waitForText(TEST_ADDRESS.slice(-6));
    expect(await addressNow()).toBe(TEST_ADDRESS);
  });
});
