import { createHash } from 'node:crypto';
import { cpSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BrowserName } from '../browser.ts';

export const KEPLR_ADDRESS = 'cosmos1keplr';

declare global {
  /** What the stand-in saw in this page: whether it loaded before Sextant, and the method of each request. */
  const standIn: { cameFirst: boolean; heard: string[] };
}

const HERE = fileURLToPath(new URL('.', import.meta.url));
const buildOf = (name: string): string => realpathSync(new URL(`../../../dist/${name}`, import.meta.url));
const everywhere = { matches: ['http://127.0.0.1/*'], run_at: 'document_start', all_frames: true };

function writeStandIn(folder: string, inPage: string[]): string {
  cpSync(HERE, folder, { recursive: true });
  writeFileSync(join(folder, 'wait.js'), 'window.standInWaits = true;');
  const manifest = {
    manifest_version: 3,
    name: 'Stand-in for Keplr',
    version: '1',
    browser_specific_settings: { gecko: { id: 'keplr@stand-in.invalid' } },
    content_scripts: [
      { ...everywhere, js: ['content.js'] },
      ...(inPage.length > 0 ? [{ ...everywhere, js: inPage, world: 'MAIN' }] : []),
    ],
  };
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  return folder;
}

/** A copy of Sextant whose manifest runs the stand-in's page script just before the provider. */
function writeSextantBehind(folder: string): string {
  cpSync(buildOf('firefox'), folder, { recursive: true });
  cpSync(join(HERE, 'page.js'), join(folder, 'page.js'));
  const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  manifest.content_scripts.find(({ world }) => world === 'MAIN').js.unshift('page.js');
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  return folder;
}

/** Chrome runs extensions' scripts in the order of their IDs, and an unpacked one's ID is a hash of its path. */
const rankOf = (path: string): string => createHash('sha256').update(path).digest('hex');

/** Writes an extension that treats a page as Keplr does, so that it comes before or after Sextant. */
export function writeKeplr(
  parent: string,
  browser: BrowserName,
  order: 'before' | 'after',
): { keplr: string; sextant?: string } {
  // Firefox keeps no order among extensions' scripts.
  if (browser === 'firefox') {
    const folder = join(parent, `firefox-${order}`);
    if (order === 'after') return { keplr: writeStandIn(folder, ['wait.js', 'page.js']) };
    return { keplr: writeStandIn(folder, []), sextant: writeSextantBehind(join(parent, 'sextant')) };
  }
  for (let count = 0; ; count++) {
    const folder = join(realpathSync(parent), `keplr-${count}`);
    const isFirst = rankOf(folder) < rankOf(buildOf('chrome'));
    if (isFirst === (order === 'before')) return { keplr: writeStandIn(folder, ['page.js']) };
  }
}
