import { encodeWire } from '../../core/wire.ts';
import { database, keysStartingWith } from '../database.ts';
import { declaredRecords, SET_ASIDE } from '../storage.ts';

export interface UnreadableRecord {
  name: string;
  id: string;
  state: 'damaged' | 'newer';
  title: string;
  loss: string;
  consent: string | undefined;
  /** Of a damaged list, the entries that a repair keeps. */
  salvaged: number | undefined;
}

/** Looks at every record on disk, so damage is found before anything stumbles on it. */
export async function unreadableRecords(): Promise<UnreadableRecord[]> {
  const found: UnreadableRecord[] = [];
  for (const { format, ids, at } of declaredRecords()) {
    if (format.area !== 'disk' || format.repair.automatic) continue;
    const { title, loss, consent } = format.repair;
    for (const id of await ids()) {
      const opened = await at(id).open();
      if (opened.state === 'sound') continue;
      const salvaged = opened.state === 'damaged' && Array.isArray(opened.data) ? opened.data.length : undefined;
      found.push({ name: format.name, id, state: opened.state, title, loss, consent, salvaged });
    }
  }
  return found;
}

export interface SetAsideCopy {
  key: string;
  title: string;
  /** Milliseconds since 1970. */
  at: number;
}

/** The newest first. The vault's are not listed: a file of one would let its password be guessed at. */
export async function setAsideCopies(): Promise<SetAsideCopy[]> {
  const keys = await (await database()).getAllKeys('records', keysStartingWith(SET_ASIDE));
  return declaredRecords()
    .flatMap(({ format }) => {
      if (format.area !== 'disk' || format.name === 'vault') return [];
      return keys
        .filter((key) => key.startsWith(`${SET_ASIDE}${format.name}/`))
        .map((key) => ({ key, title: format.repair.title, at: Number(key.split('/').at(-1)) }));
    })
    .sort((a, b) => b.at - a.at);
}

/** For a file, from which someone may yet recover an entry by hand. */
export const textOfCopy = async (key: string): Promise<string> =>
  encodeWire(await (await database()).get('records', key));
