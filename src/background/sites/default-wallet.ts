// Whether Sextant answers in Keplr's place where both are installed.
import * as v from 'valibot';
import browser from 'webextension-polyfill';
import { ignore, keyedMutex } from '../../core/promises.ts';
import { onChange } from '../changes.ts';
import { storedRecord } from '../storage.ts';

const SCRIPT_ID = 'chosen';
const TABS_ASKED = 5;
/** A frozen tab never answers. */
const TAB_WAIT_MS = 1000;

const choice = storedRecord({
  name: 'default-wallet',
  area: 'disk',
  version: 1,
  /** `null` until the user has chosen, which acts as `keplr`. */
  schema: v.object({ wallet: v.nullable(v.picklist(['sextant', 'keplr'])) }),
  initial: () => ({ wallet: null }),
  goesWithWallet: true,
  backup: false,
  repair: { title: 'Default wallet', loss: 'Choose again whether Sextant answers in Keplr’s place.', readable: true },
});

export const defaultWallet = async (): Promise<'sextant' | 'keplr' | null> => (await choice.get()).wallet;

const providerPages = (): string[] => browser.runtime.getManifest().content_scripts?.[0]?.matches ?? [];

const exclusively = keyedMutex();

function registerAsChosen(): Promise<void> {
  return exclusively(SCRIPT_ID, async () => {
    const ids = [SCRIPT_ID];
    const isWanted = (await defaultWallet()) === 'sextant';
    const isThere = (await browser.scripting.getRegisteredContentScripts({ ids })).length > 0;
    if (isThere && !isWanted) await browser.scripting.unregisterContentScripts({ ids });
    if (isThere || !isWanted) return;
    await browser.scripting.registerContentScripts([
      { id: SCRIPT_ID, js: ['chosen.js'], matches: providerPages(), runAt: 'document_start', world: 'MAIN' },
    ]);
  });
}

/** It holds for every page that is loaded after this has returned. */
export async function chooseDefaultWallet(wallet: 'sextant' | 'keplr'): Promise<void> {
  await choice.update(() => ({ wallet }));
  await registerAsChosen();
}

/** Runs in a page, so it may use nothing around it. */
const keplrIsAnother = (): boolean => !!Reflect.get(globalThis, 'keplr') && !Reflect.get(globalThis, 'keplr').isSextant;

async function opensKeplr(tabId: number): Promise<boolean> {
  const asked = browser.scripting
    .executeScript({ target: { tabId }, world: 'MAIN', injectImmediately: true, func: keplrIsAnother })
    .then(([frame]) => frame?.result === true, ignore);
  return (await Promise.race([asked, new Promise((giveUp) => setTimeout(giveUp, TAB_WAIT_MS))])) === true;
}

/** Only a web page can see another extension. The last tabs used are asked when it matters, so that none need report. */
export async function sitesOpenKeplr(): Promise<boolean> {
  if ((await defaultWallet()) === 'sextant') return false;
  const tabs = await browser.tabs.query({ url: providerPages(), discarded: false });
  const recent = tabs.sort((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0)).slice(0, TABS_ASKED);
  return (await Promise.all(recent.map(({ id }) => id !== undefined && opensKeplr(id)))).includes(true);
}

/** Call it as the background starts. An update drops the registration, and erasing the wallet ends the choice. */
export function keepDefaultWallet(): void {
  const restore = (): void => void registerAsChosen().catch(ignore);
  browser.runtime.onInstalled.addListener(restore);
  browser.runtime.onStartup.addListener(restore);
  onChange('default-wallet', restore);
}
