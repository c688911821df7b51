import { AUTO_LOCK_ALARM } from './session.ts';
import { keyringStatus } from './status.ts';
import { lock } from './vault.ts';

export function startKeyring(): void {
  chrome.runtime.onInstalled.addListener(async ({ reason }) => {
    if (reason !== 'install' || (await keyringStatus()).state !== 'empty') return;
    await chrome.tabs.create({ url: chrome.runtime.getURL('wallet.html#/welcome') });
  });
  chrome.alarms.onAlarm.addListener(({ name }) => {
    // Any look at the vault drops a key that is past its deadline.
    if (name === AUTO_LOCK_ALARM) keyringStatus();
  });
  // Only Chrome ever reports a locked screen.
  chrome.idle.onStateChanged.addListener(async (screen) => {
    if (screen !== 'locked') return;
    const status = await keyringStatus();
    if (status.state === 'unlocked' && status.autoLockMinutes > 0) await lock();
  });
}
