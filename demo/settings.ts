import type { ChainInfo, FeeCurrency } from '@keplr-wallet/types';
import type { DevnetFacts } from '../devnet/facts.ts';
import { walletChain } from '../devnet/wallet-chain.ts';
import { chainInfoOf } from '../src/background/provider/chain-info.ts';

type PricedCurrency = FeeCurrency & Required<Pick<FeeCurrency, 'gasPriceStep'>>;

/** All that the page is told. It holds none of the local chain's keys. */
export interface DemoSettings {
  chain: ChainInfo & { feeCurrencies: [PricedCurrency, ...PricedCurrency[]] };
  recipient: string;
}

export function demoSettings(facts: DevnetFacts): DemoSettings {
  const chain = { ...chainInfoOf(walletChain(facts)), rpc: facts.nodes[0], rest: facts.rest };
  return { chain: chain as DemoSettings['chain'], recipient: facts.faucet.address };
}
