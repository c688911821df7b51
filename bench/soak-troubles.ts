import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CDPSession } from 'puppeteer-core';
import type { Page } from '../scripts/browsers/page.ts';
import { until } from '../scripts/browsers/until.ts';
import type { Relay } from './soak-relay.ts';

/** Free space between faults: far more than the rounds between two of them write. */
const ROOM_BYTES = 32 * 1024 * 1024;

export type TroubleName = 'full storage' | 'dropped network' | 'stopped worker';

interface Trouble {
  begin(): Promise<void>;
  end(): Promise<void>;
}

/** Chromium holds no quota against `unlimitedStorage`, so the copy goes without it. Its scripts stay as they ship. */
export function copyWithQuota(built: string, copy: string): void {
  cpSync(built, copy, { recursive: true });
  const file = join(copy, 'manifest.json');
  const manifest: { permissions: string[] } = JSON.parse(readFileSync(file, 'utf8'));
  const permissions = manifest.permissions.filter((name) => name !== 'unlimitedStorage');
  writeFileSync(file, JSON.stringify({ ...manifest, permissions }));
}

/** Runs in the page: whether a database beside the wallet's is refused this many bytes. It keeps none of them. */
async function isRefused(size: number): Promise<boolean> {
  const opening = indexedDB.open('ballast');
  opening.onupgradeneeded = () => opening.result.createObjectStore('bytes');
  await new Promise((resolve) => Object.assign(opening, { onsuccess: resolve, onerror: resolve }));
  if (opening.error) return opening.error.name === 'QuotaExceededError';
  // One blob, named many times, is quick to offer.
  const bytes = new Blob(Array(Math.ceil(size / 2 ** 16)).fill(new Blob([new Uint8Array(2 ** 16)])));
  const write = opening.result.transaction('bytes', 'readwrite');
  write.objectStore('bytes').put(bytes, 0);
  write.objectStore('bytes').delete(0);
  await new Promise((resolve) => Object.assign(write, { oncomplete: resolve, onabort: resolve }));
  opening.result.close();
  return write.error?.name === 'QuotaExceededError';
}

async function fullStorage(page: Page, session: CDPSession): Promise<Trouble> {
  const origin = await page.evaluate(() => location.origin);
  async function makeRoom(): Promise<void> {
    const { usage } = await session.send('Storage.getUsageAndQuota', { origin });
    await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: usage + ROOM_BYTES });
  }
  await makeRoom();
  await page.evaluate(isRefused, 1);
  return {
    async begin() {
      await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
      // IndexedDB remembers its free space for 30 seconds, unless a write needs more than that space.
      await until(
        () => page.evaluate(isRefused, ROOM_BYTES + 1),
        () => 'The quota was not enforced.',
      );
    },
    end: makeRoom,
  };
}

async function stoppedWorker(session: CDPSession): Promise<Trouble> {
  let stops = 0;
  session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
    if (versions.some(({ runningStatus }) => runningStatus === 'stopped')) stops++;
  });
  await session.send('ServiceWorker.enable');
  return {
    async begin() {
      const before = stops;
      await session.send('ServiceWorker.stopAllWorkers');
      await until(
        () => stops > before,
        () => 'The worker did not stop.',
      );
    },
    // The next message starts it.
    end: async () => {},
  };
}

/** `page` is one of the extension's, and `session` its own. */
export async function troublesOf(page: Page, session: CDPSession, relay: Relay): Promise<Record<TroubleName, Trouble>> {
  return {
    'full storage': await fullStorage(page, session),
    'dropped network': { begin: async () => relay.setDown(true), end: async () => relay.setDown(false) },
    'stopped worker': await stoppedWorker(session),
  };
}
