import browser from 'webextension-polyfill';

/** Both browsers stop the background after 30 s without an extension call, even while a request is in flight. */
const HEARTBEAT_MS = 20_000;

let pending = 0;
let heartbeat: ReturnType<typeof setInterval> | undefined;

/** Keeps the background running until `work` settles, and no longer. */
export async function stayAwake<T>(work: Promise<T>): Promise<T> {
  if (pending++ === 0) heartbeat = setInterval(() => browser.runtime.getPlatformInfo(), HEARTBEAT_MS);
  try {
    return await work;
  } finally {
    if (--pending === 0) clearInterval(heartbeat);
  }
}

/** Runs `task` about every `minutes`, waking the background for it. Call it as the background starts. */
export function everyMinutes(name: string, minutes: number, task: () => Promise<unknown>): void {
  browser.alarms.onAlarm.addListener((alarm) => {
    if (alarm.name === name) stayAwake(task());
  });
  // Creating it again would restart its period each time that the background wakes.
  browser.alarms.get(name).then((alarm) => {
    if (alarm?.periodInMinutes !== minutes) return browser.alarms.create(name, { periodInMinutes: minutes });
  });
}
