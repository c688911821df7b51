import { setTimeout as sleep } from 'node:timers/promises';
import { walletChain } from '../devnet/wallet-chain.ts';
import type { Page } from '../scripts/browsers/page.ts';
import { until } from '../scripts/browsers/until.ts';
import type { RouteName } from '../src/background/api.ts';
import { type BenchChain, delegation, FEW_DENOMS } from './chain.ts';
import type { Chromium } from './chromium.ts';
import { inventChains } from './invented-chains.ts';
import { medians, ms, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';

const CHAINS = 20;
/** As many as it takes to agree on a root. */
const OPERATORS = 3;
const FIRST_READING_MS = 300_000;
const RUNS = 11;
const OF_EMPTY_PAGE = 2;
/** Chromium ends the extension's process a moment after its last page and worker, and starts a spare one. */
const SETTLING_MS = 400;

/** Notes the time from the start of navigation to the end of the first frame that holds `text` and no partial total. */
const watchFor = (text: string): string => `
  window.drawn = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('It was not drawn. The page says: ' + document.body.innerText)), 60000);
    const observer = new MutationObserver(() => {
      const said = document.body?.textContent ?? '';
      if (!said.includes(${JSON.stringify(text)}) || /Partial|So far/.test(said)) return;
      observer.disconnect();
      requestAnimationFrame(() => scheduler.postTask(() => resolve(performance.now()), { priority: 'user-blocking' }));
    });
    observer.observe(document, { childList: true, characterData: true, subtree: true });
  })`;

export async function timeOpening(browser: Chromium, file: string, text: string, after?: RouteName): Promise<number> {
  await sleep(SETTLING_MS);
  const { page } = await browser.open(file, watchFor(text));
  const time = (await page.tab.run('drawn')) as number;
  if (after) await page.call(after);
  await page.close();
  return time;
}

/** Each has tokens of its own, over the real chain's proofs of an account that holds and stakes. */
async function addChains(page: Page, { devnet, network, holders }: BenchChain): Promise<string[]> {
  const holder = holders[FEW_DENOMS];
  await devnet.submit(holder, [delegation(devnet, holder, devnet.validators[0]?.operatorAddress ?? '')]);
  await devnet.waitForBlocks(3);
  await page.call('keyring.add', { source: { kind: 'phrase', phrase: holder.mnemonic } });
  const denoms = Object.keys(await devnet.balances(holder.address));
  const invent = await inventChains(devnet.nodes[0] as string, (await devnet.height()) - 2n);
  const ids = Array.from({ length: CHAINS }, (_, at) => `popup-${at}`);
  for (const [at, id] of ids.entries()) {
    const nodes = await network.addNodes(OPERATORS, invent(id));
    const assets = denoms.map((denom, index) => ({ denom, symbol: `T${at}X${index}`, decimals: 6 }));
    await page.call('chains.add', { chain: walletChain({ ...devnet, nodes }, { id, name: `Chain ${at}`, assets }) });
  }
  return ids;
}

async function showsAll(page: Page): Promise<boolean> {
  const rows = await page.evaluate(() => document.querySelectorAll('[data-token]').length);
  return rows === CHAINS * FEW_DENOMS && !/Partial|So far/.test(await page.text());
}

export async function popupRows(stage: Stage): Promise<Row[]> {
  const { browser, ...chain } = await stage.wallet();
  const { chainId } = chain.devnet;
  const { page } = await browser.open(EMPTY_PAGE.file);
  await page.call('chains.switch', { chainId, enabled: false });
  const ids = await addChains(page, chain);
  await page.close();
  const home = (await browser.open('wallet.html?popup')).page;
  await until(
    () => showsAll(home),
    async () => `Not every token was read. Home says: ${await home.text()}`,
    FIRST_READING_MS,
  );
  await home.close();

  const { empty, popup } = await medians(RUNS, async () => {
    await browser.stopWorker();
    return {
      empty: await timeOpening(browser, EMPTY_PAGE.file, EMPTY_PAGE.word),
      // A worker that is still starting cannot be stopped.
      popup: await timeOpening(browser, 'wallet.html?popup', 'Staked', 'keyring.status'),
    };
  });

  const tidying = (await browser.open(EMPTY_PAGE.file)).page;
  for (const id of ids) await tidying.call('chains.remove', { chainId: id });
  await tidying.call('chains.switch', { chainId, enabled: true });
  await tidying.close();
  return [
    {
      work: `Opening Home until the last proven totals of ${CHAINS} chains and ${CHAINS * FEW_DENOMS} tokens are drawn, with the worker stopped`,
      baseline: `An empty extension page: ${ms(empty)}`,
      result: `${ms(popup)}, ${times(popup / empty)} its time`,
      target: `at most ${OF_EMPTY_PAGE}×`,
      holds: popup / empty <= OF_EMPTY_PAGE,
    },
  ];
}
