// Plain JavaScript, because the reaper runs without a loader.
import { rmSync } from 'node:fs';

const ATTEMPTS = 100;
const PAUSE_MS = 100;

/**
 * A browser's helper processes may write to its profile for a moment after it has ended. Node's own retries repeat only
 * the last step, which never removes what was added meanwhile.
 */
export function removeTree(path) {
  for (let attempt = 1; ; attempt++) {
    try {
      return rmSync(path, { recursive: true, force: true });
    } catch (error) {
      // biome-ignore lint/plugin: these codes are Node's
      if (attempt === ATTEMPTS || !['ENOTEMPTY', 'EBUSY', 'EPERM'].includes(error.code)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
