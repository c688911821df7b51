import type { Asset, Chain, TokenOrigin } from './chain.ts';
import { contractDenom, originKey, tokenKey } from './token.ts';

// Names for tokens that no list has. Two tokens must never look like one.

export const MAX_SYMBOL_LENGTH = 32;

/** A name as it reads at a glance: without case, accents, spaces or signs. */
export const plainName = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Letters of other scripts can pass for Latin ones. */
const PLAIN_SYMBOL = /^[A-Za-z0-9][\w.-]{0,15}$/;

/** Equal for symbols that look alike, such as OSMO and 0SMO, or INJ and lNJ. */
const shapeOf = (symbol: string): string => plainName(symbol).replaceAll('0', 'o').replace(/[1l]/g, 'i');

/** Those of `assets` whose symbols could not be taken for one that `chains` list. */
export function unmistakable(assets: Asset[], chains: readonly Chain[]): Asset[] {
  const taken = new Set(chains.flatMap((chain) => chain.assets.map(({ symbol }) => shapeOf(symbol))));
  return assets.filter(({ symbol }) => PLAIN_SYMBOL.test(symbol) && !taken.has(shapeOf(symbol)));
}

/** A contract's token keeps the symbol that it gave itself only if no other token on any of `chains` has it. */
export function contractAsset(
  chainId: string,
  contract: string,
  { symbol, decimals }: Pick<Asset, 'symbol' | 'decimals'>,
  chains: readonly Chain[],
): Asset {
  const denom = contractDenom(contract);
  const mark = `CW20 ${contract.slice(-6)}`;
  if (!PLAIN_SYMBOL.test(symbol)) return { denom, symbol: mark, decimals };
  const [own, shape] = [originKey({ chainId, denom }), shapeOf(symbol)];
  const isTaken = chains.some((chain) =>
    chain.assets.some((other) => shapeOf(other.symbol) === shape && tokenKey(other.denom, chain) !== own),
  );
  return { denom, symbol: isTaken ? `${symbol} (${mark})` : symbol, decimals };
}

/** A voucher whose way was proven, as its issuer lists it. Undefined if the issuer does not, or no name is free. */
export function voucherAsset(
  chain: Chain,
  { denom, origin, channel, via }: { denom: string; origin: TokenOrigin; channel: string; via?: string },
  chains: readonly Chain[],
): Asset | undefined {
  const issued = chains.find(({ id }) => id === origin.chainId)?.assets.find((asset) => asset.denom === origin.denom);
  if (!issued) return undefined;
  const symbol = [via ? `${issued.symbol} (via ${via})` : issued.symbol, `${issued.symbol} (${channel})`].find(
    (name) => name.length <= MAX_SYMBOL_LENGTH && !chain.assets.some((other) => other.symbol === name),
  );
  return symbol === undefined ? undefined : { denom, symbol, decimals: issued.decimals, origin };
}
