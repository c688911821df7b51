// Sextant as a button of its own in cosmos-kit: add `sextantWallet` to the `wallets` of your `ChainProvider`.
import { ChainWalletBase, ClientNotExistError, MainWalletBase, type Wallet, type WalletClient } from '@cosmos-kit/core';
import { KeplrClient } from '@cosmos-kit/keplr-extension';

const info: Wallet = {
  name: 'sextant-extension',
  prettyName: 'Sextant',
  mode: 'extension',
  mobileDisabled: true,
  rejectMessage: { source: 'Request rejected' },
  connectEventNamesOnWindow: ['sextant_keystorechange'],
};

/** Sextant has Keplr's methods, so cosmos-kit's client for Keplr drives it. */
type Provider = ConstructorParameters<typeof KeplrClient>[0];

class SextantWallet extends MainWalletBase {
  async initClient(): Promise<void> {
    this.initingClient();
    const provider = Reflect.get(window, 'sextant') as unknown as Provider | undefined;
    if (provider) this.initClientDone(new KeplrClient(provider) as WalletClient);
    else this.initClientError(ClientNotExistError);
  }
}

export const sextantWallet = new SextantWallet(info, ChainWalletBase);
