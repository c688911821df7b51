import type { Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';
import { type Query, useQuery } from '../hooks.ts';

export const CHAINS_CHANGED = { on: ['chains'] };
const WATCH_RENEWAL_MS = 10_000;

export const useEnabledChains = (): Query<Chain[]> => useQuery('chains.enabled', {}, CHAINS_CHANGED);

export type ChainSetup = Result<'chains.get'>;

export function useChainSetup(chainId: string | undefined): Query<ChainSetup> {
  return useQuery('chains.get', chainId === undefined ? null : { chainId }, CHAINS_CHANGED);
}

/** Any chain that the wallet knows, switched on or not. */
export function useChain(chainId: string | undefined): Query<Chain> {
  const setup = useChainSetup(chainId || undefined);
  return { ...setup, data: setup.data?.chain };
}

/** While the caller is on screen, a transaction of `address` is announced. Returns the topic, for a query's `on`. */
export function useActivity(chainId: string, address: string | undefined): string {
  useQuery('chains.watch', address ? { chainId, address } : null, { everyMs: WATCH_RENEWAL_MS });
  return `activity/${chainId}`;
}
