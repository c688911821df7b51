// A chain that a site suggests. The rules are Keplr's, so that a suggestion fares the same in either wallet.
import * as v from 'valibot';
import {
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
import { profileOf } from '../../core/profiles/index.ts';
import { revealInvisible } from '../../core/text.ts';
import { KEY_PACKAGE_BY_FEATURE } from './chain-info.ts';

const ETHEREUM_COIN_TYPE = 60;
const EVM_DECIMALS = 18;
/** What Keplr charges when a site names no prices. */
const DEFAULT_PRICES = { low: 0.01, average: 0.025, high: 0.04 };
/** What a chain in the wallet can hold. Keplr has no such limits, so the rest is cut and not refused. */
const KEPT = { name: 48, symbol: 32, altCoinTypes: 8, feeTokens: 200 };

const FEATURES = `stargate no-legacy-stdTx cosmwasm wasmd_0.24+ secretwasm authz-msg-revoke-fixed axelar-evm-bridge
  ibc-transfer ibc-go ibc-go-v7-hot-fix ibc-pfm ibc-v2 query:/cosmos/bank/v1beta1/spendable_balances
  feemarket evm-feemarket initia-dynamicfee op-stack-l1-data-fee osmosis-base-fee-beta osmosis-txfees terra-classic-fee
  eth-address-gen eth-key-sign eth-secp256k1-cosmos eth-secp256k1-initia evm-ledger-sign-plain-json
  force-enable-evm-ledger /cosmos.evm.types.v1.ExtensionOptionsWeb3Tx`.split(/\s+/);

const isUnique = (items: unknown[]): boolean => new Set(items).size === items.length;

const Text = v.pipe(v.string(), v.nonEmpty('it is empty'));
const Uri = v.pipe(v.string(), v.regex(/^[a-z][a-z\d+.-]*:[!-~]+$/i, 'it must be a URI'));
const NoQuery = v.pipe(Text, v.excludes('?', 'it must have no query'));

const Price = v.pipe(v.number(), v.finite(), v.minValue(0));
const Prices = v.pipe(
  v.object({ low: Price, average: Price, high: Price }),
  v.check(({ low, average, high }) => low <= average && average <= high, 'it must rise from low to high'),
);

const currency = {
  coinDenom: Text,
  coinMinimalDenom: Text,
  coinDecimals: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(18)),
  coinGeckoId: v.optional(Text),
  coinImageUrl: v.optional(Uri),
};
const inBank = { ...currency, type: v.optional(v.never('it must be a token of the bank')) };
const Currency = v.variant('type', [
  v.object({ ...currency, type: v.optional(v.undefined()) }),
  v.object({ ...currency, type: v.literal('cw20'), contractAddress: Text }),
  v.object({ ...currency, type: v.literal('secret20'), contractAddress: Text, viewingKey: Text }),
]);

const listOf = <T extends { coinMinimalDenom: string; contractAddress?: string }>(
  item: v.GenericSchema<unknown, T>,
): v.GenericSchema<unknown, T[]> =>
  v.pipe(
    v.array(item),
    v.minLength(1),
    v.maxLength(MAX_ASSETS),
    v.check(
      (list) => isUnique(list.map((each) => `${each.contractAddress} ${each.coinMinimalDenom}`)),
      'it names a denom twice',
    ),
  );

const Bip44 = v.object({ coinType: v.number() });

/** Anyone on the way could read what is asked of a plain `http` node, so a site may name one only on this machine. */
function isSafeEndpoint(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isLocal = url?.protocol === 'http:' && ['localhost', '127.0.0.1'].includes(url.hostname);
  return (isLocal || url?.protocol === 'https:') && !text.includes('?');
}

/** Other members are dropped, and with them any height or hash that a site would have us trust. */
export const SuggestionSchema = v.object({
  chainId: v.pipe(
    ChainIdSchema,
    v.check((id) => !/.-\d+-\d+$/.test(id), 'it has two revision numbers'),
  ),
  chainName: v.pipe(Text, v.maxLength(36)),
  rpc: v.pipe(v.string(), v.check(isSafeEndpoint, 'it must be an https address with no query, or on localhost')),
  // Keplr demands `rest` and every prefix. Sextant uses neither, and sites that were written for it leave them out.
  rest: v.optional(v.pipe(Uri, NoQuery)),
  bip44: Bip44,
  alternativeBIP44s: v.nullish(v.array(Bip44), []),
  bech32Config: v.object({
    bech32PrefixAccAddr: Text,
    bech32PrefixAccPub: v.optional(Text),
    bech32PrefixValAddr: v.optional(Text),
    bech32PrefixValPub: v.optional(Text),
    bech32PrefixConsAddr: v.optional(Text),
    bech32PrefixConsPub: v.optional(Text),
  }),
  currencies: listOf(Currency),
  feeCurrencies: listOf(v.object({ ...inBank, gasPriceStep: v.nullish(Prices) })),
  stakeCurrency: v.nullish(v.object(inBank)),
  gasPriceStep: v.nullish(Prices),
  features: v.nullish(v.array(v.picklist(FEATURES, 'it is no feature of Keplr’s')), []),
  evm: v.optional(v.object({ chainId: v.union([v.number(), v.pipe(v.string(), v.decimal())]), rpc: NoQuery })),
  nodeProvider: v.optional(
    v.object({
      name: v.pipe(Text, v.maxLength(30)),
      email: v.optional(v.pipe(v.string(), v.regex(/^[^\s@]+@[^\s@.]+\.[^\s@]+$/, 'it must be an email address'))),
      discord: v.optional(Uri),
      website: v.optional(Uri),
    }),
  ),
  ...v.entriesFromList(['walletUrl', 'walletUrlForStaking', 'chainSymbolImageUrl'], v.optional(Uri)),
  hideInUI: v.nullish(v.literal(false, 'hideInUI is not allowed')),
});
type Suggestion = v.InferOutput<typeof SuggestionSchema>;

const invalid = (reason: string): Fault => new Fault('bad-request', `The suggested chain is not valid. ${reason}`);

/** The rules that join several members. */
function contradictionIn(info: Suggestion): string | undefined {
  const { currencies, feeCurrencies, stakeCurrency, features, nodeProvider } = info;
  const coinTypes = [info.bip44, ...info.alternativeBIP44s].map(({ coinType }) => coinType);
  if (!isUnique(coinTypes)) return 'A coin type is given twice.';
  if (coinTypes.length > 1 && coinTypes.includes(ETHEREUM_COIN_TYPE)) return 'Coin type 60 must be the only one.';
  if (!isUnique(features)) return 'A feature is given twice.';
  if (features.includes('cosmwasm') && features.includes('secretwasm')) return 'It has both cosmwasm and secretwasm.';
  if (nodeProvider && !nodeProvider.email && !nodeProvider.discord) return 'Its nodeProvider needs email or discord.';
  const staked = currencies.find((each) => !each.type && each.coinMinimalDenom === stakeCurrency?.coinMinimalDenom);
  if (stakeCurrency && !staked) return 'Its stakeCurrency is not among its currencies.';
  const main = [currencies[0], feeCurrencies[0], stakeCurrency, staked];
  if (info.evm && main.some((each) => each && each.coinDecimals !== EVM_DECIMALS)) {
    return 'The first currency, the first fee currency and the stake currency of an EVM chain have 18 decimals.';
  }
  return undefined;
}

const shown = (text: string, length: number): string => [...revealInvisible(text.trim())].slice(0, length).join('');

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

/** Only the user adds a contract's token, whose name and decimals are then proven. No bank holds an unlawful denom. */
const isInBank = ({ type, coinMinimalDenom }: { type?: string; coinMinimalDenom: string }): boolean =>
  !type && v.is(DenomSchema, coinMinimalDenom) && !contractOf(coinMinimalDenom);

export function suggestedChain(info: Suggestion): Chain {
  const contradiction = contradictionIn(info);
  if (contradiction) throw invalid(contradiction);
  const fees = info.feeCurrencies.filter(isInBank).slice(0, KEPT.feeTokens);
  const stake = info.stakeCurrency ? [info.stakeCurrency].filter(isInBank) : [];
  const listed = [...fees, ...stake, ...info.currencies.filter(isInBank)];
  const byDenom = new Map(listed.map((each) => [each.coinMinimalDenom, each]));
  const parsed = v.safeParse(ChainSchema, {
    id: info.chainId,
    name: shown(info.chainName, KEPT.name),
    prefix: info.bech32Config.bech32PrefixAccAddr,
    coinType: info.bip44.coinType,
    altCoinTypes: info.alternativeBIP44s.slice(0, KEPT.altCoinTypes).map(({ coinType }) => coinType),
    ...keyOf(info),
    stakeDenom: stake[0]?.coinMinimalDenom,
    nodes: [nodeAt(info.rpc)],
    assets: [...byDenom].map(([denom, { coinDenom, coinDecimals: decimals }]) => ({
      denom,
      symbol: shown(coinDenom, KEPT.symbol),
      decimals,
    })),
    feeTokens: fees.map(({ coinMinimalDenom: denom, gasPriceStep }) => {
      const { low, average, high } = gasPriceStep ?? info.gasPriceStep ?? DEFAULT_PRICES;
      return { denom, low: decimalText(low), average: decimalText(average), high: decimalText(high) };
    }),
    channels: [],
    ...(info.features.length > 0 && { features: info.features }),
  } satisfies Chain);
  if (!parsed.success) throw invalid(parsed.issues[0].message);
  return parsed.output;
}
