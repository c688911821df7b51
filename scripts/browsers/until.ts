import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = Number(process.env.SEXTANT_PATIENCE ?? 90) * 1000;
const INTERVAL_MS = 60;

/** Polls until `probe` gives something other than undefined or false. `failure` words the time-out. */
export async function until<T>(
  probe: () => Promise<T | undefined | false> | T | undefined | false,
  failure: () => Promise<string> | string,
  timeout = PATIENCE_MS,
): Promise<T> {
  const deadline = Date.now() + timeout;
  for (let pause = INTERVAL_MS; ; pause = Math.min(pause * 1.2, 300)) {
    const found = await probe();
    if (found !== undefined && found !== false) return found;
    if (Date.now() > deadline) throw new Error(await failure());
    await sleep(pause);
  }
}
