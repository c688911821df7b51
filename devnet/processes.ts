import { spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const STOP_GRACE_MS = 5000;
const LOG_TAIL_CHARACTERS = 2000;

const pids = new Set<number>();
const paths = new Set<string>();
let reaperInput: Socket | undefined;

function startReaper(): Socket {
  // In a process group of its own, so that a signal to ours does not reach it.
  const reaper = spawn(process.execPath, [fileURLToPath(new URL('reaper.mjs', import.meta.url))], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  reaper.unref();
  return (reaper.stdin as Socket).unref();
}

function tellReaper(): void {
  reaperInput ??= startReaper();
  reaperInput.write(`${JSON.stringify({ pids: [...pids], paths: [...paths] })}\n`);
}

/** Has a file or folder removed when this process ends, however it ends. The returned function removes it sooner. */
export function removeOnExit(path: string): () => void {
  paths.add(path);
  tellReaper();
  return () => {
    rmSync(path, { recursive: true, force: true, maxRetries: 10 });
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
  // Detached, so that Ctrl-C reaches only the launcher, which then stops its services in order.
  const child = spawn(command, args, { detached: true, stdio: ['ignore', log, log], env: { ...process.env, ...env } });
  closeSync(log);
  const { pid } = child;
  if (pid === undefined) {
    child.once('error', () => {});
    throw new Error(`${name} could not be started: ${command} cannot be run.`);
  }
  pids.add(pid);
  tellReaper();

  let stopping = false;
  let failure: Error | undefined;
  const ended = new Promise<void>((resolve) => {
    child.once('exit', (code, signal) => {
      pids.delete(pid);
      tellReaper();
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
