import type { Basis } from '../proofs/index.ts';
import type { Coin } from '../proto/index.ts';
import { type Entry, type Evidence, OWN_PLACES, type OwnPlace, type Place } from './model.ts';
import { outsideEntries } from './outside/index.ts';

export type Sums = Record<OwnPlace, bigint>;

export interface TokenSum {
  denom: string;
  /** False where what the account holds of it could not be read. Nothing is then said to be unexplained. */
  checked: boolean;
  addsUp: boolean;
  held: Sums;
  explained: Sums;
  /** What is held beyond what the entries give. Negative where less is held. */
  unexplained: Sums;
}

export interface Reconciliation {
  /** Of the holdings. */
  basis: Basis;
  /** Every token that could be checked does. */
  addsUp: boolean;
  tokens: TokenSum[];
}

const nothing = (): Sums => ({ balance: 0n, stake: 0n, unstaking: 0n, deposit: 0n });

function add(sums: Map<string, Sums>, place: Place, { denom, amount }: Coin): void {
  if (place === 'outside' || amount === 0n) return;
  const token = sums.get(denom) ?? nothing();
  token[place] += amount;
  sums.set(denom, token);
}

function explainedBy(entries: readonly Entry[]): Map<string, Sums> {
  const sums = new Map<string, Sums>();
  for (const { from, to, coin } of entries.flatMap(({ parts }) => parts)) {
    add(sums, from, { ...coin, amount: -coin.amount });
    add(sums, to, coin);
  }
  return sums;
}

function heldIn({ balances, staking, deposits }: Evidence): Map<string, Sums> {
  const sums = new Map<string, Sums>();
  for (const coin of balances) add(sums, 'balance', coin);
  for (const coin of deposits.flatMap(({ coins }) => coins)) add(sums, 'deposit', coin);
  if (staking) {
    for (const { amount } of staking.delegations) add(sums, 'stake', { denom: staking.denom, amount });
    for (const { amount } of staking.unbondings) add(sums, 'unstaking', { denom: staking.denom, amount });
  }
  return sums;
}

export const upTo = <E extends Entry>(entries: readonly E[], top: bigint): E[] =>
  entries.filter(({ height = 0n }) => height <= top);

/** Sums each token's entries against what the account holds. `transactions` above the evidence's height are left out. */
export function reconcile(
  transactions: readonly Entry[],
  evidence: Evidence,
): { outside: Entry[]; reconciliation: Reconciliation } {
  const entries = upTo(transactions, evidence.basis.height);
  const outside = outsideEntries(entries, evidence);
  const [allHeld, allExplained] = [heldIn(evidence), explainedBy([...entries, ...outside])];
  const unchecked = new Set(evidence.unchecked);

  const tokens = [...new Set([...allHeld.keys(), ...allExplained.keys(), ...unchecked])].sort().map((denom) => {
    const [held, explained] = [allHeld.get(denom) ?? nothing(), allExplained.get(denom) ?? nothing()];
    const checked = !unchecked.has(denom);
    const unexplained = nothing();
    if (checked) for (const place of OWN_PLACES) unexplained[place] = held[place] - explained[place];
    const addsUp = checked && OWN_PLACES.every((place) => unexplained[place] === 0n);
    return { denom, checked, addsUp, held, explained, unexplained };
  });

  // These rows take their amounts from the other entries, so they are no surer than that those are all there.
  const sound = new Set(tokens.filter(({ addsUp }) => addsUp).map(({ denom }) => denom));
  return {
    outside: outside.map((entry) => ({
      ...entry,
      parts: entry.parts.map((part) => ({ ...part, proven: part.proven && sound.has(part.coin.denom) })),
    })),
    reconciliation: {
      basis: evidence.basis,
      addsUp: tokens.every(({ checked, addsUp }) => addsUp || !checked),
      tokens,
    },
  };
}
