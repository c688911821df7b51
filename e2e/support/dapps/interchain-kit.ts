import './node-globals.ts';
import { CosmosWallet, WalletManager } from '@interchain-kit/core';
import { sextantWallet } from '../../../demo/buttons/interchain-kit.ts';
import { chain, offer } from './page.ts';

const chainName = 'local';
const { chainId } = chain;
const [{ coinMinimalDenom: denom, coinDenom: symbol, coinDecimals: exponent, gasPriceStep }] = chain.feeCurrencies;

const registered = {
  chainName,
  chainId,
  chainType: 'cosmos',
  prettyName: chain.chainName,
  bech32Prefix: chain.bech32Config?.bech32PrefixAccAddr,
  slip44: chain.bip44.coinType,
  fees: { feeTokens: [{ denom, lowGasPrice: gasPriceStep.low }] },
  apis: { rpc: [{ address: chain.rpc }], rest: [{ address: chain.rest }] },
};
const assets = [{ base: denom, symbol, display: symbol, denomUnits: [{ denom: symbol, exponent }] }];

const manager = await WalletManager.create([registered as never], [{ chainName, assets } as never], [sextantWallet]);
const { name } = sextantWallet.info;

let address: string | undefined;
async function readAccount() {
  ({ address } = await manager.getAccount(name, chainName));
}
sextantWallet.events.on('accountChanged', readAccount);

offer({
  connect: () => manager.connect(name, chainName).then(readAccount),
  address: () => address,
  signer: (mode) => sextantWallet.getOfflineSigner(chainId, mode) as never,
  signText: (text) => sextantWallet.getWalletByType(CosmosWallet)?.signArbitrary(chainId, address ?? '', text) as never,
});
