import { describe, expect, test } from 'vitest';
import { TEST_ADDRESS } from '../../src/core/keys/testing/signers.ts';
import { BROWSERS, launch, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { PASSWORD, walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const { chainId } = devnet;

/** Damages a list on disk, by adding an entry that is noise. */
const spoil = (page: Page, key: string) =>
  page.evaluate(async (key) => {
    const done = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const store = (await done(indexedDB.open('sextant'))).transaction('records', 'readwrite').objectStore('records');
    const { data = [] } = (await done(store.get(key))) ?? {};
    await done(store.put({ version: 1, data: [...data, 'noise'] }, key));
  }, key);

/** Stands in for ten minutes of waiting: the hold's last block becomes one that has passed. */
const endHold = (page: Page, key: string) =>
  page.evaluate(async (key) => {
    const done = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const store = (await done(indexedDB.open('sextant'))).transaction('records', 'readwrite').objectStore('records');
    const { version, data } = await done(store.get(key));
    await done(store.put({ version, data: { ...data, untilHeight: 1n } }, key));
  }, key);

async function review(page: Page) {
  await page.go('/');
  await page.click('button', 'Send');
  await page.fill('Recipient', TEST_ADDRESS);
  await page.fill('Amount', '1');
  await page.click('button', 'Review');
}

// The second test restores the backup that the first one saves.
describe.each(BROWSERS)('in %s', (name) => {
  let backup: { name: string; bytes: Uint8Array };

  test('with damaged records the wallet still shows and backs up, and after their repair it pays', async () => {
    const { address, mnemonic } = await devnet.fundedAccount({ usxt: 12_500_000n });
    const { browser, page } = await walletWith(name, { phrase: mnemonic });
    await page.call('contacts.save', { name: 'Exchange', address: TEST_ADDRESS });
    await page.waitForText(/12\.5 SXT\s+Proven/);
    const sender = `${chainId} ${address}`;
    for (const key of ['contacts', 'chains', `node-bans/${chainId}`, `outbox/${sender}`]) await spoil(page, key);
    await browser.stopBackground();
    await page.reload();
    await page.waitForText('Some saved data cannot be read');
    await page.waitForText(/12\.5 SXT\s+Proven/);
    await inspect(page, 'home-damaged');

    await page.go('/backup');
    await page.fill('Wallet password', PASSWORD);
    backup = await browser.download(() => page.click('button', 'Save backup file'));

    await review(page);
    await page.waitForText('“Sent transactions” is damaged');
    await page.click('button', 'Repair');
    await page.waitForText('One entry can still be read');
    await inspect(page, 'saved-data');
    expect(await page.isEnabled('button', /start afresh.*Sent transactions/)).toBe(false);
    await page.click('checkbox', /look at Activity/);
    for (const title of ['Sent transactions', 'Chains and nodes', 'Banned nodes']) {
      await page.click('button', new RegExp(`start afresh.*${title}`));
      await page.waitForText(`“${title}” repaired`);
    }

    await review(page);
    await page.waitForText(/sends nothing for \d+ more blocks/);
    await endHold(page, `send-holds/${sender}`);
    await page.reload();
    await page.click('checkbox', /This could repeat a payment/);
    await inspect(page, 'review-blind-spots');
    expect(await page.isEnabled('button', 'Confirm')).toBe(false);
    await page.click('checkbox', /Look-alike addresses may be missed/);
    await page.click('button', 'Confirm');
    await page.waitForText('Proven to have succeeded');

    await page.go('/saved-data');
    await page.click('button', /start afresh.*Address book/);
    await page.waitForText('Nothing to repair');
    await inspect(page, 'saved-data-repaired');
    const copy = await browser.download(() => page.click('button', 'Save a copy of Address book'));
    expect(JSON.parse(new TextDecoder().decode(copy.bytes)).data).toMatchObject([{ name: 'Exchange' }, 'noise']);
    await browser.close();
  });

  test('that backup opens on a proven balance in another browser, which contacts no node before it may', async () => {
    const browser = await launch(name);
    const page = await browser.waitForPage(/#\/welcome/);
    await page.click('button', 'I already have a wallet');
    await page.click('radio', 'Backup');
    await page.upload('Choose a backup file', { name: backup.name, content: backup.bytes });
    await page.fill('Backup password', PASSWORD);
    await page.waitForText(backup.name);
    await page.click('button', 'Restore');
    await page.waitForText(/Nodes from the backup: (127\.0\.0\.1|localhost):\d+/);
    await page.waitForText('Pinned at block');
    await inspect(page, 'restore-chains');

    await page.go('/');
    await page.click('button', 'See the chains');
    await page.waitForText(chainId);
    const asked = async () => (await browser.backgroundRequests()).filter((url) => url.startsWith('http'));
    expect(await asked()).toEqual([]);
    await page.click('button', 'Restore 1 chain');
    await page.waitForText(/11\.\d+ SXT\s+Proven/);
    expect(await asked()).not.toEqual([]);
    expect(await page.call('trust.status', { chainId })).toMatchObject({ root: { kind: 'pinned' } });
    expect(await page.call('contacts.list')).toMatchObject([{ name: 'Exchange' }]);
  });
});
