import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { demoSettings } from '../../demo/settings.ts';
import type { Account } from '../../devnet/facts.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { builtInChains } from '../../src/core/chains/built-in.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Browser, launch, type Page } from '../support/browser.ts';
import { attempt, begin, byProxy, consent, windowSaying } from '../support/dapp.ts';
import { serveLibrary } from '../support/dapps/serve.ts';
import { devnet } from '../support/devnet.ts';
import { KEPLR_ADDRESS, writeKeplr } from '../support/keplr/index.ts';
import { PASSWORD } from '../support/wallet.ts';

const CHOICE = 'Use Sextant when a site asks for Keplr';
const WHY = 'Sites open Keplr, not Sextant';

const sites = { CosmJS: serveLibrary('cosmjs'), 'cosmos-kit': serveLibrary('cosmos-kit') };
const LIBRARIES = ['CosmJS', 'cosmos-kit'] as const;
const folder = temporaryFolder('keplr');
afterAll(async () => {
  for (const site of Object.values(sites)) await (await site).close();
  folder.remove();
});

const CASES = BROWSERS.flatMap((name) => (['before', 'after'] as const).map((order) => ({ name, order })));

describe.each(CASES)('$name, with Keplr loaded $order Sextant', ({ name, order }) => {
  const isFirstCase = name === BROWSERS[0] && order === 'before';
  let browser: Browser;
  let wallet: Page;
  let account: Account;
  const pages = {} as Record<(typeof LIBRARIES)[number], Page>;

  beforeAll(async () => {
    const { keplr, sextant } = writeKeplr(folder.path, name, order);
    [browser, account] = await Promise.all([
      launch(name, sextant, undefined, { [order]: keplr }),
      devnet.fundedAccount(),
    ]);
    wallet = await browser.openWallet('/');
    await wallet.call('keyring.create', { password: PASSWORD, source: { kind: 'phrase', phrase: account.mnemonic } });
    await wallet.call('chains.add', { chain: walletChain(devnet) });
  });

  async function open(library: keyof typeof pages): Promise<Page> {
    // cosmos-kit would connect again by itself.
    await pages[library]?.evaluate(() => localStorage.clear());
    await pages[library]?.close();
    pages[library] = await browser.open((await sites[library]).url);
    await pages[library].waitForText('Ready');
    return pages[library];
  }
  const addressIn = (page: Page) => page.evaluate(() => dapp.address());
  const keplrHeard = (page: Page) => page.evaluate(() => [...new Set(standIn.heard)]);

  async function expectKeplr(library: keyof typeof pages): Promise<void> {
    const page = await open(library);
    expect((await attempt(page, () => dapp.connect())).error).toBeUndefined();
    expect(await addressIn(page)).toBe(KEPLR_ADDRESS);
    // This call reaches the background after any that the page made before.
    await page.evaluate(() => sextant.disable('unused-1'));
    expect(await wallet.call('approvals.next')).toBeNull();
  }

  test('until the user chooses, only Keplr answers, and the wallet says why', async () => {
    expect(await wallet.call('sites.openKeplr')).toBe(false);
    for (const library of LIBRARIES) await expectKeplr(library);
    expect(await pages.CosmJS.evaluate(() => standIn.cameFirst)).toBe(order === 'before');
    await wallet.reload();
    await wallet.waitForText(WHY);
    if (isFirstCase) await inspect(wallet, 'home-keplr');
    if (order === 'after') return;
    await wallet.click('button', 'Keep Keplr');
    await expect.poll(() => wallet.text()).not.toContain(WHY);
    await wallet.go('/default-wallet');
    await wallet.waitForText(WHY);
    if (isFirstCase) await inspect(wallet, 'default-wallet');
  });

  test('once Sextant is chosen, only Sextant answers, on both entrances', async () => {
    if (order === 'before') await wallet.click('switch', CHOICE);
    else {
      await wallet.go('/welcome/chains');
      await wallet.click('checkbox', CHOICE);
      if (name === BROWSERS[0]) await inspect(wallet, 'welcome-default-wallet');
    }
    await expect.poll(() => wallet.call('sites.default')).toBe('sextant');

    const recipient = devnet.newAccount().address;
    for (const library of LIBRARIES) {
      const page = await open(library);
      expect(await page.evaluate(() => standIn.cameFirst)).toBe(order === 'before');
      const connected = await begin(page, () => dapp.connect());
      await consent(wallet);
      expect((await connected()).error).toBeUndefined();
      expect(await addressIn(page)).toBe(account.address);
      const sent = await begin(page, (to) => dapp.send('direct', to, '1'), recipient);
      await consent(wallet);
      expect((await sent()).error).toBeUndefined();
      // cosmos-kit's client asks for the state of an Ethereum provider, which is left to Keplr.
      expect(await keplrHeard(page)).toEqual(library === 'CosmJS' ? [] : ['ethereum']);
    }
    expect(await devnet.balances(recipient)).toEqual({ [devnet.denom]: 2n });

    const other = devnet.newAccount();
    await wallet.call('keyring.add', { source: { kind: 'phrase', phrase: other.mnemonic } });
    for (const library of LIBRARIES) await expect.poll(() => addressIn(pages[library])).toBe(other.address);
  });

  test('a page’s other messages are as they were, with their source and their ports', async () => {
    const heard = await pages.CosmJS.evaluate(async () => {
      const frame = document.body.appendChild(document.createElement('iframe')).contentWindow as typeof window;
      const post = (send: () => void) =>
        new Promise((resolve) => {
          const hear = ({ data, source, ports }: MessageEvent) =>
            resolve([data, source === frame ? 'frame' : source === window && 'page', ports.length]);
          addEventListener('message', hear, { once: true });
          send();
        });
      return [
        await post(() => frame.eval('parent.postMessage("text", "*")')),
        await post(() => frame.eval('parent.postMessage({ type: "x" }, "*", [new MessageChannel().port1])')),
        await post(() => window.postMessage(null)),
      ];
    });
    expect(heard).toEqual([
      ['text', 'frame', 0],
      [{ type: 'x' }, 'frame', 1],
      [null, 'page', 0],
    ]);
    expect(await byProxy(pages.CosmJS, 'signPsbt', [])).toEqual({ error: 'Invalid method: signPsbt' });
    await byProxy(pages.CosmJS, 'bitcoin', []);
    expect(await keplrHeard(pages.CosmJS)).toEqual(['bitcoin']);
  });

  if (isFirstCase) {
    test('a site that asks for 26 chains gets their addresses, and no chain is contacted unless the user agrees', async () => {
      const ids = builtInChains()
        .slice(0, 26)
        .map(({ id }) => id);
      const keys = await begin(
        pages.CosmJS,
        async (all) => (await sextant.getKeysSettled(all)).map(({ status }) => status),
        ids,
      );
      const connect = await windowSaying(browser, /On these 26 chains Chains that are off stay off/i);
      await inspect(connect, 'approval-connect-many');
      await connect.click('button', 'Connect');
      expect((await keys()).value).toEqual(ids.map(() => 'fulfilled'));

      const sent = await begin(pages.CosmJS, (id) => sextant.sendTx(id, Uint8Array.of(1), 'sync' as never), ids[1]);
      const switchOn = await windowSaying(browser, /Osmosis.*will see your address/);
      await inspect(switchOn, 'approval-switch-on');
      await wallet.call('keyring.lock');
      await switchOn.waitForText('Sextant is locked');
      await inspect(switchOn, 'approval-locked');
      await switchOn.click('button', 'Reject');
      expect(await sent()).toEqual({ error: 'Request rejected' });
      await wallet.call('keyring.unlock', { password: PASSWORD });
      expect(await wallet.call('chains.enabled')).toMatchObject([{ id: devnet.chainId }]);
      expect((await browser.backgroundRequests()).filter((url) => !url.startsWith('http://127.0.0.1:'))).toEqual([]);
    });

    test('a suggested chain with a known one’s name is told apart from it', async () => {
      const info = { ...demoSettings(devnet).chain, chainId: 'grand-1', chainName: 'Noble' };
      const added = await begin(pages.CosmJS, (chain) => sextant.experimentalSuggestChain(chain), info);
      const window = await windowSaying(browser, /This is not Noble \(noble-1\).*Name Noble \(from a site\)/);
      await inspect(window, 'approval-namesake');
      await window.click('button', 'Reject');
      expect(await added()).toEqual({ error: 'Request rejected' });
    });
  }

  if (order === 'before') {
    test('switching it off gives the sites back to Keplr', async () => {
      await wallet.click('switch', CHOICE);
      await wallet.waitForText(WHY);
      await expectKeplr('CosmJS');
    });
  } else {
    const registered = () => wallet.evaluate(async () => (await chrome.scripting.getRegisteredContentScripts()).length);

    test('the choice outlasts the browser, and ends with the wallet', async () => {
      await browser.restart();
      for (const library of LIBRARIES) delete pages[library];
      wallet = await browser.openWallet('/');
      await expect.poll(registered).toBe(1);
      expect(await (await open('CosmJS')).evaluate(() => Reflect.get(window, 'keplr') === sextant)).toBe(true);

      await wallet.call('keyring.erase');
      await expect.poll(registered).toBe(0);
      await expectKeplr('CosmJS');
    });
  }

  afterAll(() => browser.close());
});
