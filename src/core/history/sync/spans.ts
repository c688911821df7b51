import * as v from 'valibot';
import { max } from '../../bigint.ts';
import { toHex } from '../../bytes.ts';

// A search is read by pages, newest first, since some providers refuse a range of heights. Pages shift as transactions
// arrive, and from one node or back end to the next. So each page must overlap the last, or it is asked for higher up.

/** A node can claim that there is always more. */
export const MAX_HITS = 100_000;

/** A stretch of one search's hits, of which none was passed over. A search's spans are listed newest first. */
export const SpanSchema = v.object({
  /** The height of its newest hit. */
  top: v.bigint(),
  /** Where to go on from. */
  last: v.object({ height: v.bigint(), hash: v.string() }),
  /** How many hits it holds, which tells on what page to look for `last`. */
  count: v.number(),
  /** Nothing is older. */
  ended: v.boolean(),
});
export type Span = v.InferOutput<typeof SpanSchema>;

export interface Place {
  /** From 1. */
  page: number;
  size: number;
}

export interface Page extends Place {
  hits: { height: bigint; hash: Uint8Array }[];
  total: number;
}

const startOf = ({ page, size }: Place): number => (page - 1) * size;

export const isLastPage = (page: Page): boolean => page.hits.length === 0 || startOf(page) + page.size >= page.total;

export const isEnded = (spans: Span[] | undefined): boolean => spans !== undefined && (spans[0]?.ended ?? true);

export const countOf = (spans: Span[] = []): number => spans.reduce((sum, { count }) => sum + count, 0);

/** The page of at most `most` hits that holds the span's last hit, and as many as can be after it. */
export function nextPlace({ count }: Span, most: number): Place {
  const after = (size: number): number => size - 1 - ((count - 1) % size);
  let size = most;
  for (let other = most - 1; other > 1; other--) if (after(other) > after(size)) size = other;
  // With tiny pages none may hold both, and the next one is taken as it comes.
  return { page: Math.floor((after(size) > 0 ? count - 1 : count) / size) + 1, size };
}

/** `page` follows on from what was read below `top`, and may reach the next span down. */
function extended(top: bigint, page: Page, lastRead: Span['last'], below: Span[]): Span[] {
  const [next, ...rest] = below;
  const start = startOf(page);
  const meeting = next ? page.hits.findIndex(({ height }) => height <= next.top) : -1;
  if (next && meeting >= 0) {
    // A hit that arrived while a span was read is counted there too.
    const count = Math.min(start + meeting + next.count, next.ended ? page.total : Number.POSITIVE_INFINITY);
    return [{ ...next, top: max(top, next.top), count }, ...rest];
  }
  const hit = page.hits.at(-1);
  const last = hit ? { height: hit.height, hash: toHex(hit.hash) } : lastRead;
  const count = hit ? start + page.hits.length : Math.min(start, page.total);
  const ended = isLastPage(page) || count >= MAX_HITS;
  return ended ? [{ top, last, count: count + countOf(below), ended }] : [{ top, last, count, ended }, ...below];
}

/** The spans after the first page of the search has been read again. */
export function withNewest(spans: Span[], page: Page): Span[] {
  const [newest] = page.hits;
  return newest ? extended(newest.height, page, { height: newest.height, hash: '' }, spans) : spans;
}

/** The spans after the page at `nextPlace` has been read. */
export function withOlder([span, ...below]: [Span, ...Span[]], page: Page): Span[] {
  const { top, last, count } = span;
  const start = startOf(page);
  const [first] = page.hits;
  // Versions differ in how they order one block's hits, so within a block only the hash shows an overlap.
  const overlaps = (first && first.height > last.height) || page.hits.some(({ hash }) => toHex(hash) === last.hash);
  if (overlaps || start === 0 || (start === count && page.size < 4)) return extended(top, page, last, below);
  // A page past the end shows nothing of what lies just before it.
  return [{ ...span, count: Math.max(1, Math.min(start, page.total) - page.size) }, ...below];
}
