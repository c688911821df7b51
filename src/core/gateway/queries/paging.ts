import { compareBytes, concat, EMPTY } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import type { Entry } from '../../proofs/index.ts';
import * as p from '../../proto/index.ts';
import type { ModuleStore } from '../../state/chain-state.ts';
import { badRequest } from '../errors.ts';
import { MAX_SCANNED, MAX_SCANNED_BLIND } from '../limits.ts';

export const DEFAULT_LIMIT = 100;

const PageRequest = p.message('cosmos.base.query.v1beta1.PageRequest', {
  key: p.field(1, p.bytes),
  offset: p.field(2, p.uint64),
  limit: p.field(3, p.uint64),
  countTotal: p.field(4, p.bool),
  reverse: p.field(5, p.bool),
});
export type PageRequest = p.Infer<typeof PageRequest>;

const PageResponse = p.message('cosmos.base.query.v1beta1.PageResponse', {
  nextKey: p.field(1, p.bytes),
  total: p.field(2, p.uint64),
});
type PageResponse = p.Infer<typeof PageResponse>;

type PageField = ReturnType<typeof p.field<PageRequest, Partial<PageRequest>>>;
type PagedField = ReturnType<typeof p.optional<PageResponse, Partial<PageResponse>>>;

export const asksPage = (number: number): { pagination: PageField } => ({ pagination: p.field(number, PageRequest) });
export const givesPage = (number: number): { pagination: PagedField } => ({
  pagination: p.optional(number, PageResponse),
});
export const PAGED = givesPage(2);

export interface Range<T> {
  store: Pick<ModuleStore, 'list'>;
  prefix: Uint8Array;
  /** For a range that may be huge, whose keys the node is therefore not asked to list. */
  blind?: boolean;
  /** Likely keys, in place of the node's list. */
  hints?: Uint8Array[];
  keep?(entry: Entry): boolean | Promise<boolean>;
  /** `rest` is the key without the prefix. */
  item(entry: Entry, rest: Uint8Array): T | Promise<T>;
}

export const listTooLong = (most: number, advice = ''): Fault =>
  new Fault('list-too-long', `The answer needs proofs of more than ${most} entries. ${advice}`.trim());

/** One page under the SDK's rules, from a walk that proves nothing was left out. */
async function readPage<T>(
  { store, prefix, blind, hints, keep, item }: Range<T>,
  { key, reverse, ...asked }: PageRequest,
): Promise<{ items: T[]; pagination: PageResponse }> {
  if (key.length > 0 && asked.offset > 0n) throw badRequest('A page takes either an offset or a key, not both.');
  const offset = Number(asked.offset);
  const end = offset + (Number(asked.limit) || DEFAULT_LIMIT);
  const counted = key.length === 0 && (asked.countTotal || asked.limit === 0n);
  const start = concat(prefix, key);
  const most = blind ? MAX_SCANNED_BLIND : MAX_SCANNED;

  // Proofs lead only forwards, so a reversed page needs the whole list, as a total does.
  const whole = counted || reverse;
  const { entries, complete } = await store.list(prefix, {
    limit: whole || keep ? most : Math.min(end + 1, most),
    from: reverse ? prefix : start,
    askNode: !blind && !hints,
    hints,
  });
  if (whole && !complete) throw listTooLong(most, 'Give pagination.limit, without count_total or reverse.');

  const ahead = reverse ? entries.filter((entry) => !key.length || compareBytes(entry.key, start) <= 0) : entries;
  const kept = keep ? await Promise.all(ahead.map(keep)) : undefined;
  const listed = kept ? ahead.filter((_, index) => kept[index]) : ahead;
  if (reverse) listed.reverse();
  if (!complete && listed.length < offset) throw listTooLong(most, 'Page by pagination.key, not by offset.');

  // A walk that was cut short gives a short page, which goes on just after its last entry.
  const last = complete ? undefined : entries.at(-1);
  const next = listed[end]?.key ?? (last && concat(last.key, Uint8Array.of(0)));
  return {
    items: await Promise.all(listed.slice(offset, end).map((entry) => item(entry, entry.key.subarray(prefix.length)))),
    pagination: { nextKey: next?.subarray(prefix.length) ?? EMPTY, total: counted ? BigInt(listed.length) : 0n },
  };
}

/** The same, with the items under the name that the response gives them. */
export async function paged<Name extends string, T>(
  name: Name,
  range: Range<T>,
  request: PageRequest,
): Promise<Record<Name, T[]> & { pagination: PageResponse }> {
  const { items, pagination } = await readPage(range, request);
  return { ...({ [name]: items } as Record<Name, T[]>), pagination };
}
