import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Progress } from '../devnet/build.ts';
import { temporaryFolder } from '../devnet/processes.ts';
import { walletChain } from '../devnet/wallet-chain.ts';
import { addLocalChain } from '../scripts/browsers/set-up-wallet.ts';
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
  stop(): Promise<void>;
}

export function createStage(progress: Progress): Stage {
  const scratch = temporaryFolder('bench');
  const stops: (() => unknown)[] = [scratch.remove];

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
      const { devnet, network, holders } = chain;
      const { page } = await browser.open(EMPTY_PAGE.file);
      const source = { kind: 'phrase', phrase: holders[USUAL_DENOMS].mnemonic } as const;
      await page.call('keyring.create', { password: 'a benchmark’s password', source });
      await addLocalChain(page, walletChain({ ...devnet, nodes: network.urls }), devnet);
      await page.close();
      return { ...chain, browser };
    }),
    async stop() {
      for (const stop of stops.splice(0).reverse()) await stop();
    },
  };
  return stage;
}
