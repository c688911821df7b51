import { mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Fault } from '../core/fault.ts';
import type { TrustStorage } from '../core/light/index.ts';

export async function flush(path: string, text?: string): Promise<void> {
  const file = await open(path, text === undefined ? 'r' : 'w', 0o600);
  try {
    if (text !== undefined) await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}

function unusable(folder: string, cause: unknown): Fault {
  const { code = 'an error' } = cause as NodeJS.ErrnoException;
  return new Fault('trust-store', `The trust store in ${folder} cannot be used (${code}).`, { cause });
}

/** One file for each key. A record is written beside it and then renamed, so a kill leaves the old one or the new. */
export function fileStorage(folder: string, key: string): TrustStorage {
  const name = `${encodeURIComponent(key)}.json`;
  const [path, draft] = [join(folder, name), join(folder, `${name}.${process.pid}.tmp`)];
  return {
    async load() {
      try {
        await mkdir(folder, { recursive: true, mode: 0o700 });
        const names = await readdir(folder);
        const leftovers = names.filter((other) => other.startsWith(`${name}.`) && other.endsWith('.tmp'));
        await Promise.all(leftovers.map((other) => rm(join(folder, other), { force: true })));
        return names.includes(name) ? await readFile(path, 'utf8') : undefined;
      } catch (error) {
        throw unusable(folder, error);
      }
    },
    async save(record) {
      try {
        await flush(draft, record);
        await rename(draft, path);
        // Windows cannot open a folder.
        if (process.platform !== 'win32') await flush(folder);
      } catch (error) {
        throw unusable(folder, error);
      }
    },
  };
}
