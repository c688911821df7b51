import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fileStorage } from './trust-store.ts';

const root = mkdtempSync(join(tmpdir(), 'sextant-store-'));
afterAll(() => rmSync(root, { recursive: true }));

/** Kills itself at the given call of the file system, having done half of it if that is a write. */
const WRITER = `
  import fs from 'node:fs/promises';
  import { syncBuiltinESMExports } from 'node:module';
  const [folder, fatal] = process.argv.slice(1);
  const { fileStorage } = await import(${JSON.stringify(new URL('trust-store.ts', import.meta.url).href)});
  const probe = await fs.open(process.execPath);
  const file = Object.getPrototypeOf(probe);
  let calls = 0;
  for (const [owner, name] of [[fs, 'open'], [fs, 'rename'], [file, 'writeFile'], [file, 'sync']]) {
    const real = owner[name];
    owner[name] = async function (...args) {
      if (++calls !== Number(fatal)) return real.apply(this, args);
      if (name === 'writeFile') await real.call(this, args[0].slice(0, 5));
      process.kill(process.pid, 'SIGKILL');
    };
  }
  syncBuiltinESMExports();
  await fileStorage(folder, 'a-1').save('the new record');
`;

test.concurrent.for([
  [2, 'the old record'],
  [3, 'the old record'],
  [4, 'the old record'],
  [5, 'the new record'],
] as const)('killed at step %i of a write, it keeps %s', async ([step, kept], { expect }) => {
  const folder = join(root, `${step}`);
  const storage = fileStorage(folder, 'a-1');
  expect(await storage.load()).toBeUndefined();
  await storage.save('the old record');
  const writer = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', WRITER, folder, `${step}`]);
  expect((await once(writer, 'exit'))[1]).toBe('SIGKILL');
  expect([await storage.load(), readdirSync(folder)]).toEqual([kept, ['a-1.json']]);
});

test('a chain id cannot name a file outside the folder', async () => {
  await fileStorage(root, '../b').save('record');
  expect(readFileSync(join(root, '..%2Fb.json'), 'utf8')).toBe('record');
});

test('a folder that cannot be used is named', async () => {
  writeFileSync(join(root, 'file'), '');
  await expect(fileStorage(join(root, 'file'), 'a-1').load()).rejects.toMatchObject({ code: 'trust-store' });
});
