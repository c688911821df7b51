import * as v from 'valibot';
import {
  type Asset,
  AssetSchema,
  type Chain,
  ChainSchema,
  ChannelIdSchema,
  formatAmount,
  nodeAt,
  parseAmount,
  SECP256K1_TYPE_URL,
} from '../../core/chains/index.ts';
import { type Checkpoint, parseBlockHash, parseHeight } from '../../core/checkpoint/checkpoint.ts';
import { Fault } from '../../core/fault.ts';

export const KEY_KINDS = [
  { value: SECP256K1_TYPE_URL, label: 'Standard' },
  { value: '/cosmos.evm.crypto.v1.ethsecp256k1.PubKey', label: 'Ethereum style (Cosmos EVM)' },
  { value: '/ethermint.crypto.v1.ethsecp256k1.PubKey', label: 'Ethereum style (Ethermint)' },
  { value: '/injective.crypto.v1beta1.ethsecp256k1.PubKey', label: 'Ethereum style (Injective)' },
];

export const BLANK_FORM = {
  nodes: '',
  name: '',
  id: '',
  prefix: '',
  denom: '',
  symbol: '',
  decimals: '',
  gasPrice: '',
  pubKeyTypeUrl: SECP256K1_TYPE_URL,
  coinType: '118',
  height: '',
  hash: '',
};

export type ChainForm = typeof BLANK_FORM;
export type FormErrors = Partial<Record<keyof ChainForm, string>>;

const PRICE_DECIMALS = 18;
const { entries } = ChainSchema;
const asset = entries.assets.item.entries;

export function formOf(chain: Chain): ChainForm {
  const [fee] = chain.feeTokens;
  const token = chain.assets.find(({ denom }) => denom === fee?.denom);
  return {
    ...BLANK_FORM,
    nodes: chain.nodes.map(({ url }) => url).join('\n'),
    name: chain.name,
    id: chain.id,
    prefix: chain.prefix,
    denom: fee?.denom ?? '',
    symbol: token?.symbol ?? '',
    decimals: `${token?.decimals ?? ''}`,
    gasPrice: fee?.low ?? '',
    pubKeyTypeUrl: chain.pubKeyTypeUrl,
    coinType: `${chain.coinType}`,
  };
}

/** The form for a chain that goes on under a new ID. */
export const formLike = (chain: Chain, id: string): ChainForm => ({
  ...formOf(chain),
  name: `${chain.name} (${id})`,
  id,
});

export const nodesIn = (typed: string): Chain['nodes'] => [
  ...new Map((typed.match(/[^\s,;]+/g) ?? ['']).map(nodeAt).map((node) => [node.url, node])).values(),
];

function valid<T>(schema: v.GenericSchema<unknown, T>, value: unknown): T {
  const parsed = v.safeParse(schema, value, { abortEarly: true });
  if (!parsed.success) throw new Fault('chain-invalid', parsed.issues[0].message);
  return parsed.output;
}

const wholeNumber = (typed: string): number => (/^\d+$/.test(typed) ? Number(typed) : Number.NaN);

export const assetIn = ({ denom, symbol, decimals }: Pick<ChainForm, 'denom' | 'symbol' | 'decimals'>): Asset =>
  valid(AssetSchema, { denom: denom.trim(), symbol: symbol.trim(), decimals: wholeNumber(decimals.trim()) });

/** Takes `channel-7`, `Channel 7`, `transfer/channel-7` and `7`. */
export const channelIn = (typed: string): string =>
  valid(ChannelIdSchema, typed.trim().replace(/^(transfer\/)?(channel\W?)?(?=\d+$)/i, 'channel-'));

function gasPrices(typed: string): Record<'low' | 'average' | 'high', string> {
  if (typed === '')
    throw new Fault('chain-invalid', 'Enter the lowest gas price that the chain accepts, such as 0.025.');
  const low = parseAmount(typed, PRICE_DECIMALS);
  const times = (percent: bigint): string => formatAmount((low * percent) / 100n, PRICE_DECIMALS);
  return { low: times(100n), average: times(150n), high: times(200n) };
}

/** Reads every field, so that all mistakes show at once, each beside its own. `like` supplies what the form lacks. */
export function readForm(
  form: ChainForm,
  like?: Chain,
): { chain: Chain; checkpoint?: Checkpoint } | { errors: FormErrors } {
  const errors: FormErrors = {};
  function field<T>(name: keyof ChainForm, read: (typed: string) => T): T {
    try {
      return read(form[name].trim());
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      errors[name] = error.message;
      // Never used: a form with errors gives no chain.
      return undefined as T;
    }
  }

  const denom = field('denom', (typed) => valid(asset.denom, typed));
  const others = <T extends { denom: string }>(all: T[] = []): T[] => all.filter((each) => each.denom !== denom);
  const chain: Chain = {
    nodes: field('nodes', (typed) => valid(entries.nodes, nodesIn(typed))),
    name: field('name', (typed) => valid(entries.name, typed)),
    id: field('id', (typed) => valid(entries.id, typed)),
    prefix: field('prefix', (typed) => valid(entries.prefix, typed.toLowerCase().replace(/1([^1]{38,})?$/, ''))),
    coinType: field('coinType', (typed) => valid(entries.coinType, wholeNumber(typed))),
    altCoinTypes: like?.altCoinTypes ?? [],
    keyType: form.pubKeyTypeUrl === SECP256K1_TYPE_URL ? 'secp256k1' : 'ethsecp256k1',
    pubKeyTypeUrl: form.pubKeyTypeUrl,
    stakeDenom: like ? like.stakeDenom : denom,
    assets: [
      {
        denom,
        symbol: field('symbol', (typed) => valid(asset.symbol, typed)),
        decimals: field('decimals', (typed) => valid(asset.decimals, wholeNumber(typed))),
      },
      ...others(like?.assets),
    ],
    feeTokens: [{ denom, ...field('gasPrice', gasPrices) }, ...others(like?.feeTokens)],
    channels: [],
  };
  const isPinned = `${form.height}${form.hash}`.trim() !== '';
  const checkpoint = isPinned
    ? { height: field('height', parseHeight), hash: field('hash', parseBlockHash) }
    : undefined;
  return Object.keys(errors).length > 0 ? { errors } : { chain, checkpoint };
}

/** As `readForm`, for a chain that exists. What the form does not show stays, and so do tiers whose lowest is the same. */
export function readEdit(form: ChainForm, before: Chain): ReturnType<typeof readForm> {
  const was = formOf(before);
  // A denom that is corrected was a mistake, so it goes.
  const kept = <T extends { denom: string }>(all: T[]): T[] => all.filter(({ denom }) => denom !== was.denom);
  const read = readForm(form, { ...before, assets: kept(before.assets), feeTokens: kept(before.feeTokens) });
  if ('errors' in read) return read;
  const denom = form.denom.trim();
  const isSameFee = denom === was.denom && form.gasPrice.trim() === was.gasPrice;
  return {
    chain: {
      ...before,
      ...read.chain,
      keyType: form.pubKeyTypeUrl === was.pubKeyTypeUrl ? before.keyType : read.chain.keyType,
      stakeDenom: before.stakeDenom === was.denom ? denom : before.stakeDenom,
      feeTokens: isSameFee ? before.feeTokens : read.chain.feeTokens,
      nodes: before.nodes,
      channels: before.channels,
    },
  };
}
