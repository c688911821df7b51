import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

function sourceHash(): string {
  const hash = createHash('sha256').update(`${process.platform} ${process.arch} ${FLAGS}`);
  for (const name of readdirSync(SOURCES).sort()) {
    if (/\.go$|^go\.(mod|sum)$/.test(name)) hash.update(`\0${name}\0`).update(readFileSync(join(SOURCES, name)));
  }
  return hash.digest('hex').slice(0, 16);
}

/** Throws `go-missing` or `go-too-old` unless `go` can build the chain. */
export function assertGo(env: NodeJS.ProcessEnv = process.env): void {
  const needed = /^go (\S+)/m.exec(readFileSync(join(SOURCES, 'go.mod'), 'utf8'))?.[1] ?? '';
  const advice = `The local chain needs Go ${needed} or later: see https://go.dev/doc/install.`;
  // Asked beside go.mod, a Go that may fetch a newer toolchain does so, and answers with that one's version.
  const { error, stdout, stderr } = spawnSync('go', ['version'], { cwd: SOURCES, env, encoding: 'utf8' });
  if (error) throw new Fault('go-missing', `Go was not found on PATH. ${advice}`);
  const found = /\bgo(\d+(\.\d+)*)/.exec(stdout)?.[1];
  if (!found) throw new Fault('go-too-old', `Go could not be used (${stderr.trim()}). ${advice}`);
  if (found.localeCompare(needed, 'en', { numeric: true }) < 0) {
    throw new Fault('go-too-old', `Go ${found} is too old. ${advice}`);
  }
}

async function compile(output: string, progress: Progress): Promise<void> {
  const go = spawn('go', ['build', '-v', ...FLAGS, '-o', output, '.'], {
    cwd: SOURCES,
    env: { ...process.env, CGO_ENABLED: '0', GOWORK: 'off' },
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
    throw new Fault('go-build-failed', `The local chain did not build:\n${complaints.slice(-20).join('\n')}`);
  }
}

/** The path of the chain's program. It is built only when its sources have changed. */
export async function chainBinary(progress: Progress): Promise<string> {
  const binary = join(CACHE, `chain-${sourceHash()}`, process.platform === 'win32' ? 'sextantd.exe' : 'sextantd');
  if (existsSync(binary)) return binary;
  assertGo();
  progress('Building the local chain with Go. This happens once, and takes a few minutes.');
  mkdirSync(dirname(binary), { recursive: true });
  // Renamed only when whole, so that neither an interrupted build nor a second one leaves half a program.
  const partial = `${binary}.${process.pid}`;
  const removePartial = removeOnExit(partial);
  try {
    await compile(partial, progress);
    renameSync(partial, binary);
  } finally {
    removePartial();
  }
  return binary;
}
