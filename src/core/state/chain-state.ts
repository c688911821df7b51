import { toHex } from '../bytes.ts';
import { type FailureCode, Fault, hasCode, isFault, Unavailable } from '../fault.ts';
import { early, once } from '../promises.ts';
import type { Entry, Listing, ListOptions, Snapshot } from '../proofs/index.ts';
import { keyOf, notProvable, readBigEndian } from './stored.ts';

/** How one SDK module keeps its state. Each reader's file declares its own. */
export interface ModuleLayout {
  /** The module's name in the upgrade module's version map. */
  name: string;
  store: string;
  /** The consensus versions whose keys and values the reader knows, both included. */
  versions: readonly [oldest: number, newest: number];
  /** A later version that one family's fork of the module has, and that the reader knows too. */
  forkVersion?(state: Pick<ChainState, 'moduleVersion'>): Promise<number | undefined>;
  /** Finds something that must exist, and has the expected form, if the store is laid out as the reader thinks. */
  confirm(snapshot: Snapshot): Promise<boolean>;
}

/**
 * One module's store. Queries leave at once, but nothing is answered until the layout is confirmed, so an absent key
 * does mean "none". Otherwise each method fails with `not-provable`.
 */
export interface ModuleStore {
  version(): Promise<number>;
  get(key: Uint8Array): Promise<Uint8Array | undefined>;
  first(prefix: Uint8Array): Promise<Entry | undefined>;
  list(prefix: Uint8Array, options: ListOptions): Promise<Listing>;
}

/** What a reader gets: a snapshot, and the means to read it under a confirmed layout. */
export interface ChainState extends Snapshot {
  /** The chain's address prefix. */
  readonly prefix: string;
  /** Undefined when the chain records no such module. */
  moduleVersion(name: string): Promise<number | undefined>;
  module(layout: ModuleLayout): ModuleStore;
}

/** What earlier reads of one chain have shown of its layout. It holds results only, never a node's pending answer. */
export class LayoutMemory {
  /** A layout stays confirmed for as long as its module's version stays the same. */
  readonly confirmed = new Map<ModuleLayout, number>();
  #block = '';
  #versions = new Map<string, number | undefined>();

  /** An upgrade can come with any block, so versions are shared only among reads of one block. */
  versionsAt(block: string): Map<string, number | undefined> {
    if (block !== this.#block) [this.#block, this.#versions] = [block, new Map()];
    return this.#versions;
  }
}

function cached<Args extends unknown[], V>(
  make: (...args: Args) => V,
  nameOf: (...args: Args) => unknown = (...args) => args[0],
): (...args: Args) => V {
  const made = new Map<unknown, V>();
  return (...args) => {
    const name = nameOf(...args);
    if (!made.has(name)) made.set(name, make(...args));
    return made.get(name) as V;
  };
}

const UNREADABLE: FailureCode[] = ['malformed', 'repeated-field', 'bad-time', 'address-invalid', 'address-checksum'];

/** A proven value that does not decode is another layout, not a fault of the node. */
async function holds(layout: ModuleLayout, snapshot: Snapshot): Promise<boolean> {
  try {
    return await layout.confirm(snapshot);
  } catch (error) {
    if (isFault(error, ...UNREADABLE)) return false;
    throw error;
  }
}

const unless =
  <T>(codes: FailureCode[], fallback: T) =>
  (error: unknown): T => {
    if (error instanceof Unavailable && hasCode(error, ...codes)) return fallback;
    throw error;
  };

export function chainState(bare: Snapshot, prefix: string, memory: LayoutMemory): ChainState {
  // Readers build on each other freely, since a key is asked for only once.
  const snapshot = { ...bare, get: cached(bare.get, (store, key) => `${store}/${toHex(key)}`) };
  const moduleVersion = cached((name: string) => early(readVersion(name)));

  async function readVersion(name: string): Promise<number | undefined> {
    const known = memory.versionsAt(await snapshot.id());
    if (known.has(name)) return known.get(name);
    const stored = await snapshot.get('upgrade', keyOf(0x02, name));
    const version = stored && Number(readBigEndian(stored));
    known.set(name, version);
    return version;
  }

  async function confirm(layout: ModuleLayout): Promise<number> {
    const check = once(() => holds(layout, snapshot));
    if (!memory.confirmed.has(layout)) check();
    const version = await moduleVersion(layout.name);
    const [oldest, newest] = layout.versions;
    if (version === undefined || version < oldest) throw notProvable(layout.name);
    if (version > newest && version !== (await layout.forkVersion?.({ moduleVersion }))) throw notProvable(layout.name);
    if (memory.confirmed.get(layout) !== version && !(await check())) throw notProvable(layout.name);
    memory.confirmed.set(layout, version);
    return version;
  }

  /** "Trust this node" is also for chains that record no versions or give no proofs. A failed check still refuses. */
  async function assume(layout: ModuleLayout): Promise<number> {
    const [oldest, newest] = layout.versions;
    const [version = newest, confirmed] = await Promise.all([
      moduleVersion(layout.name).catch(unless(['no-store'], undefined)),
      holds(layout, snapshot)
        .catch(unless(['no-proof', 'unsupported-proof'], true))
        .catch(unless(['no-store'], false)),
    ]);
    if (!confirmed || version < oldest) throw notProvable(layout.name);
    return Math.min(version, newest);
  }

  const module = cached((layout: ModuleLayout): ModuleStore => {
    const version = early(snapshot.proven ? confirm(layout) : assume(layout));
    // The layout is awaited first, so that a missing module is told apart from a node that fails.
    const confirmed = <T>(answer: Promise<T>): Promise<T> => {
      early(answer);
      return version.then(() => answer);
    };
    return {
      version: () => version,
      get: (key) => confirmed(snapshot.get(layout.store, key)),
      first: (start) => confirmed(snapshot.first(layout.store, start)),
      list: (start, options) => confirmed(snapshot.list(layout.store, start, options)),
    };
  });

  return { ...snapshot, prefix, moduleVersion, module };
}

/** As a `catch`, for a figure that can be done without on a chain which keeps it in another way. */
export function ifProvable(error: unknown): undefined {
  if (error instanceof Fault && error.code === 'not-provable') return undefined;
  throw error;
}
