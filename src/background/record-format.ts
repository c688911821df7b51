import * as v from 'valibot';
import { attempt, Fault } from '../core/fault.ts';
import { type Migrations, migrate } from './migrate.ts';

interface Versioned<T> {
  /** The key in storage, and the topic that announces a change. */
  name: string;
  version: number;
  schema: v.GenericSchema<unknown, T>;
  /** What is read while nothing is stored. */
  initial: () => NoInfer<T>;
  migrations?: Migrations;
  /** What a damaged record starts afresh with, given whatever it holds. By default, `initial`. */
  salvage?: (data: unknown) => NoInfer<T>;
}

/** In memory: it outlives a stopped worker, and ends with the browser. A damaged one starts afresh unasked. */
interface SessionFormat<T> extends Versioned<T> {
  area: 'session';
  goesWithWallet?: boolean;
}

export interface DiskFormat<T> extends Versioned<T> {
  area: 'disk';
  /** Whether erasing the wallet removes it. `except` gives a part that stays, if there is one. */
  goesWithWallet: boolean | { except(data: NoInfer<T>): NoInfer<T> | undefined };
  backup: false | BackupRule<NoInfer<T>>;
  repair: RepairRule;
}

export type Format<T> = SessionFormat<T> | DiskFormat<T>;

/** In these rules, `id` is a record's place in its family, and empty for a record that has none. */
interface BackupRule<T> {
  /** What a backup holds of the record, if not all. Undefined leaves it out. */
  save?(id: string): Promise<T | undefined>;
  /**
   * Adds what is missing here, changes nothing else, and gives the number added. `others` is all that the backup holds,
   * by key. Without this, the record comes back only as part of another.
   */
  restore?(data: T, others: ReadonlyMap<string, unknown>): Promise<number>;
}

interface RepairRule {
  /** The record's name on screen. */
  title: string;
  /** What starting afresh costs the user, in whole sentences. */
  loss: string;
  /** Until the repair, a read gives what can be salvaged instead of failing. A change fails either way. */
  readable?: boolean;
  /** Its reader repairs it unasked, so it is never searched for damage. For records that are many and large. */
  automatic?: boolean;
  /** What the user must tick first. */
  consent?: string;
  /** If it throws, the record stays as it is. */
  before?(id: string): Promise<void>;
  /** Runs before the change is announced. */
  after?(id: string): void;
}

export const Envelope = v.object({
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
  data: v.optional(v.unknown()),
});

export type Opened<T> = { state: 'sound'; data: T } | { state: 'damaged'; data: T } | { state: 'newer' };

/** Reads what was stored, of any version. Of a damaged record it gives what can be salvaged. */
export function openRecord<T>(format: Format<T>, stored: unknown): Opened<T> {
  const { version, schema, migrations, salvage, initial } = format;
  let data = v.is(v.object({ data: v.unknown() }), stored) ? stored.data : undefined;
  if (v.is(Envelope, stored)) {
    if (stored.version > version) return { state: 'newer' };
    const parsed = attempt(() => {
      data = migrate(data, stored.version, version, migrations);
      return v.safeParse(schema, data);
    });
    if (parsed?.success) return { state: 'sound', data: parsed.output };
  }
  return { state: 'damaged', data: salvage ? salvage(data) : initial() };
}

/** A `salvage` for a list whose entries stand each for itself. */
export const soundEntries =
  <E>(entry: v.GenericSchema<unknown, E>, most?: number) =>
  (data: unknown): E[] =>
    (Array.isArray(data) ? data : []).filter((each): each is E => v.is(entry, each)).slice(0, most);

export function unreadableFault<T>(format: Format<T>, state: 'damaged' | 'newer'): Fault {
  const title = format.area === 'disk' ? format.repair.title : format.name;
  return state === 'damaged'
    ? new Fault('storage-damaged', `The saved record “${title}” is damaged. Repair it under Settings, Saved data.`)
    : new Fault('storage-newer', `A newer Sextant saved “${title}”. It was left as it is: update Sextant to use it.`);
}
