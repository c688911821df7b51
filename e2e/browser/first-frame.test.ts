import { describe, expect, test } from 'vitest';
import { BROWSERS, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';

const BALANCE = /12\.5 SXT\s+Proven/;

/** Until `holder` closes, the background can read neither the vault nor a saved figure. */
const holdUpBackground = (holder: Page) =>
  holder.evaluate(
    () =>
      new Promise((held) => {
        indexedDB.open('sextant').onsuccess = ({ target }) => {
          const store = target.result.transaction(['records', 'views'], 'readwrite').objectStore('views');
          const keepBusy = () => {
            store.count().onsuccess = () => held(keepBusy());
          };
          keepBusy();
        };
      }),
  );

describe.each(BROWSERS)('in %s', (name) => {
  test('home opens on the last proven balance without the background, but not once it is locked', async () => {
    const account = await devnet.fundedAccount({ usxt: 12_500_000n });
    const { browser, page } = await walletWith(name, { phrase: account.mnemonic });
    await page.waitForText(BALANCE);

    const holder = await browser.openWallet('/settings');
    await holdUpBackground(holder);
    const unlocked = await browser.openWallet('/');
    await unlocked.waitForText(BALANCE);
    await holder.close();

    await page.call('keyring.lock');
    await holdUpBackground(unlocked);
    const locked = await browser.openWallet('/');
    await expect.poll(() => locked.evaluate(() => document.querySelector('.frame')?.textContent)).toBe('');
    await unlocked.close();
    await locked.waitForText('Unlock');
  });
});
