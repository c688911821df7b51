// Outlives the launcher to clean up after it. Its input closes however the launcher ends, even by SIGKILL.
// Each line that it reads is the whole list of what there is to end and to remove.
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';

let owned = { pids: [], paths: [] };
for await (const line of createInterface({ input: process.stdin })) owned = JSON.parse(line);

for (const pid of owned.pids) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It ended with the launcher.
  }
}
for (const path of owned.paths) rmSync(path, { recursive: true, force: true, maxRetries: 10 });
