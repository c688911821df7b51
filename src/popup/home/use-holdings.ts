import type { Chain } from '../../core/chains/index.ts';
import { useActivity } from '../chains/index.ts';
import { useAccountOn } from '../keyring/index.ts';
import { type LiveView, settling, useView, type ViewOptions, type ViewValue } from '../proof/index.ts';

type Balances = ViewValue<'balances.view'>;
export type Balance = Balances['coins'][number];

export interface Holdings {
  address: string | undefined;
  /** The account has no address on this chain, which is no failure. */
  absent: boolean;
  view: LiveView<Balances>;
  /** The chain's own token. It is zero only where the list proves that, and undefined while nothing is known. */
  main: Balance | undefined;
  others: Balance[];
}

const mainDenomOf = (chain: Chain): string =>
  chain.assets.find(({ denom }) => denom === chain.stakeDenom)?.denom ?? chain.feeTokens[0]?.denom ?? '';

/** With `seldom` it goes by that alone, and listens for no events. */
export function useHoldings(chain: Chain, seldom?: ViewOptions): Holdings {
  const account = useAccountOn(chain.id);
  const address = account.data?.address;
  const activity = useActivity(chain.id, seldom ? undefined : address);
  const refresh = seldom ?? { on: [activity, 'outbox'], everyMs: settling };
  const view = useView('balances.view', address ? { chainId: chain.id, address } : null, refresh);
  const denom = mainDenomOf(chain);
  const coins = view.value?.coins;
  // The known denoms are proven one by one even where dust cuts the list short.
  const covered = view.value?.complete || chain.assets.some((asset) => asset.denom === denom);
  const none = coins && covered ? { denom, amount: 0n, spendable: 0n, delegable: 0n } : undefined;
  const absent = account.problem?.code === 'account-not-on-chain';
  return {
    address,
    absent,
    view: absent ? view : { ...view, problem: account.problem ?? view.problem },
    main: coins?.find((coin) => coin.denom === denom) ?? none,
    others: coins?.filter((coin) => coin.denom !== denom) ?? [],
  };
}
