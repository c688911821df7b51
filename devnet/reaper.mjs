// Outlives the launcher to clean up after it. Its input closes however the launcher ends, even by SIGKILL.
// Each line that it reads is the whole list of what there is to end and to remove.
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { removeTree } from './remove.mjs';

let owned = { pids: [], paths: [] };
for await (const line of createInterface({ input: process.stdin })) owned = JSON.parse(line);

for (const pid of owned.pids) {
  try {
    // Each leads a process group, where there are such groups.
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
for (const [path, text] of owned.paths) {
  if (text && existsSync(path) && readFileSync(path, 'utf8') !== text) continue;
  removeTree(path);
}
