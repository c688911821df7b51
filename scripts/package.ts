import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import project from '../package.json' with { type: 'json' };
import { buildExtension } from './build.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Sorted, and all dated alike, so that the same files always give the same bytes. A zip's dates are in local time. */
function zip(folder: string, names: string[]): Uint8Array {
  const files = names.toSorted().map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name))]);
  return zipSync(Object.fromEntries(files), { level: 9, mtime: new Date(2000, 0, 1) });
}

function zipFolder(folder: string): Uint8Array {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return zip(
    folder,
    files.map(({ parentPath, name }) => relative(folder, join(parentPath, name))),
  );
}

const trackedFiles = (): string[] =>
  execFileSync('git', ['ls-files', '-z'], { cwd: ROOT, encoding: 'utf8' }).split('\0').filter(Boolean);

/** Builds, and writes the two stores' archives and the source that a reviewer rebuilds them from. Returns their paths. */
export async function writePackages(
  outDir = join(ROOT, 'dist'),
): Promise<Record<'chrome' | 'firefox' | 'source', string>> {
  const built = await buildExtension(outDir);
  const write = (kind: string, bytes: Uint8Array): string => {
    const path = join(outDir, `sextant-${project.version}-${kind}.zip`);
    writeFileSync(path, bytes);
    return path;
  };
  return {
    chrome: write('chrome', zipFolder(built.chrome)),
    firefox: write('firefox', zipFolder(built.firefox)),
    source: write('source', zip(ROOT, trackedFiles())),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const path of Object.values(await writePackages())) console.log(`Wrote ${relative(ROOT, path)}`);
}
