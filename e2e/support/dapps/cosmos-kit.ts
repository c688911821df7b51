import './node-globals.ts';
import { Logger, WalletManager } from '@cosmos-kit/core';
import { wallets } from '@cosmos-kit/keplr-extension';
import { sextantWallet } from '../../../demo/buttons/cosmos-kit.ts';
import { chain, offer } from './page.ts';

const NAME = 'local';
const [{ coinMinimalDenom: denom, coinDenom: symbol, coinDecimals: exponent, gasPriceStep }] = chain.feeCurrencies;

// cosmos-kit takes a chain in the form of the chain registry, and makes its own suggestion of it.
const registered = {
  chain_name: NAME,
  chain_type: 'cosmos',
  chain_id: chain.chainId,
  pretty_name: chain.chainName,
  bech32_prefix: chain.bech32Config?.bech32PrefixAccAddr,
  slip44: chain.bip44.coinType,
  fees: { fee_tokens: [{ denom, low_gas_price: gasPriceStep.low }] },
  apis: { rpc: [{ address: chain.rpc }], rest: [{ address: chain.rest }] },
};
const assets = [{ base: denom, symbol, display: symbol, denom_units: [{ denom: symbol, exponent }] }];

const manager = new WalletManager(
  [registered as never],
  [...wallets, sextantWallet],
  new Logger('NONE'),
  true,
  true,
  [],
  [{ chain_name: NAME, assets } as never],
);
await manager.onMounted();
const wallet = manager.getChainWallet(NAME, location.search.slice(1) || 'keplr-extension');
wallet.activate();

offer({
  connect: () => wallet.connect(true),
  address: () => wallet.address,
  signer: async (mode) => wallet.client.getOfflineSigner?.(chain.chainId, mode) as never,
  signText: (text) => wallet.client.signArbitrary?.(chain.chainId, wallet.address ?? '', text) as never,
});
