import * as v from 'valibot';
import { type Entry, EntrySchema, EvidenceSchema, newestFirst } from '../model.ts';
import { SpanSchema } from './spans.ts';

/** One hit of a search, once it has been checked. */
export const KeptSchema = v.object({
  hash: v.string(),
  height: v.bigint(),
  /** Who gave its events, and all else of it that is not proven. */
  node: v.string(),
  /** Absent where it does nothing to the account, or is proven not to be in that block. */
  entry: v.optional(EntrySchema),
  /** Present until it is proven, with its result. */
  retry: v.optional(v.object({ at: v.bigint(), tries: v.number() })),
  /** Its events are read again when a node next lists it. */
  doubted: v.optional(v.boolean()),
});
export type Kept = v.InferOutput<typeof KeptSchema>;

/** By query. A query that has no hits has no spans, and one that was never asked is absent. */
const ListingsSchema = v.record(v.string(), v.array(SpanSchema));
export type Listings = v.InferOutput<typeof ListingsSchema>;

export const ProgressSchema = v.object({
  listings: ListingsSchema,
  /** By URL, how nodes answered when they were last asked how much they have. */
  nodes: v.record(
    v.string(),
    v.object({
      askedAt: v.bigint(),
      standing: v.picklist(['most', 'less', 'silent']),
      /** Its number of hits, until that has been compared with the listings. */
      total: v.optional(v.number()),
    }),
  ),
  /** Nodes that have more than the listings, and whose own are being read from end to end. The richest first. */
  sweeps: v.array(
    v.object({ url: v.string(), listings: ListingsSchema, retryAt: v.bigint(), total: v.optional(v.number()) }),
  ),
  /** Nodes that were caught lying. What they had said is gone, and they are asked last. */
  distrusted: v.array(v.string()),
  /** Nothing at or below this height can be proven for now. */
  floor: v.optional(v.object({ height: v.bigint(), until: v.bigint() })),
  /** The hash of the root of trust at the last visit. */
  root: v.optional(v.string()),
  /** The account as it was when the last search ended. `mark` stands for its sequence and balances. */
  checked: v.optional(
    v.object({ at: v.bigint(), sequence: v.bigint(), mark: v.string(), addsUp: v.boolean(), repeated: v.boolean() }),
  ),
  evidence: v.optional(EvidenceSchema),
  /** Validators' names, by address. */
  validators: v.record(v.string(), v.string()),
});
export type Progress = v.InferOutput<typeof ProgressSchema>;

export const NO_PROGRESS: Progress = { listings: {}, nodes: {}, sweeps: [], distrusted: [], validators: {} };

/** Makes the next visit search everything again. What is kept stays, and is not proven again. */
export const SEARCH_AGAIN: Partial<Progress> = { listings: {}, nodes: {}, sweeps: [], checked: undefined };

export interface Change {
  put?: Kept[];
  remove?: string[];
  progress?: Partial<Progress>;
}

/** What is known of one account on one chain. */
export interface HistoryStore {
  readonly kept: ReadonlyMap<string, Kept>;
  readonly progress: Progress;
  /** Newest first. It is the same array until one of them changes. */
  entries(): Entry[];
  save(change: Change): Promise<void>;
}

export interface Backing {
  kept: Kept[];
  progress: Progress;
  /** Called once the change is in memory. It must store the hits before the progress, which says that they were read. */
  write(change: Change): Promise<void>;
}

export function createHistoryStore(backing?: Backing): HistoryStore {
  const kept = new Map(backing?.kept.map((each) => [each.hash, each]));
  let progress = backing?.progress ?? NO_PROGRESS;
  let sorted: Entry[] | undefined;
  return {
    kept,
    get progress() {
      return progress;
    },
    entries() {
      sorted ??= [...kept.values()].flatMap(({ entry }) => entry ?? []).sort(newestFirst);
      return sorted;
    },
    async save(change) {
      const { put = [], remove = [] } = change;
      for (const hash of remove) kept.delete(hash);
      for (const each of put) kept.set(each.hash, each);
      if (put.length + remove.length > 0) sorted = undefined;
      progress = { ...progress, ...change.progress };
      await backing?.write(change);
    },
  };
}
