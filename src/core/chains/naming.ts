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

/** A contract's token keeps the symbol that it gave itself only if no other token on any of `chains` has it. */
export function contractAsset(
  chainId: string,
  contract: string,
  { symbol, decimals }: Pick<Asset, 'symbol' | 'decimals'>,
  chains: readonly Chain[],
): Asset {
  const denom = contractDenom(contract);
  const mark = `CW20 ${contract.slice(-6)}`;
  // Letters of other scripts can pass for Latin ones.
  if (!/^[A-Za-z0-9][\w.-]{0,15}$/.test(symbol)) return { denom, symbol: mark, decimals };
  const [own, plain] = [originKey({ chainId, denom }), plainName(symbol)];
  const isTaken = chains.some((chain) =>
    chain.assets.some((other) => plainName(other.symbol) === plain && tokenKey(other.denom, chain) !== own),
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
