import * as v from 'valibot';

export const MAX_NODES = 32;
export const MAX_WEIGHT = 100;
export const MAX_DECIMALS = 30;
export const MAX_ASSETS = 2000;
export const SECP256K1_TYPE_URL = '/cosmos.crypto.secp256k1.PubKey';

const matching = (pattern: RegExp, message: string): v.GenericSchema<string> =>
  v.pipe(v.string(message), v.regex(pattern, message));
const whole = (min: number, max: number, message: string): v.GenericSchema<number> =>
  v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
/** Shown on screen, so it may hold no control or invisible character. */
const label = (what: string, max: number): v.GenericSchema<string> =>
  matching(new RegExp(`^(?!\\s)[^\\p{C}\\p{Zl}\\p{Zp}]{1,${max}}$`, 'u'), `${what} is 1 to ${max} visible characters.`);

export const ChainIdSchema = matching(
  /^[!-~]{1,50}$/,
  'A chain ID is 1 to 50 letters, digits or signs, with no spaces.',
);
/** The SDK's own rule for a denom. */
export const DenomSchema = matching(
  /^[a-zA-Z][a-zA-Z0-9/:._-]{2,127}$/,
  'A denom is 3 to 128 characters and starts with a letter, such as uatom.',
);
const CoinTypeSchema = whole(0, 2 ** 31 - 1, 'A coin type is a whole number, such as 118.');
const GasPriceSchema = matching(/^\d{1,30}(\.\d{1,18})?$/, 'A gas price is a plain number, such as 0.025.');
export const ChannelIdSchema = matching(/^channel-\d{1,20}$/, 'A channel is written as channel-0.');

function isNodeUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const url = new URL(text);
  // A host such as `*` parses too, and would be a wildcard in a browser permission.
  const isHost = /^\w[\w.-]*$|^\[/.test(url.hostname);
  return /^https?:$/.test(url.protocol) && isHost && !url.username && !url.password && !url.hash;
}

export const NodeSchema = v.object({
  url: v.pipe(
    v.string(),
    v.maxLength(300, 'A node’s address is at most 300 characters.'),
    v.check(isNodeUrl, 'A node’s address starts with https:// or http://, and holds no user name or password.'),
  ),
  /** Who runs it. Nodes of one operator count as one voice. */
  operator: label('An operator’s name', 64),
  weight: whole(1, MAX_WEIGHT, `A weight is a whole number from 1 to ${MAX_WEIGHT}.`),
});

export const AssetSchema = v.object({
  denom: DenomSchema,
  symbol: label('A symbol', 32),
  decimals: whole(0, MAX_DECIMALS, `Decimals are a whole number from 0 to ${MAX_DECIMALS}.`),
});

/** Prices of one unit of gas, in the denom itself. */
const FeeTokenSchema = v.object({
  denom: DenomSchema,
  low: GasPriceSchema,
  average: GasPriceSchema,
  high: GasPriceSchema,
});

/** A transfer channel that is known to lead to `chainId`. */
const ChannelSchema = v.object({
  chainId: ChainIdSchema,
  channel: ChannelIdSchema,
  counterpartyChannel: ChannelIdSchema,
  /** It was proven genuine once. Without this it is pinned: the registry or the user vouches for it. */
  checked: v.optional(v.literal(true)),
});

/** `{}` stands for a hash or an address, and comes after the host. */
const PageSchema = v.pipe(
  matching(
    /^https:\/\/[\w.-]+(:\d+)?\/[!-~]{0,200}\{\}[!-~]{0,50}$/,
    'An explorer’s page is an https address with {} in it.',
  ),
  v.check((page) => URL.canParse(page), 'An explorer’s page is not a web address.'),
);

export const ChainSchema = v.object({
  id: ChainIdSchema,
  name: label('A chain’s name', 48),
  prefix: matching(/^[a-z][a-z0-9@_:-]{0,29}$/, 'An address prefix is a short lower-case word, such as cosmos.'),
  coinType: CoinTypeSchema,
  altCoinTypes: v.pipe(v.array(CoinTypeSchema), v.maxLength(8)),
  /** Those of `altCoinTypes` that go with standard keys, on a chain that has moved to Ethereum-style ones. */
  standardCoinTypes: v.optional(v.pipe(v.array(CoinTypeSchema), v.maxLength(8))),
  keyType: v.picklist(['secp256k1', 'ethsecp256k1']),
  pubKeyTypeUrl: matching(/^\/[\w.]{1,127}$/, `A public key’s type looks like ${SECP256K1_TYPE_URL}.`),
  stakeDenom: v.optional(DenomSchema),
  nodes: v.pipe(
    v.array(NodeSchema),
    v.minLength(1, 'A chain needs at least one node.'),
    v.maxLength(MAX_NODES, `A chain has at most ${MAX_NODES} nodes.`),
    v.check((nodes) => new Set(nodes.map(({ url }) => url)).size === nodes.length, 'That node is already listed.'),
  ),
  assets: v.pipe(v.array(AssetSchema), v.maxLength(MAX_ASSETS)),
  feeTokens: v.pipe(v.array(FeeTokenSchema), v.minLength(1, 'A chain needs a token to pay fees in.'), v.maxLength(200)),
  channels: v.pipe(v.array(ChannelSchema), v.maxLength(200)),
  /** In Keplr's words, for sites that ask. The wallet itself goes by none of them. */
  features: v.optional(v.pipe(v.array(label('A feature', 64)), v.maxLength(64))),
  explorer: v.optional(v.object({ tx: PageSchema, account: v.optional(PageSchema) })),
});

/** The chain that issued a token, and its denom there. */
export interface TokenOrigin {
  chainId: string;
  denom: string;
}

/** A token on one chain: a denom of the bank, or `cw20:` and a contract's address. */
export interface Asset extends v.InferOutput<typeof AssetSchema> {
  /** Only on a voucher whose way here is known. The schema drops it, so no site, form or file can claim one. */
  origin?: TokenOrigin;
}

export type Chain = Omit<v.InferOutput<typeof ChainSchema>, 'assets'> & { assets: Asset[] };
export type ChainNode = v.InferOutput<typeof NodeSchema>;
export type Channel = v.InferOutput<typeof ChannelSchema>;
export type FeeToken = v.InferOutput<typeof FeeTokenSchema>;

type Addressing = Pick<Chain, 'prefix' | 'coinType' | 'keyType'>;

export const hasSameAddresses = (a: Addressing, b: Addressing): boolean =>
  a.prefix === b.prefix && a.coinType === b.coinType && a.keyType === b.keyType;
