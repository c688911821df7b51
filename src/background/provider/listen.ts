import browser from 'webextension-polyfill';
import { ignore } from '../../core/promises.ts';
import { ACCOUNT_NOTICE, PAGE_PORT } from '../../shared/page-wire.ts';
import { watchApprovals } from '../approvals/queue.ts';
import { onChange } from '../changes.ts';
import { servePort } from './port.ts';
import { answerPage } from './routes.ts';

/** Each relay then asks whether its site is connected. So nothing need be kept about which site is in which tab. */
async function noticeAccountChange(): Promise<void> {
  for (const { id } of await browser.tabs.query({ discarded: false })) {
    // Most tabs have no relay to hear it.
    if (id !== undefined) browser.tabs.sendMessage(id, ACCOUNT_NOTICE, { frameId: 0 }).catch(ignore);
  }
}

export function listenToPages(): void {
  browser.runtime.onConnect.addListener((port) => {
    if (port.name === PAGE_PORT) servePort(port, answerPage);
  });
  onChange('selected-account', noticeAccountChange);
  watchApprovals();
}
