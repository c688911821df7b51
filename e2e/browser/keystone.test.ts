import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import { framesFrom, testKeystone } from '../../src/core/devices/keystone/testing/device.ts';
import { BROWSERS, type Browser, launch, type Page } from '../support/browser.ts';
import { isCameraOn, scanScreen, showToCamera, writeFilm } from '../support/devices/camera.ts';
import { devnet } from '../support/devnet.ts';
import { PASSWORD } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

/** Last to first, and without the first two plain fragments, which only the mixtures can make up for. */
const withGaps = (ur: { type: string; cbor: Uint8Array }, size: number) => framesFrom(ur, size, 40).slice(2).reverse();

async function finishSetUp(page: Page) {
  await page.click('button', 'Continue');
  await page.fill('Password', PASSWORD);
  await page.fill('Repeat password', PASSWORD);
  await page.click('button', 'Import wallet');
  await page.waitForText('Choose your chains');
  await addLocalChain(page, walletChain(devnet), devnet);
}

async function askForSignature(page: Page, to: string, mode: string) {
  await page.go(`/send?chainId=${devnet.chainId}`);
  await page.fill('Recipient', to);
  await page.fill('Amount', '1');
  await page.click('button', 'Review');
  await page.waitForText('You pay');
  if (mode === 'amino') {
    await page.click('button', 'Advanced');
    await page.select('Sign mode', mode);
    await page.click('button', 'Apply');
  }
  await page.click('button', 'Confirm');
  return scanScreen(page);
}

describe.each(BROWSERS)('a Keystone in %s', (name) => {
  let account: Account;
  let keystone: ReturnType<typeof testKeystone>;
  let browser: Browser;
  let page: Page;
  const look = (screen: string) => name === BROWSERS[0] && inspect(page, screen);

  beforeAll(async () => {
    [browser, account] = await Promise.all([launch(name), devnet.fundedAccount()]);
    keystone = testKeystone(account.mnemonic);
    page = await browser.openWallet('/welcome');
  });

  test('sets up a wallet by camera', async () => {
    await page.click('button', 'I already have a wallet');
    await page.waitForText('Never type a hardware wallet’s phrase');
    await look('import-hardware-first');
    await page.click('button', /^Hardware wallet/);
    if (name === 'firefox') {
      await page.waitForText('A Ledger needs WebHID, which Firefox does not have');
      await inspect(page, 'device-no-ledger');
      await page.click('button', 'Use a Keystone');
    } else await page.click('radio', 'Keystone');

    await showToCamera(page, null);
    await page.click('button', 'Start the camera');
    await page.waitForText('did not let Sextant use the camera');
    await showToCamera(page, [account.address]);
    await page.click('button', 'Try again');
    await page.waitForText('not a Keystone’s list of accounts');
    await showToCamera(page, withGaps(keystone.accounts(), 120));
    expect(await page.waitForText("m/44'/118'/0'/0/1")).toContain(account.address.slice(-6));
    await expect.poll(() => isCameraOn(page)).toBe(false);

    await finishSetUp(page);
  });

  test('signs in both modes, and only a true answer to the request is taken', async () => {
    const { address } = devnet.newAccount();
    const first = await askForSignature(page, address, 'direct');
    await look('keystone-request');
    await showToCamera(page, framesFrom(keystone.sign(first.cbor, (bytes) => bytes.slice(1)).answer, 200, 1));
    await page.click('button', 'Scan signature');
    await page.waitForText('for other bytes than those that were shown');
    await look('keystone-scan');
    const direct = keystone.sign(first.cbor);
    await showToCamera(page, withGaps(direct.answer, 40));
    await page.waitForText('Proven to have succeeded');

    // The toolbar's popup hands over to a tab. Firefox would ask for the camera there before the stand-in is in place.
    const fromPopup = name === 'chromium';
    if (fromPopup) {
      await page.close();
      page = await browser.open(`${browser.origin}/wallet.html?popup`);
    }
    const amino = keystone.sign((await askForSignature(page, address, 'amino')).cbor);
    await page.click('button', 'Scan signature');
    if (fromPopup) {
      page = await browser.waitForPage(/#\/device/);
      await page.waitForText('No camera');
      await showToCamera(page, framesFrom(direct.answer, 200, 1));
      await page.click('button', 'Try again');
    }
    await page.waitForText('the signature of another request');
    await showToCamera(page, framesFrom(amino.answer, 200, 1));
    await page.waitForText('Proven to have succeeded');

    expect([direct.mode, amino.mode]).toEqual(['direct', 'amino']);
    await expect.poll(() => devnet.balances(address)).toEqual({ [devnet.denom]: 2_000_000n });
    expect(await isCameraOn(page)).toBe(false);
  });
});

// Firefox's own test camera shows only plain colours.
test.runIf(BROWSERS.includes('chromium'))(
  'a round trip through Chromium’s own camera, with nothing replaced',
  async () => {
    const folder = temporaryFolder('camera');
    onTestFinished(folder.remove);
    const film = join(folder.path, 'film.y4m');
    const keystone = testKeystone((await devnet.fundedAccount()).mnemonic);
    writeFilm(film, withGaps(keystone.accounts(), 120));
    const page = await (await launch('chromium', undefined, film)).openWallet('/welcome');
    await page.click('button', 'I already have a wallet');
    await page.click('button', /^Hardware wallet/);
    await page.click('radio', 'Keystone');
    await page.click('button', 'Start the camera');
    await page.waitForText("m/44'/118'/0'/0/1");
    await finishSetUp(page);

    const { address } = devnet.newAccount();
    const request = await askForSignature(page, address, 'direct');
    writeFilm(film, withGaps(keystone.sign(request.cbor).answer, 40));
    await page.click('button', 'Scan signature');
    await page.waitForText('Proven to have succeeded');
    await expect.poll(() => devnet.balances(address)).toEqual({ [devnet.denom]: 1_000_000n });
  },
);
