import type { TokenOrigin } from './chain.ts';

export const LAYOUTS = ['band', 'dydx'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** A chain that keeps its validators' agreed prices in state, and how it lays them out. */
export interface PriceSource {
  chainId: string;
  layout: Layout;
}

export interface PricedToken extends TokenOrigin {
  decimals: number;
  /** What the sources call it: `ATOM` is Band's `CS:ATOM-USD` and dYdX's `ATOM/USD`. */
  ticker: string;
}

export const SOURCES: PriceSource[] = [
  { chainId: 'laozi-mainnet', layout: 'band' },
  { chainId: 'dydx-mainnet-1', layout: 'dydx' },
];

/**
 * A proof covers a ticker's number, never which token it means, so only this table joins the two. It names a token
 * where it is issued. A bridged copy can lose its peg, and is not listed.
 */
export const PRICED_TOKENS: PricedToken[] = (
  [
    ['ATOM', 'cosmoshub-4', 'uatom', 6],
    ['OSMO', 'osmosis-1', 'uosmo', 6],
    ['TIA', 'celestia', 'utia', 6],
    ['INJ', 'injective-1', 'inj', 18],
    ['DYDX', 'dydx-mainnet-1', 'adydx', 18],
    ['AKT', 'akashnet-2', 'uakt', 6],
    ['USDC', 'noble-1', 'uusdc', 6],
    ['USDT', 'kava_2222-10', 'erc20/tether/usdt', 6],
    ['SCRT', 'secret-4', 'uscrt', 6],
    ['KAVA', 'kava_2222-10', 'ukava', 6],
    ['AXL', 'axelar-dojo-1', 'uaxl', 6],
    ['CRO', 'crypto-org-chain-mainnet-1', 'basecro', 8],
  ] as const
).map(([ticker, chainId, denom, decimals]) => ({ ticker, chainId, denom, decimals }));
