// A dApp that knows only Keplr's globals.
import type { Keplr } from '@keplr-wallet/types';
import { chain, offer } from './page.ts';

declare const keplr: Keplr;
declare const getOfflineSigner: Keplr['getOfflineSigner'];

let address: string | undefined;
async function readAccount() {
  [{ address }] = await getOfflineSigner(chain.chainId).getAccounts();
}
addEventListener('keplr_keystorechange', readAccount);

offer({
  connect: () => keplr.experimentalSuggestChain(chain).then(readAccount),
  address: () => address,
  signer: async () => keplr.getOfflineSigner(chain.chainId) as never,
  signText: (text) => keplr.signArbitrary(chain.chainId, address ?? '', text),
});
