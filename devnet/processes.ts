import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { removeTree } from './remove.mjs';

const STOP_GRACE_MS = 5000;
const LOG_TAIL_CHARACTERS = 2000;

const REAPER = fileURLToPath(new URL('reaper.mjs', import.meta.url));

const pids = new Set<number>();
const paths = new Map<string, string | undefined>();
let reaperInput: Socket | undefined;

const owned = (): string => `${JSON.stringify({ pids: [...pids], paths: [...paths] })}\n`;

function startReaper(): Socket {
  const env = { ...process.env, NODE_OPTIONS: '' };
  // In a process group of its own, so that a signal to ours does not reach it.
  const reaper = spawn(process.execPath, [REAPER], { detached: true, stdio: ['pipe', 'ignore', 'ignore'], env });
  reaper.unref();
  // An orderly exit can wait for the same work, so that all is gone by the time that this process is.
  process.once('exit', () => {
    reaper.kill();
    if (pids.size + paths.size > 0) spawnSync(process.execPath, [REAPER], { input: owned(), env });
  });
  return (reaper.stdin as Socket).unref();
}

function tellReaper(): void {
  reaperInput ??= startReaper();
  reaperInput.write(owned());
}

/** Has a detached child and its own children ended when this process ends, however it ends. */
export function endOnExit(child: ChildProcess): void {
  const { pid } = child;
  if (pid === undefined) return;
  pids.add(pid);
  tellReaper();
  child.once('exit', () => {
    pids.delete(pid);
    tellReaper();
  });
}

/**
 * Has a file or folder removed when this process ends, however it ends. The returned function removes it sooner.
 * With `text`, a file that another process has since rewritten is left alone.
 */
export function removeOnExit(path: string, text?: string): () => void {
  paths.set(path, text);
  tellReaper();
  return () => {
    removeTree(path);
    paths.delete(path);
    tellReaper();
  };
}

export function temporaryFolder(name: string): { path: string; remove(): void } {
  const path = mkdtempSync(join(tmpdir(), `sextant-${name}-`));
  return { path, remove: removeOnExit(path) };
}

/** A program that cannot outlive this process. */
export interface Service {
  pid: number;
  /** Resolves when it has ended, for whatever reason. */
  ended: Promise<void>;
  /** Throws, quoting the end of its log, if it has ended without being stopped. */
  assertAlive(): void;
  stop(): Promise<void>;
}

export function startService(options: {
  name: string;
  command: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
  logFile: string;
}): Service {
  const { name, command, args, env, logFile } = options;
  const log = openSync(logFile, 'a');
  // Detached, so that Ctrl-C reaches only the launcher, and a service's end is never mistaken for a crash.
  const child = spawn(command, args, { detached: true, stdio: ['ignore', log, log], env: { ...process.env, ...env } });
  closeSync(log);
  const { pid } = child;
  if (pid === undefined) {
    child.once('error', () => {});
    throw new Error(`${name} could not be started: ${command} cannot be run.`);
  }
  endOnExit(child);

  let stopping = false;
  let failure: Error | undefined;
  const ended = new Promise<void>((resolve) => {
    child.once('exit', (code, signal) => {
      if (!stopping) {
        const tail = readFileSync(logFile, 'utf8').slice(-LOG_TAIL_CHARACTERS);
        failure = new Error(`${name} ended unexpectedly (${signal ?? `exit code ${code}`}).\n${tail}`.trim());
      }
      resolve();
    });
  });

  return {
    pid,
    ended,
    assertAlive() {
      if (failure) throw failure;
    },
    async stop() {
      stopping = true;
      child.kill('SIGTERM');
      const timer = setTimeout(() => child.kill('SIGKILL'), STOP_GRACE_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}
