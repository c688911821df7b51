import * as v from 'valibot';
import {
  type Chain,
  ChainSchema,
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

/** The form for a chain that goes on under a new ID. */
export function formLike(chain: Chain, id: string): ChainForm {
  const [fee] = chain.feeTokens;
  const token = chain.assets.find(({ denom }) => denom === fee?.denom);
  return {
    ...BLANK_FORM,
    nodes: chain.nodes.map(({ url }) => url).join('\n'),
    name: `${chain.name} (${id})`,
    id,
    prefix: chain.prefix,
    denom: fee?.denom ?? '',
    symbol: token?.symbol ?? '',
    decimals: `${token?.decimals ?? ''}`,
    gasPrice: fee?.low ?? '',
    pubKeyTypeUrl: chain.pubKeyTypeUrl,
    coinType: `${chain.coinType}`,
  };
}

export const nodesIn = (typed: string): Chain['nodes'] => [
  ...new Map((typed.match(/[^\s,;]+/g) ?? ['']).map(nodeAt).map((node) => [node.url, node])).values(),
];

function valid<T>(schema: v.GenericSchema<unknown, T>, value: unknown): T {
  const parsed = v.safeParse(schema, value, { abortEarly: true });
  if (!parsed.success) throw new Fault('chain-invalid', parsed.issues[0].message);
  return parsed.output;
}

const wholeNumber = (typed: string): number => (/^\d+$/.test(typed) ? Number(typed) : Number.NaN);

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
