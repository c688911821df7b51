import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Progress } from '../devnet/build.ts';
import { temporaryFolder } from '../devnet/processes.ts';
import { walletChain } from '../devnet/wallet-chain.ts';
import { Browser } from '../scripts/browsers/browser.ts';
import type { Page } from '../scripts/browsers/page.ts';
import { addLocalChain } from '../scripts/browsers/set-up-wallet.ts';
import type { BrowserName } from '../scripts/browsers.ts';
import { writePackages } from '../scripts/package.ts';
import { once } from '../src/core/promises.ts';
import { type BenchChain, startChain, USUAL_DENOMS } from './chain.ts';
import { type Chromium, startChromium } from './chromium.ts';
import { buildGoBaseline } from './go.ts';

/** A page with one word and no script, which is put beside the built files. They stay as they ship. */
export const EMPTY_PAGE = { file: 'empty.html', word: 'Empty' };

/** What the rows share. Each part is started when a row first asks for it. */
export interface Stage {
  build(): Promise<{ folder: string; zip: string }>;
  /** The path of the program that times CometBFT. */
  go(): Promise<string>;
  chain(): Promise<BenchChain>;
  browser(): Promise<Chromium>;
  /** The browser, its wallet unlocked on the usual account and told of the chain behind the proxies. */
  wallet(): Promise<BenchChain & { browser: Chromium }>;
  /** Another wallet, under the tests' driver, which can click. It is open at Settings, and so reads nothing yet. */
  drivenWallet(name: BrowserName, nodes: string[], phrase?: string): Promise<{ page: Page; close(): Promise<void> }>;
  stop(): Promise<void>;
}

export function createStage(progress: Progress): Stage {
  const scratch = temporaryFolder('bench');
  const stops: (() => unknown)[] = [scratch.remove];

  async function setUp(page: Page, nodes: string[], given?: string): Promise<void> {
    const { devnet, holders } = await stage.chain();
    const source = { kind: 'phrase', phrase: given ?? holders[USUAL_DENOMS].mnemonic } as const;
    await page.call('keyring.create', { password: 'a benchmark’s password', source });
    await addLocalChain(page, walletChain({ ...devnet, nodes }), devnet);
  }

  const stage: Stage = {
    build: once(async () => {
      progress('Building the extension…');
      const packages = await writePackages(scratch.path);
      return { folder: join(scratch.path, 'chrome'), zip: packages.chrome };
    }),
    go: once(() => buildGoBaseline(scratch.path)),
    chain: once(async () => {
      const chain = await startChain(progress);
      stops.push(chain.stop);
      return chain;
    }),
    browser: once(async () => {
      const { folder } = await stage.build();
      writeFileSync(join(folder, EMPTY_PAGE.file), `<!doctype html><body>${EMPTY_PAGE.word}`);
      const browser = await startChromium(folder, scratch.path);
      stops.push(browser.close);
      return browser;
    }),
    wallet: once(async () => {
      const [browser, chain] = await Promise.all([stage.browser(), stage.chain()]);
      const { page } = await browser.open(EMPTY_PAGE.file);
      await setUp(page, chain.network.urls);
      await page.close();
      return { ...chain, browser };
    }),
    async drivenWallet(name, nodes, phrase) {
      await stage.build();
      const profile = temporaryFolder('bench-profile');
      const extension = join(scratch.path, name === 'chromium' ? 'chrome' : 'firefox');
      const browser = await Browser.launch(name, { folder: profile.path, extension });
      const close = once(() => browser.close().finally(profile.remove));
      stops.push(close);
      // A first install opens a tab, which would be a second Home.
      const welcome = await browser.waitForPage(/#\/welcome/);
      const page = await browser.openWallet('/settings');
      await welcome.close();
      await setUp(page, nodes, phrase);
      await page.go('/settings');
      return { page, close };
    },
    async stop() {
      for (const stop of stops.splice(0).reverse()) await stop();
    },
  };
  return stage;
}
