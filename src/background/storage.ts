import * as v from 'valibot';
import { Fault } from '../core/fault.ts';
import { takeTurns } from '../core/turns.ts';
import { decodeWire, encodeWire } from '../core/wire.ts';
import { announce } from './changes.ts';
import { database, keysStartingWith } from './database.ts';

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
      const { [key]: text } = await chrome.storage.session.get(key);
      return typeof text === 'string' ? decodeWire(text) : undefined;
    },
    put: (key, value) => chrome.storage.session.set({ [key]: encodeWire(value) }),
    remove: (key) => chrome.storage.session.remove(key),
    keys: async (prefix) => Object.keys(await chrome.storage.session.get(null)).filter((key) => key.startsWith(prefix)),
  },
};

interface Format<T> {
  /** The key in storage, and the topic that announces a change. */
  name: string;
  /** `session` is in memory: it outlives a stopped worker, and ends with the browser. */
  area: keyof typeof AREAS;
  version: number;
  schema: v.GenericSchema<unknown, T>;
  /** What is read while nothing is stored. */
  initial: () => NoInfer<T>;
  /** By the version that they read. Each gives the next version's data. */
  migrations?: Record<number, (data: unknown) => unknown>;
}

export interface Stored<T> {
  get(): Promise<T>;
  /** Changes take turns, and one that throws changes nothing. Returning the value that was given writes nothing. */
  update(change: (current: T) => T | Promise<T>): Promise<T>;
  /** The only way past a record that is damaged or from a newer version. */
  erase(): Promise<void>;
}

const Envelope = v.object({ version: v.pipe(v.number(), v.integer(), v.minValue(1)), data: v.optional(v.unknown()) });
const inTurn = takeTurns();

function open<T>({ name, version, schema, migrations }: Format<T>, stored: unknown): T {
  const damaged = new Fault('storage-damaged', `The stored record "${name}" is damaged. It was left as it is.`);
  if (!v.is(Envelope, stored)) throw damaged;
  if (stored.version > version) {
    throw new Fault(
      'storage-newer',
      `A newer Sextant saved "${name}". It was left as it is: update Sextant to use it.`,
    );
  }
  let { data } = stored;
  for (let from = stored.version; from < version; from++) {
    const migrate = migrations?.[from];
    if (!migrate) throw damaged;
    data = migrate(data);
  }
  const parsed = v.safeParse(schema, data);
  if (!parsed.success) throw damaged;
  return parsed.output;
}

function recordAt<T>(format: Format<T>, key: string): Stored<T> {
  const area = AREAS[format.area];
  const get = async (): Promise<T> => {
    const stored = await area.get(key);
    return stored === undefined ? format.initial() : open(format, stored);
  };
  const put = async (data: T): Promise<void> => {
    // What could not be read back must never replace what can.
    if (!v.is(format.schema, data)) throw new Fault('storage-refused', `That would not fit "${format.name}".`);
    await area.put(key, { version: format.version, data }).catch((cause: unknown) => {
      throw new Fault('storage-full', 'The browser could not save that. Free some disk space, and try again.', {
        cause,
      });
    });
    announce(format.name);
  };
  return {
    get,
    update: (change) =>
      inTurn(key, async () => {
        const current = await get();
        const next = await change(current);
        if (next !== current) await put(next);
        return next;
      }),
    erase: () => inTurn(key, () => area.remove(key).then(() => announce(format.name))),
  };
}

/** One versioned record, checked by its schema each time that it is read or written. */
export const storedRecord = <T>(format: Format<T>): Stored<T> => recordAt(format, format.name);

/** Records of one format under many ids, such as one per chain. */
export function storedFamily<T>(format: Format<T>): { at(id: string): Stored<T>; ids(): Promise<string[]> } {
  const prefix = `${format.name}/`;
  return {
    at: (id) => recordAt(format, prefix + id),
    ids: async () => (await AREAS[format.area].keys(prefix)).map((key) => key.slice(prefix.length)),
  };
}
