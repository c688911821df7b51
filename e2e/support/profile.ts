import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from './browser.ts';

/** A secret is looked for in runs, so that a part of it is found too. */
const RUN = 24;

/** Every way in which a text or a key is likely to be written. */
function spellings(secret: string | Uint8Array): Buffer[] {
  const bytes = Buffer.from(secret);
  const texts = typeof secret === 'string' ? [secret] : [bytes.toString('hex'), bytes.toString('base64'), bytes.join()];
  const runs = texts.flatMap((text) => text.match(new RegExp(`.{${RUN}}`, 'g')) ?? [text]);
  return [bytes.subarray(0, RUN), ...runs.flatMap((run) => [Buffer.from(run), Buffer.from(run, 'utf16le')])];
}

/** Every file of a closed browser's profile. */
export const profileFiles = (profile: string): Buffer[] =>
  readdirSync(profile, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name)));

/** All that the extension has in lasting storage, as it reads back: in the files, some of it is compressed. */
export async function storedData(page: Page): Promise<Buffer> {
  const text = await page.evaluate(async () => {
    const done = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const all: unknown[] = [{ ...localStorage }, { ...sessionStorage }, await chrome.storage.local.get(null)];
    for (const { name = '' } of await indexedDB.databases()) {
      const database = await done(indexedDB.open(name));
      for (const storeName of database.objectStoreNames) {
        const store = database.transaction(storeName).objectStore(storeName);
        all.push(await Promise.all([done(store.getAllKeys()), done(store.getAll())]));
      }
    }
    return JSON.stringify(all, (_, value) =>
      typeof value === 'bigint' || value instanceof Uint8Array ? `${value}` : value,
    );
  });
  return Buffer.from(text);
}

/** The names of the secrets of which some part is among the contents. */
export const foundIn = (contents: Buffer[], secrets: Record<string, string | Uint8Array>): string[] =>
  Object.entries(secrets)
    .filter(([, secret]) => spellings(secret).some((needle) => contents.some((content) => content.includes(needle))))
    .map(([name]) => name);
