import { useActivity } from '../chains/index.ts';
import type { QueryOptions } from '../hooks.ts';
import { useAccountOn } from '../keyring/index.ts';
import { type LiveView, settling, useView } from '../proof/index.ts';
import type { Stakes } from './types.ts';

/** Staking changes slowly and costs many proofs. */
export const REFRESH_MS = 30_000;

export interface OwnStakes {
  address: string | undefined;
  /** The account has no address on this chain, which is no failure. */
  absent: boolean;
  /** When to read again, for other views of the same account. */
  refresh: QueryOptions;
  view: LiveView<Stakes>;
}

export function useStakes(chainId: string): OwnStakes {
  const account = useAccountOn(chainId);
  const address = account.data?.address;
  const refresh = { on: [useActivity(chainId, address), 'outbox'], everyMs: settling };
  const view = useView('staking.stakes', address ? { chainId, address } : null, refresh);
  const absent = account.problem?.code === 'account-not-on-chain';
  return { address, absent, refresh, view: absent ? view : { ...view, problem: account.problem ?? view.problem } };
}
