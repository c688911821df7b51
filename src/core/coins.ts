import type { Coin } from './proto/index.ts';

// These work on whole and on decimal amounts alike.

export const amountOf = (coins: readonly Coin[], denom: string): bigint =>
  coins.find((coin) => coin.denom === denom)?.amount ?? 0n;

/** One coin for each denom, sorted as the chain requires, without those that come to zero. */
export function sumCoins(coins: readonly Coin[]): Coin[] {
  const sums = new Map<string, bigint>();
  for (const { denom, amount } of coins) sums.set(denom, (sums.get(denom) ?? 0n) + amount);
  return [...sums]
    .filter(([, amount]) => amount !== 0n)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([denom, amount]) => ({ denom, amount }));
}

export const negated = (coins: readonly Coin[]): Coin[] =>
  coins.map(({ denom, amount }) => ({ denom, amount: -amount }));
