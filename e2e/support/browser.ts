import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { Browser } from '../../scripts/browsers/browser.ts';
import type { Page } from '../../scripts/browsers/page.ts';
import { type BrowserName, chosenBrowsers } from '../../scripts/browsers.ts';

export type { Browser, BrowserName, Page };

/** For `describe.each`. Set `SEXTANT_BROWSER` to run only one. */
export const BROWSERS = chosenBrowsers();

const launched: { browser: Browser; folder: string }[] = [];

afterAll(async () => {
  for (const { browser, folder } of launched.splice(0)) {
    await browser.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
});

/** A browser on a new profile, with the built wallet. It is closed when the test file ends, if not before. */
export async function launch(name: BrowserName, extension?: string): Promise<Browser> {
  const folder = mkdtempSync(join(tmpdir(), `sextant-${name}-`));
  const browser = await Browser.launch(name, { folder, extension });
  launched.push({ browser, folder });
  return browser;
}
