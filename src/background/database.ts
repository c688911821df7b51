import { type DBSchema, type IDBPDatabase, openDB } from 'idb';

interface Stores extends DBSchema {
  /** What must not be lost. */
  records: { key: string; value: unknown };
  /** The last readings, which can be proven again. */
  views: {
    key: string;
    value: { version: number; savedAt: number; reading: unknown; checksum: string };
    indexes: { savedAt: number };
  };
}

let opened: Promise<IDBPDatabase<Stores>> | undefined;

/** IndexedDB and not `storage.local`, which content scripts can read and write. */
export function database(): Promise<IDBPDatabase<Stores>> {
  const forget = (): void => {
    opened = undefined;
  };
  opened ??= openDB<Stores>('sextant', 1, {
    upgrade(created) {
      created.createObjectStore('records');
      created.createObjectStore('views').createIndex('savedAt', 'savedAt');
    },
    terminated: forget,
  });
  opened.catch(forget);
  return opened;
}

export const keysStartingWith = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);
