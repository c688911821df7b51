import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import type { TrustStorage } from '../../core/light/index.ts';
import { takeTurns } from '../../core/turns.ts';
import { storedFamily } from '../storage.ts';

/** Followed by the chain's ID. */
export const RETRY_ALARM = 'save-trust/';

/** The light client's own text, which has its own version. */
const format = { version: 1, schema: v.optional(v.string()), initial: () => undefined };
const saved = storedFamily({ ...format, name: 'trust', area: 'disk' });
/** What the disk would not take. Where there is one, it is never older than the disk's. */
const unsaved = storedFamily({ ...format, name: 'unsaved-trust', area: 'session' });

const inTurn = takeTurns();

const isUnreadable = (error: unknown): boolean =>
  error instanceof Fault && ['storage-damaged', 'storage-newer'].includes(error.code);

async function write(chainId: string, text: string): Promise<void> {
  const record = saved.at(chainId);
  try {
    await record.update(() => text);
  } catch (error) {
    if (!isUnreadable(error)) throw error;
    await record.erase();
    await record.update(() => text);
  }
}

/** Writes what waits for the disk, if anything does. If the disk is still full it throws, and tries again later. */
async function flush(chainId: string): Promise<void> {
  const text = await unsaved.at(chainId).get();
  if (text === undefined) return;
  await chrome.alarms.create(RETRY_ALARM + chainId, { delayInMinutes: 1 });
  await write(chainId, text);
  await unsaved.at(chainId).erase();
  await chrome.alarms.clear(RETRY_ALARM + chainId);
}

export const flushTrust = (chainId: string): Promise<void> => inTurn(chainId, () => flush(chainId));

/** A full disk must neither hide a proven reading nor let a halt be forgotten when the worker stops. */
async function save(chainId: string, text: string): Promise<void> {
  const waiting = unsaved.at(chainId);
  if ((await waiting.get()) === undefined) {
    try {
      return await write(chainId, text);
    } catch {
      // It waits in memory.
    }
  }
  await waiting.update(() => text);
  await flush(chainId).catch(() => undefined);
}

async function load(chainId: string): Promise<string | undefined> {
  try {
    return (await unsaved.at(chainId).get()) ?? (await saved.at(chainId).get());
  } catch (error) {
    if (!isUnreadable(error)) throw error;
    // No record reads as this, so the light client asks for the user's consent before it saves another.
    return '';
  }
}

export const trustStorageOf = (chainId: string): TrustStorage => ({
  load: () => inTurn(chainId, () => load(chainId)),
  save: (text) => inTurn(chainId, () => save(chainId, text)),
});

export const eraseTrust = (chainId: string): Promise<void> =>
  inTurn(chainId, async () => {
    await saved.at(chainId).erase();
    await unsaved.at(chainId).erase();
  });
