import { min } from '../../bigint.ts';
import type { HistoryEntry } from './entry.ts';
import type { HistoryPage } from './search.ts';

/** Newest first, each once. It stops where a later page could still add something, so nothing is ever slotted in. */
export function timelineOf(pages: Pick<HistoryPage, 'entries'>[], continuesAt: bigint | undefined): HistoryEntry[] {
  const byHash = new Map(pages.flatMap(({ entries }) => entries).map((entry) => [entry.hash, entry]));
  return [...byHash.values()]
    .filter(({ height }) => height >= (continuesAt ?? 0n))
    .sort((a, b) => Number(b.height - a.height) || b.index - a.index);
}

/**
 * How many of the account's own transactions the list lacks, which its proven sequence shows. Unless the list is
 * `whole`, only those since the oldest in it count.
 */
export function countMissing(entries: HistoryEntry[], nextSequence: bigint, whole: boolean): bigint {
  const found = new Set(
    entries.flatMap(({ sequence }) => (sequence !== undefined && sequence < nextSequence ? sequence : [])),
  );
  const first = whole ? 0n : [...found].reduce(min, nextSequence);
  return nextSequence - first - BigInt(found.size);
}
