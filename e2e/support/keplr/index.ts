import { createHash } from 'node:crypto';
import { cpSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const KEPLR_ADDRESS = 'cosmos1keplr';

declare global {
  /** What the stand-in saw in this page: whether it loaded before Sextant, and the method of each request. */
  const standIn: { cameFirst: boolean; heard: string[] };
}

const everywhere = { matches: ['http://127.0.0.1/*'], run_at: 'document_start', all_frames: true };
const MANIFEST = {
  manifest_version: 3,
  name: 'Stand-in for Keplr',
  version: '1',
  browser_specific_settings: { gecko: { id: 'keplr@stand-in.invalid' } },
  content_scripts: [
    { ...everywhere, js: ['content.js'] },
    { ...everywhere, js: ['page.js'], world: 'MAIN' },
  ],
};

/** Chrome runs extensions' scripts in the order of their IDs, and an unpacked one's ID is a hash of its path. */
const rankOf = (path: string): string => createHash('sha256').update(path).digest('hex');

/** Writes an extension that treats a page as Keplr does, at a path that puts it before or after Sextant. */
export function writeKeplr(parent: string, order: 'before' | 'after'): string {
  const sextant = rankOf(realpathSync(new URL('../../../dist/chrome', import.meta.url)));
  for (let count = 0; ; count++) {
    const folder = join(realpathSync(parent), `keplr-${count}`);
    if (rankOf(folder) < sextant !== (order === 'before')) continue;
    cpSync(fileURLToPath(new URL('.', import.meta.url)), folder, { recursive: true });
    writeFileSync(join(folder, 'manifest.json'), JSON.stringify(MANIFEST));
    return folder;
  }
}
