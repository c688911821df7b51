import * as v from 'valibot';
import browser from 'webextension-polyfill';
import { Fault } from '../core/fault.ts';
import { ignore, keyedMutex } from '../core/promises.ts';
import { decodeWire, encodeWire } from '../core/wire.ts';
import { announce } from './changes.ts';
import { database, keysStartingWith } from './database.ts';
import { type Format, type Opened, openRecord, unreadableFault } from './record-format.ts';

interface Area {
  get(key: string): Promise<unknown>;
  put(key: string, value: unknown): Promise<unknown>;
  remove(key: string): Promise<void>;
  keys(prefix: string): Promise<string[]>;
}

const AREAS: Record<'disk' | 'session', Area> = {
  disk: {
    get: async (key) => (await database()).get('records', key),
    async put(key, value) {
      const write = (await database()).transaction('records', 'readwrite', { durability: 'strict' });
      return Promise.all([write.store.put(value, key), write.done]);
    },
    remove: async (key) => (await database()).delete('records', key),
    keys: async (prefix) => (await database()).getAllKeys('records', keysStartingWith(prefix)),
  },
  session: {
    async get(key) {
      const { [key]: text } = await browser.storage.session.get(key);
      return typeof text === 'string' ? decodeWire(text) : undefined;
    },
    put: (key, value) => browser.storage.session.set({ [key]: encodeWire(value) }),
    remove: (key) => browser.storage.session.remove(key),
    keys: async (prefix) =>
      Object.keys(await browser.storage.session.get(null)).filter((key) => key.startsWith(prefix)),
  },
};

export interface Stored<T> {
  get(): Promise<T>;
  /** Like `get`, but it tells of a damaged or newer record instead of failing. */
  open(): Promise<Opened<T>>;
  /** Changes run one by one, and one that throws changes nothing. Returning the value that was given writes nothing. */
  update(change: (current: T) => T | Promise<T>): Promise<T>;
  /** Removes the record. One that cannot be read is set aside. */
  erase(): Promise<void>;
  /** Keeps what is stored under another key, and puts `next`, or nothing, in its place. For damage that no schema sees. */
  setAside(next?: T): Promise<void>;
  /** Sets a damaged record aside, and starts afresh with what can be salvaged. It leaves any other alone. */
  repair(): Promise<void>;
  /** Does what `goesWithWallet` says. */
  leaveWithWallet(): Promise<void>;
}

/** A format, with the way to each of its records. */
export interface Declared<T = unknown> {
  format: Format<T>;
  /** The ids of those that are stored. A record that is no family has the one id `''`. */
  ids(): Promise<string[]>;
  at(id: string): Stored<T>;
}

const declared = new Map<string, Declared>();

/** Every format that was declared, so that erasing, backup and repair need no list. */
export const declaredRecords = (): Declared[] => [...declared.values()];

export const keyOf = (name: string, id: string): string => (id ? `${name}/${id}` : name);

/** Followed by the record's key and the time. */
export const SET_ASIDE = 'damaged-';

const exclusively = keyedMutex();

function storageFull(cause: unknown): never {
  throw new Fault('storage-full', 'The browser could not save that. Free some disk space, and try again.', { cause });
}

/** One transaction, so that the record is never replaced unless its copy is kept. */
async function moveAside(key: string, replacement: unknown): Promise<void> {
  const { store, done } = (await database()).transaction('records', 'readwrite', { durability: 'strict' });
  const move = async (): Promise<void> => {
    const stored = await store.get(key);
    let time = Date.now();
    while (await store.count(`${SET_ASIDE}${key}/${time}`)) time++;
    if (stored !== undefined) await store.add(stored, `${SET_ASIDE}${key}/${time}`);
    await (replacement === undefined ? store.delete(key) : store.put(replacement, key));
  };
  await Promise.all([move(), done]);
}

function recordAt<T>(format: Format<T>, id: string): Stored<T> {
  const [area, key] = [AREAS[format.area], keyOf(format.name, id)];
  const rule = format.area === 'disk' ? format.repair : undefined;

  async function open(): Promise<Opened<T>> {
    const stored = await area.get(key);
    const opened: Opened<T> =
      stored === undefined ? { state: 'sound', data: format.initial() } : openRecord(format, stored);
    return opened.state === 'damaged' && !rule ? { ...opened, state: 'sound' } : opened;
  }
  async function read(mayBeSalvaged = false): Promise<T> {
    const opened = await open();
    if (opened.state === 'sound' || (opened.state === 'damaged' && mayBeSalvaged)) return opened.data;
    throw unreadableFault(format, opened.state);
  }
  function enveloped(data: T): unknown {
    // What could not be read back must never replace what can.
    if (!v.is(format.schema, data)) throw new Fault('storage-refused', `That would not fit "${format.name}".`);
    return { version: format.version, data };
  }
  const changed = (): void => announce(format.name);
  const put = (data: T): Promise<void> => area.put(key, enveloped(data)).then(changed, storageFull);
  const remove = (): Promise<void> => area.remove(key).then(changed);
  async function setAside(next?: T): Promise<void> {
    await moveAside(key, next === undefined || next === null ? undefined : enveloped(next)).catch(storageFull);
    rule?.after?.(id);
    changed();
    announce('set-aside');
  }

  return {
    open,
    get: () => read(rule?.readable),
    update: (change) =>
      exclusively(key, async () => {
        const current = await read();
        const next = await change(current);
        if (next !== current) await put(next);
        return next;
      }),
    erase: () => exclusively(key, async () => (rule && (await open()).state !== 'sound' ? setAside() : remove())),
    setAside: (next) => exclusively(key, () => setAside(next)),
    repair: () =>
      exclusively(key, async () => {
        const opened = await open();
        if (opened.state !== 'damaged') return;
        await rule?.before?.(id);
        await setAside(opened.data);
      }),
    leaveWithWallet: () =>
      exclusively(key, async () => {
        const { goesWithWallet } = format;
        if (goesWithWallet === true) return remove();
        if (!goesWithWallet) return;
        // A record that cannot be read, or rewritten, may hold the very part that must stay.
        await read()
          .then((data) => goesWithWallet.except(data))
          .then((kept) => (kept === undefined ? remove() : put(kept)))
          .catch(ignore);
      }),
  };
}

/** For a reader that must go on with whatever there is, even past a list from a newer version. */
export async function readableOf<E>(list: Stored<E[]>): Promise<E[]> {
  const opened = await list.open();
  return opened.state === 'newer' ? [] : opened.data;
}

function declare<T>(format: Format<T>, ids: () => Promise<string[]>): Declared<T> {
  const records = { format, ids, at: (id: string) => recordAt(format, id) };
  declared.set(format.name, records);
  return records;
}

/** One versioned record, checked by its schema each time that it is read or written. */
export function storedRecord<T>(format: Format<T>): Stored<T> {
  const ids = async (): Promise<string[]> =>
    (await AREAS[format.area].keys(format.name)).includes(format.name) ? [''] : [];
  return declare(format, ids).at('');
}

/** Records of one format under many ids, such as one per chain. */
export function storedFamily<T>(format: Format<T>): Declared<T> {
  const prefix = `${format.name}/`;
  return declare(format, async () => (await AREAS[format.area].keys(prefix)).map((key) => key.slice(prefix.length)));
}
