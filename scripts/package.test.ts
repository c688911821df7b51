import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writePackages } from './package.ts';

const folder = mkdtempSync(join(tmpdir(), 'sextant-package-'));
let packages: Awaited<ReturnType<typeof writePackages>>;

beforeAll(async () => {
  packages = await writePackages(join(folder, 'first'));
}, 180_000);
afterAll(() => rmSync(folder, { recursive: true }));

test('a second build gives the same bytes', { timeout: 180_000 }, async () => {
  const again = await writePackages(join(folder, 'second'));
  for (const [kind, path] of Object.entries(packages))
    expect(readFileSync(again[kind]).equals(readFileSync(path)), kind).toBe(true);
});

describe.each(['chrome', 'firefox'])('the %s archive', (browser) => {
  const files = () => unzipSync(readFileSync(packages[browser]));
  const allText = () =>
    Object.entries(files())
      .filter(([name]) => /\.(js|html|css|json)$/.test(name))
      .map(([, bytes]) => strFromU8(bytes))
      .join('\n');

  test('is at most 650 kB, and puts at most 12 kB of script in a web page', () => {
    expect(readFileSync(packages[browser]).length).toBeLessThanOrEqual(650_000);
    const all = files();
    const scripts = JSON.parse(strFromU8(all['manifest.json'])).content_scripts.flatMap(({ js }) => js);
    // It is registered while Sextant is the default wallet.
    scripts.push('chosen.js');
    expect(scripts.reduce((sum, name) => sum + all[name].length, 0)).toBeLessThanOrEqual(12_000);
  });

  test('holds the one font that its styles name, with its licence', () => {
    const all = files();
    const named = [...allText().matchAll(/url\(\/([^)]+\.woff2)\)/g)].map(([, name]) => name);
    expect(named).toHaveLength(1);
    expect(all[named[0]].length).toBeLessThanOrEqual(50_000);
    expect(strFromU8(all['licenses/Inter.txt'])).toContain('SIL OPEN FONT LICENSE');
  });

  test('imports only its own scripts, each by a literal name', () => {
    const own = Object.keys(files()).map((name) => `\`${name.replace('assets', '.')}\``);
    const imported = [...allText().matchAll(/\bimport\(([^)]*)/g)].map(([, name]) => name);
    expect(imported.length).toBeGreaterThan(0);
    expect(imported.filter((name) => !own.includes(name))).toEqual([]);
  });

  test("leaves the other screens out of Home's scripts", () => {
    const all = files();
    const [, script] = /<script[^>]* src="\/([^"]+)"/.exec(strFromU8(all['wallet.html']));
    const loaded = new Set([script]);
    for (const name of loaded) {
      for (const [, imported] of strFromU8(all[name]).matchAll(/(?:from|import)"\.\/([^"]+)"/g)) {
        loaded.add(`assets/${imported}`);
      }
    }
    expect([...loaded].reduce((sum, name) => sum + all[name].length, 0)).toBeLessThanOrEqual(160_000);
  });

  test.each([
    ['code made from text', /\beval\(|\bFunction\(/],
    ['remote code or images', /\bimportScripts\(|(src|href)=["']https?:|url\(["']?https?:/],
    ["the local chain's settings", /sextant-1|usxt|SEXTANT_[A-Z]/],
    ['a way in for pages', /web_accessible_resources|externally_connectable/],
    ['protobufjs', /protobufjs|illegal buffer/],
    ['logging', /\bconsole\.(log|debug|info)\(/],
  ])('holds no %s', (_what, pattern) => {
    expect(pattern.exec(allText())?.[0]).toBeUndefined();
  });
});

test("Mozilla's linter finds no error", { timeout: 180_000 }, () => {
  const linter = 'node_modules/addons-linter/bin/addons-linter';
  const { stdout } = spawnSync(process.execPath, [linter, '--output=json', packages.firefox], { encoding: 'utf8' });
  expect(JSON.parse(stdout).errors).toEqual([]);
});
