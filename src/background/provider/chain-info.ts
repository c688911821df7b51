// Keplr's `ChainInfo`, which is how sites describe a chain and expect one to be described.

import type { ChainInfoWithoutEndpoints, Currency } from '@keplr-wallet/types';
import { assetOf, type Chain, contractOf } from '../../core/chains/index.ts';
import { profileOf, validatorPrefixesOf } from '../../core/profiles/index.ts';

export const KEY_PACKAGE_BY_FEATURE = {
  'eth-secp256k1-cosmos': '/cosmos.evm.crypto.v1',
  'eth-secp256k1-initia': '/initia.crypto.v1beta1',
};

/** Those that the chain came with, and those that follow from what the wallet knows of it. */
function featuresOf({ id, features = [], channels, keyType, pubKeyTypeUrl }: Chain): string[] {
  const ofKey = Object.entries(KEY_PACKAGE_BY_FEATURE).filter(([, path]) => pubKeyTypeUrl.startsWith(path));
  const all = new Set([
    ...features,
    ...(profileOf(id).features ?? []),
    ...(channels.length > 0 ? ['ibc-transfer', 'ibc-go'] : []),
    ...(keyType === 'ethsecp256k1' ? ['eth-address-gen', 'eth-key-sign', ...ofKey.map(([name]) => name)] : []),
  ]);
  if (all.has('secretwasm')) all.delete('cosmwasm');
  return [...all];
}

export function chainInfoOf(chain: Chain): ChainInfoWithoutEndpoints {
  const currencyOf = (denom: string): Currency => {
    const { symbol, decimals } = assetOf(denom, chain);
    return { coinDenom: symbol, coinMinimalDenom: denom, coinDecimals: decimals };
  };
  const { prefix } = chain;
  const { operator, consensus } = validatorPrefixesOf(prefix);
  return {
    chainId: chain.id,
    chainName: chain.name,
    rpc: undefined,
    rest: undefined,
    nodeProvider: undefined,
    bip44: { coinType: chain.coinType },
    alternativeBIP44s: chain.altCoinTypes.map((coinType) => ({ coinType })),
    bech32Config: {
      bech32PrefixAccAddr: prefix,
      bech32PrefixAccPub: `${prefix}pub`,
      bech32PrefixValAddr: operator,
      bech32PrefixValPub: `${operator}pub`,
      bech32PrefixConsAddr: consensus,
      bech32PrefixConsPub: `${consensus}pub`,
    },
    // Which contract tokens the user added is not a site's business.
    currencies: chain.assets.filter(({ denom }) => !contractOf(denom)).map(({ denom }) => currencyOf(denom)),
    feeCurrencies: chain.feeTokens.map(({ denom, low, average, high }) => ({
      ...currencyOf(denom),
      gasPriceStep: { low: Number(low), average: Number(average), high: Number(high) },
    })),
    stakeCurrency: chain.stakeDenom === undefined ? undefined : currencyOf(chain.stakeDenom),
    features: featuresOf(chain),
  };
}
