import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deflateRawSync } from 'node:zlib';
import { Zip, ZipPassThrough } from 'fflate';
import project from '../package.json' with { type: 'json' };
import { buildExtension } from './build.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Deflates with zlib, which packs about 4% tighter than fflate's own. */
class Deflated extends ZipPassThrough {
  override compression = 8;
  override mtime = new Date(2000, 0, 1);
  protected override process(bytes: Uint8Array, final: boolean): void {
    this.ondata(null, deflateRawSync(bytes, { level: 9 }), final);
  }
}

/** Sorted, and all dated alike, so that the same files always give the same bytes. A zip's dates are in local time. */
function zip(folder: string, names: string[]): Uint8Array {
  const chunks: Uint8Array[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const name of names.toSorted()) {
    const entry = new Deflated(name.replaceAll('\\', '/'));
    archive.add(entry);
    entry.push(readFileSync(join(folder, name)), true);
  }
  archive.end();
  return Buffer.concat(chunks);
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
