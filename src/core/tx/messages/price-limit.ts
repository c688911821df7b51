import type { Coin } from '../../proto/index.ts';
import { coin, say, text } from '../sentence.ts';
import type { Risk } from './entry.ts';

// Sextant knows no fair price. It can only tell a limit from a number that was put there because one is required.

/** In base units. Fewer are worth cents at most, in any token. */
const DUST = 100n;
const LOPSIDED = 100_000n;

const isNoMinimum = (paid: bigint, got: bigint): boolean => got <= 1n || (got < DUST && paid > got * LOPSIDED);

/** The largest 64-bit numbers, or more than there is of any token. */
export const isNoMaximum = (amount: bigint): boolean =>
  amount >= 10n ** 33n || amount === 2n ** 63n - 1n || amount === 2n ** 64n - 1n;

/** For a trade of at most `paid` for at least `got`. An ordinary one has none. */
export function priceRisks(paid: Coin, got: Coin): Risk[] {
  const loss = isNoMaximum(paid.amount)
    ? say`It could take the whole balance of ${text(paid.denom)} for ${coin(got)}.`
    : isNoMinimum(paid.amount, got.amount) && say`It could take ${coin(paid)} and give only ${coin(got)}.`;
  if (!loss) return [];
  return [{ level: 'confirm', code: 'no-limit', sentence: say`${loss} Whoever moves the price first keeps the rest.` }];
}
