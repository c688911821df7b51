import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { chosenBrowsers, findBrowser } from './browsers.ts';

const PATH = mkdtempSync(join(tmpdir(), 'sextant-path-'));
for (const name of ['chromium-browser', 'firefox', 'my-firefox']) writeFileSync(join(PATH, name), '', { mode: 0o755 });
afterAll(() => rmSync(PATH, { recursive: true }));

test('finds a browser on PATH, unless its setting names another', () => {
  expect(findBrowser('chromium', { PATH })).toBe(join(PATH, 'chromium-browser'));
  expect(findBrowser('firefox', { PATH })).toBe(join(PATH, 'firefox'));
  expect(findBrowser('firefox', { PATH, SEXTANT_FIREFOX: join(PATH, 'my-firefox') })).toBe(join(PATH, 'my-firefox'));
});

test('a setting that is wrong is named, and nothing else is used in its place', () => {
  expect(() => findBrowser('firefox', { PATH, SEXTANT_FIREFOX: join(PATH, 'gone') })).toThrow(
    /SEXTANT_FIREFOX is set to/,
  );
  expect(() => chosenBrowsers({ SEXTANT_BROWSER: 'safari' })).toThrow('SEXTANT_BROWSER must be chromium or firefox.');
  expect([chosenBrowsers({}), chosenBrowsers({ SEXTANT_BROWSER: 'firefox' })]).toEqual([
    ['chromium', 'firefox'],
    ['firefox'],
  ]);
});
