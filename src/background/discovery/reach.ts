import type { Find } from './progress.ts';

/**
 * How the wallet comes to show an address: it `has` it, the `index`'s account takes it, or an account on its
 * `whole-path` does. An address that only a `manual` switch reaches would hide another that holds funds.
 */
export type Reach = 'has' | 'index' | 'whole-path' | 'manual';

/** An account has one address on a chain, but one index may hold funds under several coin types. */
export function reachOf(find: Find, onChain: Find[]): Reach {
  const { account, derivation, otherKeyType } = find;
  if (account !== undefined || !derivation) return 'has';
  const rivals = onChain.filter(
    (other) => other.derivation?.phraseOf === derivation.phraseOf && other.derivation.index === derivation.index,
  );
  const keeper =
    rivals.find((rival) => rival.account !== undefined) ?? rivals.find((rival) => rival.otherKeyType) ?? rivals[0];
  if (keeper === find) return 'index';
  return otherKeyType ? 'manual' : 'whole-path';
}
