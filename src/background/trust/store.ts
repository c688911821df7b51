import * as v from 'valibot';
import browser from 'webextension-polyfill';
import { isFault } from '../../core/fault.ts';
import type { TrustStorage } from '../../core/light/index.ts';
import { ignore, keyedMutex } from '../../core/promises.ts';
import { storedFamily } from '../storage.ts';
import { statusOfRecord } from './record-status.ts';

/** Followed by the chain's ID. */
export const RETRY_ALARM = 'save-trust/';

/** No record reads as this, so the light client asks for the user's consent before it saves another. */
const UNREADABLE = '';

/** The light client's own text, which has its own version. */
const format = { version: 1, schema: v.optional(v.string()), initial: () => undefined, salvage: () => UNREADABLE };
const saved = storedFamily<string | undefined>({
  ...format,
  name: 'trust',
  area: 'disk',
  goesWithWallet: false,
  backup: { save: worthKeeping },
  repair: {
    title: 'Starting point',
    loss: 'The blocks that Sextant had checked are lost, with any pin. It proves nothing on this chain until you choose a new starting point.',
  },
});
/** What the disk would not take. Where there is one, it is never older than the disk's. */
const unsaved = storedFamily({ ...format, name: 'unsaved-trust', area: 'session' });

const exclusively = keyedMutex();

const isUnreadable = (error: unknown): boolean => isFault(error, 'storage-damaged', 'storage-newer');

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
  await browser.alarms.create(RETRY_ALARM + chainId, { delayInMinutes: 1 });
  await write(chainId, text);
  await unsaved.at(chainId).erase();
  await browser.alarms.clear(RETRY_ALARM + chainId);
}

export const flushTrust = (chainId: string): Promise<void> => exclusively(chainId, () => flush(chainId));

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
  await flush(chainId).catch(ignore);
}

async function load(chainId: string): Promise<string | undefined> {
  try {
    return (await unsaved.at(chainId).get()) ?? (await saved.at(chainId).get());
  } catch (error) {
    if (!isUnreadable(error)) throw error;
    return UNREADABLE;
  }
}

/** A pin, a halt or a dispute, or what may have held one. Any other root is found afresh, as on a new install. */
async function worthKeeping(chainId: string): Promise<string | undefined> {
  const text = await load(chainId);
  const { state, root } = await statusOfRecord(chainId, text);
  return root?.kind === 'pinned' || ['halted', 'disputed', 'unreadable'].includes(state) ? text : undefined;
}

/** For a record whose text the light client cannot read, before a new root takes its place. */
export const keepUnreadableTrust = (chainId: string): Promise<void> =>
  exclusively(chainId, async () => {
    const text = await load(chainId);
    if (text) await saved.at(chainId).setAside(text);
  });

/** Gives whether there was a record. */
export const setTrustAside = (chainId: string): Promise<boolean> =>
  exclusively(chainId, async () => {
    if ((await load(chainId)) === undefined) return false;
    await saved.at(chainId).setAside();
    await unsaved.at(chainId).erase();
    return true;
  });

export const trustStorageOf = (chainId: string): TrustStorage => ({
  load: () => exclusively(chainId, () => load(chainId)),
  save: (text) => exclusively(chainId, () => save(chainId, text)),
});

export const eraseTrust = (chainId: string): Promise<void> =>
  exclusively(chainId, async () => {
    await saved.at(chainId).erase();
    await unsaved.at(chainId).erase();
  });
