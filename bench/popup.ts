import { setTimeout as sleep } from 'node:timers/promises';
import type { RouteName } from '../src/background/api.ts';
import { displayAmount } from '../src/core/chains/index.ts';
import { HOLDING, USUAL_DENOMS } from './chain.ts';
import type { Chromium } from './chromium.ts';
import { medians, ms, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';
import { refresh } from './views.ts';

const RUNS = 11;
const OF_EMPTY_PAGE = 2;
/** Chromium ends the extension's process a moment after its last page and worker, and starts a spare one. */
const SETTLING_MS = 400;

/** Notes the time from the start of navigation to the end of the first frame that holds `text`. */
const watchFor = (text: string): string => `
  window.drawn = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('It was not drawn. The page says: ' + document.body.innerText)), 60000);
    const observer = new MutationObserver(() => {
      if (!document.body?.textContent.includes(${JSON.stringify(text)})) return;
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

export async function popupRows(stage: Stage): Promise<Row[]> {
  const { browser, devnet, holders } = await stage.wallet();
  const { page } = await browser.open(EMPTY_PAGE.file);
  await refresh(page, 'balances.view', { chainId: devnet.chainId, address: holders[USUAL_DENOMS].address });
  await page.close();
  const balance = displayAmount(HOLDING, devnet.tokens[0].decimals);

  const { empty, popup } = await medians(RUNS, async () => {
    await browser.stopWorker();
    return {
      empty: await timeOpening(browser, EMPTY_PAGE.file, EMPTY_PAGE.word),
      // A worker that is still starting cannot be stopped.
      popup: await timeOpening(browser, 'wallet.html?popup', balance, 'keyring.status'),
    };
  });
  return [
    {
      work: 'Opening the popup until the last proven balance is drawn, with the worker stopped',
      baseline: `An empty extension page: ${ms(empty)}`,
      result: `${ms(popup)}, ${times(popup / empty)} its time`,
      target: `at most ${OF_EMPTY_PAGE}×`,
      holds: popup / empty <= OF_EMPTY_PAGE,
    },
  ];
}
