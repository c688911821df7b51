import * as v from 'valibot';
import { type Chain, chainNameOfPrefix, DenomSchema, decodeAddress, MAX_AMOUNT } from '../../chains/index.ts';
import { attempt, Fault } from '../../fault.ts';
import type { Coin } from '../../proto/index.ts';

export function demand(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Fault('invalid-message', otherwise);
}

export const prefixOf = (address: string): string | undefined => attempt(() => decodeAddress(address).prefix);

/** Takes each address under the name of its role, as in `{ sender, recipient }`. */
export function checkAccounts(accounts: Record<string, string>, { prefix }: Pick<Chain, 'prefix'>): void {
  for (const [role, address] of Object.entries(accounts)) {
    demand(prefixOf(address) === prefix, `The ${role}’s address is not an account’s address on this chain.`);
  }
}

/** Chains choose their validators' prefix freely, but it is never that of their accounts, nor another chain's. */
export function isValidatorAddress(address: string, { prefix }: Pick<Chain, 'prefix'>): boolean {
  const found = prefixOf(address) ?? prefix;
  return found === `${prefix}valoper` || (found !== prefix && !chainNameOfPrefix(found.replace(/valoper$/, '')));
}

export function checkValidator(address: string, chain: Pick<Chain, 'prefix'>): void {
  demand(isValidatorAddress(address, chain), 'The validator’s address is not valid.');
}

export function checkCoin({ denom, amount }: Coin): void {
  demand(v.is(DenomSchema, denom), 'A token has a name that no chain allows.');
  demand(amount > 0n, 'An amount must be more than zero.');
  demand(amount <= MAX_AMOUNT, 'An amount is larger than any chain can hold.');
}

/** A chain takes an unsorted list into a block, charges the fee, and only then refuses it. */
export function checkCoins(coins: Coin[], { mayBeEmpty = false } = {}): void {
  demand(mayBeEmpty || coins.length > 0, 'An amount is missing.');
  let previous = '';
  for (const coin of coins) {
    checkCoin(coin);
    demand(previous < coin.denom, 'Tokens must be listed once each, sorted by denom.');
    previous = coin.denom;
  }
}
