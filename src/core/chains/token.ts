import { assetOf } from './amount.ts';
import type { Asset, Chain, TokenOrigin } from './chain.ts';

type Holder = Pick<Chain, 'id' | 'assets'>;

/** A CW20 token's denom, as the chain registry and IBC write it. */
export const contractDenom = (address: string): string => `cw20:${address}`;

/** The contract that keeps a token's balances. Undefined for a token of the bank. */
export const contractOf = (denom: string): string | undefined =>
  /^cw20:([a-z][a-z0-9]*1[a-z0-9]{38,58})$/.exec(denom)?.[1];

/** A voucher whose way here is unknown counts as this chain's own token, whatever it is called. */
export const tokenOrigin = (denom: string, chain: Holder): TokenOrigin =>
  assetOf(denom, chain).origin ?? { chainId: chain.id, denom };

/** Neither a chain ID nor a denom holds a space. */
export const originKey = ({ chainId, denom }: TokenOrigin): string => `${chainId} ${denom}`;

/** Holdings with one key are one token, and their base units add up. */
export const tokenKey = (denom: string, chain: Holder): string => originKey(tokenOrigin(denom, chain));

/** A token as its issuer lists it, if that chain is among `chains`, and otherwise as `chain` does. */
export function issuedAsset(denom: string, chain: Holder, chains: readonly Holder[]): Asset & { listed: boolean } {
  const origin = tokenOrigin(denom, chain);
  const issued = assetOf(origin.denom, chains.find(({ id }) => id === origin.chainId) ?? { assets: [] });
  return issued.listed ? issued : assetOf(denom, chain);
}
