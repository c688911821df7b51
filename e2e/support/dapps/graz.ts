import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { GrazProvider, getOfflineSigners, getWallet, suggestChainAndConnect, useAccount, WalletType } from 'graz';
import { createElement as h } from 'react';
import { createRoot } from 'react-dom/client';
import { chain, offer } from './page.ts';

const { chainId } = chain;
let address: string | undefined;

function Account() {
  address = useAccount({ chainId: [chainId] }).data?.[chainId]?.bech32Address;
  return null;
}

createRoot(document.body.appendChild(document.createElement('div'))).render(
  h(
    QueryClientProvider,
    { client: new QueryClient() },
    h(GrazProvider, { grazOptions: { chains: [chain] } }, h(Account)),
  ),
);

offer({
  connect: () => suggestChainAndConnect({ chainInfo: chain, walletType: WalletType.KEPLR }).then(() => undefined),
  address: () => address,
  async signer(mode) {
    const signers = await getOfflineSigners({ chainId });
    return mode === 'amino' ? signers.offlineSignerAmino : signers.offlineSignerAuto;
  },
  signText: (text) => getWallet(WalletType.KEPLR).signArbitrary?.(chainId, address ?? '', text) as never,
});
