import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const CHECK_EVERY_MS = 1000;
/** Between npm and its script stand a shell and tsx. */
const MAX_GENERATIONS = 4;

function inspect(pid: number): { name: string; parent: number } | undefined {
  try {
    // A slim Linux may have no `ps`.
    const fields =
      process.platform === 'linux'
        ? /\((?<name>.*)\) \S+ (?<parent>\d+)/.exec(readFileSync(`/proc/${pid}/stat`, 'utf8'))
        : /(?<parent>\d+) (?<name>.*)/.exec(String(execFileSync('ps', ['-o', 'ppid=,comm=', '-p', String(pid)])));
    return fields?.groups && { name: fields.groups.name ?? '', parent: Number(fields.groups.parent) };
  } catch {
    return undefined;
  }
}

function isUnderNpm(): boolean {
  let pid = process.ppid;
  for (let generation = 0; generation < MAX_GENERATIONS; generation++) {
    const ancestor = inspect(pid);
    if (!ancestor) return false;
    if (ancestor.name.startsWith('npm')) return true;
    pid = ancestor.parent;
  }
  return false;
}

/**
 * Resolves when a long-running command should end: on a signal, or when the `npm run` that started it is gone. npm
 * passes a signal only as far as its shell, so a script would otherwise outlive it.
 */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
    if (isUnderNpm()) setInterval(() => isUnderNpm() || resolve(), CHECK_EVERY_MS).unref();
  });
}
