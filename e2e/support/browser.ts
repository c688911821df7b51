import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { Browser } from '../../scripts/browsers/browser.ts';
import type { Page } from '../../scripts/browsers/page.ts';
import { type BrowserName, chosenBrowsers } from '../../scripts/browsers.ts';

export type { Browser, BrowserName, Page };

const SCREENSHOTS = new URL('../../.screenshots/', import.meta.url);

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

async function inEachScheme(page: Page, visit: (scheme: string) => Promise<void>): Promise<void> {
  await page.tab.focus();
  for (const scheme of ['dark', 'light'] as const) {
    await page.tab.useScheme(scheme);
    await page.evaluate(async (wanted) => {
      const frame = () => new Promise(requestAnimationFrame);
      do await frame();
      while (!matchMedia(`(prefers-color-scheme: ${wanted})`).matches);
      // Colours in mid-transition would give a wrong contrast.
      const transitions = document
        .getAnimations()
        .filter((each) => each.effect?.getComputedTiming().endTime !== Infinity);
      await Promise.allSettled(transitions.map((each) => each.finished));
    }, scheme);
    await visit(scheme);
  }
}

/** Writes `.screenshots/<name>-light.png` and `-dark.png`, with `-firefox` after the name in Firefox. */
export async function screenshot(page: Page, name: string): Promise<void> {
  const suffix = await page.evaluate(() => (navigator.userAgent.includes('Firefox') ? '-firefox' : ''));
  mkdirSync(SCREENSHOTS, { recursive: true });
  await inEachScheme(page, async (scheme) => {
    writeFileSync(new URL(`${name}${suffix}-${scheme}.png`, SCREENSHOTS), await page.tab.screenshot());
  });
}

/** What axe finds wrong with the page, light and dark. Chromium only. */
export async function violations(page: Page): Promise<string[]> {
  const { audit } = page.tab;
  if (!audit) throw new Error('axe runs in Chromium only.');
  const found: string[] = [];
  await inEachScheme(page, async (scheme) => {
    found.push(...(await audit()).map((line) => `${scheme}: ${line}`));
  });
  return found;
}
