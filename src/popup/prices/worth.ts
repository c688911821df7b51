import { worthOf } from '../../core/prices/value.ts';
import type { PriceList } from './use-prices.ts';

export interface Held {
  /** Its `tokenKey`. */
  key: string;
  total: bigint;
}

/** Undefined for a token that has no price, which is not the same as being worth nothing. */
export function dollarsOf({ key, total }: Held, list: PriceList | undefined): bigint | undefined {
  const price = list?.prices[key];
  return price && !price.why ? worthOf(total, price) : undefined;
}

/** Undefined unless some token has a price. */
export function netWorthOf(tokens: Held[], list: PriceList | undefined): bigint | undefined {
  const values = tokens.flatMap((token) => dollarsOf(token, list) ?? []);
  return values.length > 0 ? values.reduce((sum, value) => sum + value) : undefined;
}

/** The most valuable first. Those with no price follow, in the order that they had. */
export const byValue = <T extends Held>(tokens: T[], list: PriceList | undefined): T[] =>
  tokens.toSorted((a, b) => Number((dollarsOf(b, list) ?? -1n) - (dollarsOf(a, list) ?? -1n)));
