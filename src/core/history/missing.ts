import type { Entry } from './model.ts';

/** How many of the account's own ordered transactions a whole history lacks, which its proven sequence shows. */
export function countMissing(entries: Pick<Entry, 'sequence'>[], nextSequence: bigint): bigint {
  const found = entries.flatMap(({ sequence }) => (sequence !== undefined && sequence < nextSequence ? sequence : []));
  return nextSequence - BigInt(new Set(found).size);
}
