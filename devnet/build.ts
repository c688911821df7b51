import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { Fault } from '../src/core/fault.ts';
import { endOnExit, removeOnExit } from './processes.ts';

export type Progress = (line: string) => void;

export const CACHE = fileURLToPath(new URL('../.cache', import.meta.url));
export const SOURCES = fileURLToPath(new URL('chain', import.meta.url));
const PROGRESS_EVERY_MS = 10_000;
// Without debug information the build is quicker, and without paths every checkout shares Go's cache.
export const FLAGS = ['-trimpath', '-buildvcs=false', '-gcflags=all=-dwarf=false', '-ldflags=-s -w'];

export interface GoBuild {
  /** What is built, as a message names it. */
  title: string;
  /** The folder of its `go.mod`. */
  module: string;
  target: string;
  flags: string[];
  env: NodeJS.ProcessEnv;
}

const LOCAL_CHAIN: GoBuild = {
  title: 'The local chain',
  module: SOURCES,
  target: '.',
  flags: FLAGS,
  env: { CGO_ENABLED: '0' },
};

/** Changes with the platform, the flags and the Go files directly in `folders`. */
export function sourceHash(folders: string[], flags: string[]): string {
  const hash = createHash('sha256').update(`${process.platform} ${process.arch} ${flags}`);
  for (const folder of folders) {
    for (const name of readdirSync(folder).sort()) {
      if (/\.go$|^go\.(mod|sum)$/.test(name)) hash.update(`\0${name}\0`).update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest('hex').slice(0, 16);
}

/** Throws `go-missing` or `go-too-old` unless `go` can build the module. */
export function assertGo(env: NodeJS.ProcessEnv = process.env, { title, module } = LOCAL_CHAIN): void {
  const needed = /^go (\S+)/m.exec(readFileSync(join(module, 'go.mod'), 'utf8'))?.[1] ?? '';
  const advice = `${title} needs Go ${needed} or later: see https://go.dev/doc/install.`;
  // Asked beside go.mod, a Go that may fetch a newer toolchain does so, and answers with that one's version.
  const { error, stdout, stderr } = spawnSync('go', ['version'], { cwd: module, env, encoding: 'utf8' });
  if (error) throw new Fault('go-missing', `Go was not found on PATH. ${advice}`);
  const found = /\bgo(\d+(\.\d+)*)/.exec(stdout)?.[1];
  if (!found) throw new Fault('go-too-old', `Go could not be used (${stderr.trim()}). ${advice}`);
  if (found.localeCompare(needed, 'en', { numeric: true }) < 0) {
    throw new Fault('go-too-old', `Go ${found} is too old. ${advice}`);
  }
}

export async function compile(build: GoBuild, output: string, progress: Progress): Promise<void> {
  assertGo(process.env, build);
  progress(`${build.title} is being built with Go. This happens once, and takes a few minutes.`);
  const go = spawn('go', ['build', '-v', ...build.flags, '-o', output, build.target], {
    cwd: build.module,
    env: { ...process.env, ...build.env, GOWORK: 'off' },
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: true,
  });
  endOnExit(go);
  const status = new Promise((resolve, reject) => go.once('close', resolve).once('error', reject));
  const started = Date.now();
  let downloaded = 0;
  let compiled = 0;
  const complaints: string[] = [];
  const timer = setInterval(() => {
    const seconds = Math.round((Date.now() - started) / 1000);
    progress(`  ${seconds} s: ${downloaded} modules downloaded, ${compiled} packages compiled`);
  }, PROGRESS_EVERY_MS).unref();
  for await (const line of createInterface({ input: go.stderr })) {
    if (line.startsWith('go: downloading')) downloaded++;
    else if (/^\S+$/.test(line)) compiled++;
    else complaints.push(line);
  }
  clearInterval(timer);
  if ((await status) !== 0) {
    throw new Fault('go-build-failed', `${build.title} did not build:\n${complaints.slice(-20).join('\n')}`);
  }
}

/** The path of a folder in the cache. If it is not there yet, `fill` makes its contents. */
export async function cachedFolder(name: string, fill: (folder: string) => Promise<void>): Promise<string> {
  const folder = join(CACHE, name);
  const isFilled = (): boolean => existsSync(folder) && readdirSync(folder).length > 0;
  if (isFilled()) return folder;
  mkdirSync(CACHE, { recursive: true });
  // Renamed only when whole, so that neither an interrupted build nor a second one leaves half a program.
  const partial = mkdtempSync(`${folder}.`);
  const removePartial = removeOnExit(partial);
  try {
    await fill(partial);
    if (!isFilled()) renameSync(partial, folder);
  } finally {
    removePartial();
  }
  return folder;
}

/** The path of the chain's program. It is built only when its sources have changed. */
export async function chainBinary(progress: Progress): Promise<string> {
  const file = process.platform === 'win32' ? 'sextantd.exe' : 'sextantd';
  const name = `chain-${sourceHash([SOURCES], FLAGS)}`;
  return join(await cachedFolder(name, (folder) => compile(LOCAL_CHAIN, join(folder, file), progress)), file);
}
