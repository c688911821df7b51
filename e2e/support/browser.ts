import { afterAll } from 'vitest';
import { temporaryFolder } from '../../devnet/processes.ts';
import { Browser, type LaunchOptions } from '../../scripts/browsers/browser.ts';
import type { Page } from '../../scripts/browsers/page.ts';
import { type BrowserName, chosenBrowsers } from '../../scripts/browsers.ts';

export type { Browser, BrowserName, Page };

/** For `describe.each`. Set `SEXTANT_BROWSER` to run only one. */
export const BROWSERS = chosenBrowsers();

const launched: { browser: Browser; remove(): void }[] = [];

afterAll(async () => {
  for (const { browser, remove } of launched.splice(0)) {
    await browser.close();
    remove();
  }
});

/** A browser on a new profile, with the built wallet. It is closed when the test file ends, if not before. */
export async function launch(
  name: BrowserName,
  extension?: string,
  camera?: string,
  others?: LaunchOptions['others'],
): Promise<Browser> {
  const { path: folder, remove } = temporaryFolder(name);
  const browser = await Browser.launch(name, { folder, extension, camera, others });
  launched.push({ browser, remove });
  return browser;
}
