import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, test } from 'vitest';

const FOLDER = resolve(
  process.env.SEXTANT_VECTORS || fileURLToPath(new URL('../../../shared/vectors', import.meta.url)),
);

export interface VectorFile {
  /** The path inside its set, with forward slashes. */
  name: string;
  /** The parsed file. The test states its shape. */
  json<T>(): T;
  text(): string;
}

/** Every JSON file of a set (such as `mainnet` or `ics23/iavl`) and of its subfolders, in name order. */
export function vectorFiles(set: string): VectorFile[] {
  const folder = join(FOLDER, set);
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.json') && statSync(join(folder, name)).isFile())
    .sort()
    .map((name) => {
      const text = (): string => readFileSync(join(folder, name), 'utf8');
      return { name: name.replaceAll(sep, '/'), text, json: () => JSON.parse(text()) };
    });
}

/** Defines the tests of a set from its files. A set that is missing is skipped, with a notice. */
export function describeVectors(set: string, define: (files: VectorFile[]) => void): void {
  describe(`vectors: ${set}`, () => {
    const files = vectorFiles(set);
    if (files.length > 0) return define(files);
    // Written past the test runner, whose reporters may hide the console of a file in which nothing failed.
    process.stderr.write(`Skipping the vector set "${set}": no files in ${join(FOLDER, set)} (see SEXTANT_VECTORS).\n`);
    test.skip('the set is missing');
  });
}
