// Sextant as a button of its own in interchain-kit: add `sextantWallet` to the `wallets` of your `ChainProvider`.
import { CosmosWallet, ExtensionWallet, type Wallet } from '@interchain-kit/core';

const info: Wallet = {
  name: 'sextant-extension',
  prettyName: 'Sextant',
  mode: 'extension',
  windowKey: 'sextant',
  cosmosKey: 'sextant',
  keystoreChange: 'sextant_keystorechange',
};

export const sextantWallet = new ExtensionWallet(info);
sextantWallet.setNetworkWallet('cosmos', new CosmosWallet(info));
