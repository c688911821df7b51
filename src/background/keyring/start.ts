import { AUTO_LOCK_ALARM } from './session.ts';
import { keyringStatus } from './status.ts';
import { lock } from './vault.ts';

/** Only Chrome ever reports a locked screen. */
export function startKeyring(): void {
  chrome.alarms.onAlarm.addListener(({ name }) => {
    // Any look at the vault drops a key that is past its deadline.
    if (name === AUTO_LOCK_ALARM) keyringStatus();
  });
  chrome.idle.onStateChanged.addListener(async (screen) => {
    if (screen !== 'locked') return;
    const status = await keyringStatus();
    if (status.state === 'unlocked' && status.autoLockMinutes > 0) await lock();
  });
}
