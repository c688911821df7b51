import browser from 'webextension-polyfill';
import { AUTO_LOCK_ALARM } from './session.ts';
import { keyringStatus } from './status.ts';
import { lock } from './vault.ts';

export function startKeyring(): void {
  browser.runtime.onInstalled.addListener(async ({ reason }) => {
    if (reason !== 'install' || (await keyringStatus()).state !== 'empty') return;
    await browser.tabs.create({ url: browser.runtime.getURL('wallet.html#/welcome') });
  });
  browser.alarms.onAlarm.addListener(({ name }) => {
    // Any look at the vault drops a key that is past its deadline.
    if (name === AUTO_LOCK_ALARM) keyringStatus();
  });
  // Only Chrome ever reports a locked screen.
  browser.idle.onStateChanged.addListener(async (screen) => {
    if (screen !== 'locked') return;
    const status = await keyringStatus();
    if (status.state === 'unlocked' && status.autoLockMinutes > 0) await lock();
  });
}
