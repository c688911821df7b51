// Keplr's `ChainInfo`, which is how sites describe a chain and expect one to be described.

import type { ChainInfoWithoutEndpoints, Currency } from '@keplr-wallet/types';
import * as v from 'valibot';
import {
  assetOf,
  type Chain,
  ChainIdSchema,
  ChainSchema,
  contractOf,
  DenomSchema,
  MAX_ASSETS,
  nodeAt,
  SECP256K1_TYPE_URL,
} from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { profileOf, validatorPrefixesOf } from '../../core/profiles/index.ts';
import { revealInvisible } from '../../core/text.ts';

const ETHEREUM_COIN_TYPE = 60;
/** What Keplr charges when a site names no prices. */
const DEFAULT_PRICES = { low: 0.01, average: 0.025, high: 0.04 };
const KEY_PACKAGE_BY_FEATURE = {
  'eth-secp256k1-cosmos': '/cosmos.evm.crypto.v1',
  'eth-secp256k1-initia': '/initia.crypto.v1beta1',
};

const shown = (maxLength: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(maxLength), v.transform(revealInvisible));
const isUnique = (items: unknown[]): boolean => new Set(items).size === items.length;

const Price = v.pipe(v.number(), v.finite(), v.minValue(0));
const Prices = v.pipe(
  v.object({ low: Price, average: Price, high: Price }),
  v.check(({ low, average, high }) => low <= average && average <= high, 'it must rise from low to high'),
);
const currency = {
  coinDenom: shown(32),
  coinMinimalDenom: v.pipe(v.string(), v.maxLength(300)),
  coinDecimals: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(18)),
};
const currencies = <T extends { coinMinimalDenom: string }>(
  item: v.GenericSchema<unknown, T>,
): v.GenericSchema<unknown, T[]> =>
  v.pipe(
    v.array(item),
    v.minLength(1),
    v.maxLength(MAX_ASSETS),
    v.check((list) => isUnique(list.map((each) => each.coinMinimalDenom)), 'it names a denom twice'),
  );
const Bip44 = v.object({ coinType: v.number() });

/** Anyone on the way could read what is asked of a plain `http` node, so a site may name one only on this machine. */
function isSafeEndpoint(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isLocal = url?.protocol === 'http:' && ['localhost', '127.0.0.1'].includes(url.hostname);
  return (isLocal || url?.protocol === 'https:') && !url?.search;
}

/** Only what Sextant uses. The rest is dropped, and with it any height or hash that a site would have us trust. */
export const SuggestionSchema = v.object({
  chainId: v.pipe(
    ChainIdSchema,
    v.check((id) => !/-\d+-\d+$/.test(id), 'it has two revision numbers'),
  ),
  chainName: shown(36),
  rpc: v.pipe(v.string(), v.check(isSafeEndpoint, 'it must be an https address with no query, or on localhost')),
  bip44: Bip44,
  alternativeBIP44s: v.nullish(v.array(Bip44), []),
  bech32Config: v.object({ bech32PrefixAccAddr: v.string() }),
  currencies: currencies(v.object({ ...currency, type: v.optional(v.string()) })),
  feeCurrencies: currencies(v.object({ ...currency, gasPriceStep: v.nullish(Prices) })),
  stakeCurrency: v.nullish(v.object(currency)),
  gasPriceStep: v.nullish(Prices),
  features: v.nullish(v.array(v.string()), []),
  hideInUI: v.nullish(v.literal(false, 'hideInUI is not allowed')),
});
type Suggestion = v.InferOutput<typeof SuggestionSchema>;

const decimalText = (price: number): string =>
  price.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: 18 });

function keyOf({ chainId, bip44, features }: Suggestion): Pick<Chain, 'keyType' | 'pubKeyTypeUrl'> {
  const isEthereum =
    bip44.coinType === ETHEREUM_COIN_TYPE || features.includes('eth-address-gen') || features.includes('eth-key-sign');
  if (!isEthereum) return { keyType: 'secp256k1', pubKeyTypeUrl: SECP256K1_TYPE_URL };
  const named = Object.entries(KEY_PACKAGE_BY_FEATURE).find(([feature]) => features.includes(feature))?.[1];
  const usual = profileOf(chainId).ethKeyTypeUrl ?? '/ethermint.crypto.v1.ethsecp256k1.PubKey';
  return { keyType: 'ethsecp256k1', pubKeyTypeUrl: named ? `${named}.ethsecp256k1.PubKey` : usual };
}

export function suggestedChain(info: Suggestion): Chain {
  // A contract's token is added with `suggestToken`, which reads its name from the chain.
  const native = info.currencies.filter(
    ({ type, coinMinimalDenom }) => !type && !contractOf(coinMinimalDenom) && v.is(DenomSchema, coinMinimalDenom),
  );
  const listed = [...info.feeCurrencies, ...(info.stakeCurrency ? [info.stakeCurrency] : []), ...native];
  const byDenom = new Map(listed.map((each) => [each.coinMinimalDenom, each]));
  const parsed = v.safeParse(ChainSchema, {
    id: info.chainId,
    name: info.chainName,
    prefix: info.bech32Config.bech32PrefixAccAddr,
    coinType: info.bip44.coinType,
    altCoinTypes: info.alternativeBIP44s.map(({ coinType }) => coinType),
    ...keyOf(info),
    stakeDenom: info.stakeCurrency?.coinMinimalDenom,
    nodes: [nodeAt(info.rpc)],
    assets: [...byDenom].map(([denom, each]) => ({ denom, symbol: each.coinDenom, decimals: each.coinDecimals })),
    feeTokens: info.feeCurrencies.map(({ coinMinimalDenom: denom, gasPriceStep }) => {
      const { low, average, high } = gasPriceStep ?? info.gasPriceStep ?? DEFAULT_PRICES;
      return { denom, low: decimalText(low), average: decimalText(average), high: decimalText(high) };
    }),
    channels: [],
  } satisfies Chain);
  if (!parsed.success) throw new Fault('bad-request', `The suggested chain is not valid. ${parsed.issues[0].message}`);
  return parsed.output;
}

export function chainInfoOf(chain: Chain): ChainInfoWithoutEndpoints {
  const currencyOf = (denom: string): Currency => {
    const { symbol, decimals } = assetOf(denom, chain);
    return { coinDenom: symbol, coinMinimalDenom: denom, coinDecimals: decimals };
  };
  const { prefix } = chain;
  const { operator, consensus } = validatorPrefixesOf(prefix);
  const keyFeatures = Object.entries(KEY_PACKAGE_BY_FEATURE).filter(([, path]) => chain.pubKeyTypeUrl.startsWith(path));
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
    currencies: chain.assets.filter(({ denom }) => !contractOf(denom)).map(({ denom }) => currencyOf(denom)),
    feeCurrencies: chain.feeTokens.map(({ denom, low, average, high }) => ({
      ...currencyOf(denom),
      gasPriceStep: { low: Number(low), average: Number(average), high: Number(high) },
    })),
    stakeCurrency: chain.stakeDenom === undefined ? undefined : currencyOf(chain.stakeDenom),
    features:
      chain.keyType === 'ethsecp256k1' ? ['eth-address-gen', 'eth-key-sign', ...keyFeatures.map(([name]) => name)] : [],
  };
}
