import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Chain, parseAddress } from '../core/chains/index.ts';
import { Fault, problemOf } from '../core/fault.ts';
import { badRequest, found } from '../core/gateway/errors.ts';
import type { AddressSet } from '../core/gateway/streams/selection.ts';
import { keyedMutex } from '../core/promises.ts';
import { MAX_LIST_ADDRESSES, MAX_LISTED_ADDRESSES, MAX_LISTS } from './limits.ts';
import { appendChange, type ListChange, readList, writeList } from './list-file.ts';

const NAME = /^[a-z0-9][a-z0-9_-]{0,63}$/;
const ENDING = '.jsonl';
/** A file is written afresh once it names this many more addresses than twice its list. */
const SLACK = 10_000;

interface List {
  addresses: Set<string>;
  /** The bytes of its file, and how many addresses they add or remove. */
  length: number;
  logged: number;
  /** Why it cannot be used any more. */
  fault?: Fault;
}

function unusable(cause: unknown): Fault {
  if (cause instanceof Fault) return cause;
  const { code = 'an error' } = cause as NodeJS.ErrnoException;
  return new Fault('watch-list', `The folder of watch lists cannot be used (${code}).`, { cause });
}

function apply(list: List, { add, remove }: ListChange): void {
  for (const address of add) list.addresses.add(address);
  for (const address of remove) list.addresses.delete(address);
  list.logged += add.length + remove.length;
}

/** Named sets of addresses, in memory and on disk. A change is on disk before any stream sees it. */
export class WatchLists {
  readonly #lists = new Map<string, List>();
  readonly #inTurn = keyedMutex();

  private constructor(
    private readonly folder: string,
    private readonly chain: Pick<Chain, 'prefix' | 'name'>,
  ) {}

  /** A damaged list fails when it is used, and leaves the others as they are. */
  static async open(folder: string, chain: Pick<Chain, 'prefix' | 'name'>): Promise<WatchLists> {
    const lists = new WatchLists(folder, chain);
    const files = await readdir(folder).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT') return [];
      throw unusable(error);
    });
    for (const name of files.filter((file) => file.endsWith(ENDING)).map((file) => file.slice(0, -ENDING.length))) {
      const list: List = { addresses: new Set(), length: 0, logged: 0 };
      lists.#lists.set(name, list);
      try {
        list.length = await readList(lists.#pathOf(name), (change) => apply(list, change));
      } catch (error) {
        list.fault = unusable(error);
      }
    }
    return lists;
  }

  summaries(): { name: string; size: number | null; problem?: string }[] {
    return [...this.#lists].map(([name, { addresses, fault }]) =>
      fault ? { name, size: null, problem: fault.message } : { name, size: addresses.size },
    );
  }

  /** Follows every change. Once the list is deleted it throws, so that no stream takes a block for an empty one. */
  watch(name: string): AddressSet & { readonly size: number } {
    const list = this.#find(name);
    const current = (): Set<string> => {
      if (list.fault) throw list.fault;
      return list.addresses;
    };
    current();
    return {
      has: (address) => current().has(address),
      get size() {
        return current().size;
      },
    };
  }

  /** Makes the list if it is new. All of the change is made, or none. */
  async change(name: string, asked: ListChange): Promise<{ added: number; removed: number; size: number }> {
    if (!NAME.test(name)) throw badRequest('A list’s name is 1 to 64 small letters, digits, dashes and underscores.');
    const [adding, removing] = [this.#parse(asked, 'add'), this.#parse(asked, 'remove')];
    const both = [...removing].find((address) => adding.has(address));
    if (both) throw badRequest(`${both} is both added and removed.`);

    return this.#write(async () => {
      const known = this.#lists.get(name);
      if (known?.fault) throw known.fault;
      const list = known ?? { addresses: new Set<string>(), length: 0, logged: 0 };
      const add = [...adding].filter((address) => !list.addresses.has(address));
      const remove = [...removing].filter((address) => list.addresses.has(address));
      this.#assertRoom(known, add.length - remove.length);

      const path = this.#pathOf(name);
      if (!known || list.logged > 2 * list.addresses.size + SLACK) {
        await mkdir(this.folder, { recursive: true, mode: 0o700 });
        list.length = await writeList(path, [...list.addresses]);
        list.logged = list.addresses.size;
      }
      if (add.length + remove.length > 0) list.length = await appendChange(path, list.length, { add, remove });
      apply(list, { add, remove });
      this.#lists.set(name, list);
      return { added: add.length, removed: remove.length, size: list.addresses.size };
    });
  }

  delete(name: string): Promise<void> {
    return this.#write(async () => {
      const list = this.#find(name);
      await rm(this.#pathOf(name), { force: true });
      this.#lists.delete(name);
      list.addresses.clear();
      list.fault = new Fault('not-found', 'The watch list was deleted.');
    });
  }

  #write<T>(task: () => Promise<T>): Promise<T> {
    return this.#inTurn('', task).catch((error: unknown) => Promise.reject(unusable(error)));
  }

  #find(name: string): List {
    return found(this.#lists.get(name), 'There is no watch list of that name.');
  }

  #pathOf(name: string): string {
    return join(this.folder, name + ENDING);
  }

  #parse(change: ListChange, part: keyof ListChange): Set<string> {
    const parse = (text: string, at: number): string => {
      try {
        return parseAddress(text, this.chain);
      } catch (error) {
        throw badRequest(`"${part}.${at}": ${problemOf(error).message}`);
      }
    };
    return new Set(change[part].map(parse));
  }

  #assertRoom(list: List | undefined, growth: number): void {
    if (!list && this.#lists.size >= MAX_LISTS) throw badRequest(`A gateway keeps at most ${MAX_LISTS} watch lists.`);
    const all = [...this.#lists.values()].reduce((sum, { addresses }) => sum + addresses.size, 0);
    if ((list?.addresses.size ?? 0) + growth > MAX_LIST_ADDRESSES || all + growth > MAX_LISTED_ADDRESSES) {
      const limits = `${MAX_LIST_ADDRESSES} addresses, and all lists together ${MAX_LISTED_ADDRESSES}`;
      throw new Fault('list-too-long', `A watch list holds at most ${limits}.`);
    }
  }
}
