import { mkdirSync, writeFileSync } from 'node:fs';
import { afterEach, expect } from 'vitest';
import type { Name } from '../../../scripts/browsers/page.ts';
import type { Page } from '../../support/browser.ts';
import { focusDrops, keyboardFaults } from './keyboard.ts';
import { layoutFaults } from './layout.ts';

const PICTURES = new URL('../../../.screenshots/', import.meta.url);
const SAVES_ALL = !!process.env.SEXTANT_PICTURES;

/** The narrowest and the widest side panel, and the popup. Nothing but colour differs between the schemes. */
const VIEWS: View[] = [
  { scheme: 'dark', width: 320, height: 800, fallback: true },
  { scheme: 'dark', width: 360, height: 600, audit: true },
  { scheme: 'light', width: 540, height: 800 },
  { scheme: 'light', width: 360, height: 600, audit: true },
];

interface View {
  scheme: 'light' | 'dark';
  width: number;
  height: number;
  audit?: boolean;
  /** It is laid out in the fallback font as well. */
  fallback?: boolean;
}

/** The widest fonts that systems fall back to, for a script that the shipped font lacks. */
const WIDE_FALLBACK = '"DejaVu Sans", Verdana, sans-serif';

const watched = new Set<Page>();

// Once a page has been inspected, every later step on it must keep the focus too.
afterEach(async () => {
  for (const page of watched) {
    if (await page.tab.isClosed()) watched.delete(page);
    // The page may be closing by itself, as an approval window does.
    else expect.soft(await page.evaluate(focusDrops).catch(() => [])).toEqual([]);
  }
});

/** Runs in the page. */
async function settle({ scheme, width }: View): Promise<void> {
  do await new Promise(requestAnimationFrame);
  while (!matchMedia(`(prefers-color-scheme: ${scheme})`).matches || innerWidth !== width);
  await document.fonts.ready;
  // Colours in mid-transition would give a wrong contrast.
  const ending = document.getAnimations().filter((each) => each.effect?.getComputedTiming().endTime !== Infinity);
  await Promise.allSettled(ending.map((each) => each.finished));
}

async function faultsInFallback(page: Page, picture: URL): Promise<string[]> {
  const setFont = (family: string): void => document.documentElement.style.setProperty('font-family', family);
  await page.evaluate(setFont, WIDE_FALLBACK);
  const faults = await page.evaluate(layoutFaults);
  if (SAVES_ALL || faults.length > 0) writeFileSync(picture, await page.tab.screenshot());
  await page.evaluate(setFont, '');
  return faults.map((fault) => `in the fallback font, ${fault}`);
}

/**
 * Checks a screen or sheet as it stands: its layout at each width and in the fallback font, axe in both schemes (in
 * Chromium), and the keyboard. A view with a fault, or with `SEXTANT_PICTURES` each one, is saved as
 * `.screenshots/<name>-<browser>-<scheme>-<width>.png`.
 */
export async function inspect(page: Page, name: string): Promise<void> {
  const { tab } = page;
  await tab.focus();
  watched.add(page);
  const faults = await page.evaluate(focusDrops);
  const { browser, ...size } = await page.evaluate(() => ({
    browser: navigator.userAgent.includes('Firefox') ? 'firefox' : 'chromium',
    width: innerWidth,
    height: innerHeight,
  }));
  const inTab: View[] = size.width > 540 ? [{ scheme: 'light', ...size, audit: true }] : [];
  mkdirSync(PICTURES, { recursive: true });

  let last: View | undefined;
  for (const view of [...VIEWS, ...inTab]) {
    const { scheme, width, height, audit, fallback } = view;
    if (scheme !== last?.scheme) await tab.useScheme(scheme);
    if (width !== last?.width) await tab.resize(width, height);
    last = view;
    await page.evaluate(settle, view);
    const found = [...(await page.evaluate(layoutFaults)), ...((audit && (await tab.audit?.())) || [])];
    if (SAVES_ALL || found.length > 0) {
      writeFileSync(new URL(`${name}-${browser}-${scheme}-${width}.png`, PICTURES), await tab.screenshot());
    }
    if (fallback) found.push(...(await faultsInFallback(page, new URL(`${name}-${browser}-fallback.png`, PICTURES))));
    faults.push(...found.map((fault) => `${scheme}, ${width} wide: ${fault}`));
  }
  const hasFont = await page.evaluate(() => [...document.fonts].some(({ status }) => status === 'loaded'));
  if (!hasFont) faults.push('the shipped font did not load');
  faults.push(...(await keyboardFaults(page)));
  expect.soft(faults, `The screen "${name}"`).toEqual([]);
}

/** Opens a sheet by keyboard and inspects it. Escape must then close it, and give the focus back to its button. */
export async function inspectSheet(page: Page, opener: Name, name: string): Promise<void> {
  await page.tab.focus();
  await page.onElement('button', opener, (button) => {
    button.focus();
    return true;
  });
  await page.press('Enter');
  await expect.poll(() => page.count('dialog')).toBe(1);
  await inspect(page, name);
  await page.press('Escape');
  await expect.poll(() => page.evaluate(() => document.querySelector('dialog') === null)).toBe(true);
  await page.onElement('button', opener, (button) => button === document.activeElement || undefined);
}
