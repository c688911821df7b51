import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../devnet/processes.ts';
import { ensureBrowser, preferredBrowser } from '../../scripts/browsers.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TIMEOUT = 400_000;

/** A checkout of its own, since `npm start` rewrites dist/ while other tests' browsers read it. */
function checkout(...shared: string[]): string {
  const { path, remove } = temporaryFolder('checkout');
  onTestFinished(remove);
  for (const name of readdirSync(ROOT).filter((each) => !/^(\.|node_modules$|dist$)/.test(each))) {
    cpSync(join(ROOT, name), join(path, name), { recursive: true });
  }
  for (const name of ['node_modules', ...shared]) symlinkSync(join(ROOT, name), join(path, name));
  return path;
}

/** Rejects unless it exits 0. */
async function npmStart(cwd: string, env: NodeJS.ProcessEnv = {}): Promise<string> {
  const name = preferredBrowser();
  const browser = { SEXTANT_BROWSER: name, [`SEXTANT_${name.toUpperCase()}`]: ensureBrowser(name) };
  const headless = { ...process.env, ...browser, DISPLAY: '', WAYLAND_DISPLAY: '', CI: '1', ...env };
  return (await promisify(execFile)('npm', ['start'], { cwd, env: headless, timeout: TIMEOUT })).stdout;
}

/** A folder with every program on PATH but Go. */
function pathWithoutGo(folder: string): string {
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  const linked = new Set(['go']);
  for (const from of (process.env.PATH ?? '').split(delimiter).filter((each) => existsSync(each))) {
    for (const program of readdirSync(from).filter((each) => !linked.has(each))) {
      symlinkSync(join(from, program), join(bin, program));
      linked.add(program);
    }
  }
  return bin;
}

test('with no display, npm start sends from the popup and from the demo dApp, and proves both', {
  timeout: TIMEOUT,
}, async () => {
  const folder = checkout('.cache');
  const output = await npmStart(folder);
  const hashes = [...output.matchAll(/([0-9A-F]{64})\n +proven succeeded in block \d+/g)].map(([, hash]) => hash);
  expect(new Set(hashes).size).toBe(2);

  // The build that it used is the one that ships, and knows nothing of the local chain.
  const [, funded = ''] = /funded account (\w+)/.exec(output) ?? [];
  const files = readdirSync(join(folder, 'dist'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(js|json|html)$/.test(name),
  );
  expect(files).toContain(join('chrome', 'background.js'));
  for (const name of files) {
    const text = readFileSync(join(folder, 'dist', name), 'utf8');
    expect(
      [funded, 'sextant-1', 'meridian-1', 'usxt'].filter((word) => text.includes(word)),
      name,
    ).toEqual([]);
  }
});

test('without Go, npm start still builds and opens the wallet, and says why there is no chain', {
  timeout: TIMEOUT,
}, async () => {
  const folder = checkout();
  const output = await npmStart(folder, { PATH: pathWithoutGo(folder) });
  expect(output).toContain('There is no local chain, and so no demo dApp. Go was not found');
  expect(output).toContain('The wallet opened at its welcome screen');
  expect(existsSync(join(folder, 'dist/firefox/manifest.json'))).toBe(true);
});
