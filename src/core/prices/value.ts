import { displayAmount } from '../chains/index.ts';

/** Prices and values are whole numbers of 10^-18 US dollars. */
export const DOLLAR_DECIMALS = 18;
export const DOLLAR = 10n ** BigInt(DOLLAR_DECIMALS);
const CENT = DOLLAR / 100n;

/** What base units are worth at the price of one whole token, rounded down. */
export const worthOf = (amount: bigint, { usd, decimals }: { usd: bigint; decimals: number }): bigint =>
  (amount * usd) / 10n ** BigInt(decimals);

/** Rounded down to cents, as in `$1234.50`. Something is never shown as nothing. */
export function formatDollars(usd: bigint): string {
  if (usd > 0n && usd < CENT) return '<$0.01';
  return `$${displayAmount(usd / DOLLAR, 0)}.${`${(usd / CENT) % 100n}`.padStart(2, '0')}`;
}

/** The price of one token, with all the digits that its source gave. */
export const formatPrice = (usd: bigint): string =>
  usd % CENT === 0n ? formatDollars(usd) : `$${displayAmount(usd, DOLLAR_DECIMALS)}`;
