import browser from 'webextension-polyfill';
import { ignore } from '../../core/promises.ts';
import { everyMinutes, stayAwake } from '../awake.ts';
import { flushTrust, RETRY_ALARM } from '../trust/store.ts';
import { agreedClientFor } from './connections.ts';
import { enabledChains } from './index.ts';
import { priceChainIds } from './price-chains.ts';

const KEEP_ALIVE_MINUTES = 4 * 60;

/** Asks for headers only, so the nodes learn no address. It never makes a root, which is for the user to set off. */
async function keepAlive(chainId: string): Promise<void> {
  const { light, pool, trustNode } = await agreedClientFor(chainId);
  if (trustNode || (await light.status()).state !== 'active') return;
  await pool.run(async (node) => (await light.latest(node)).verified);
}

/** A chain that fails is tried again next time, and shows its trouble when the wallet is opened. */
async function keepAllAlive(): Promise<void> {
  const ids = [...(await enabledChains()).map(({ id }) => id), ...(await priceChainIds())];
  await Promise.allSettled([...new Set(ids)].map(keepAlive));
}

export function startTrust(): void {
  everyMinutes('keep-trust', KEEP_ALIVE_MINUTES, keepAllAlive);
  // An alarm's period may start afresh with the browser, which some people never leave open for that long.
  browser.runtime.onStartup.addListener(() => stayAwake(keepAllAlive()));
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name.startsWith(RETRY_ALARM)) flushTrust(name.slice(RETRY_ALARM.length)).catch(ignore);
  });
}
