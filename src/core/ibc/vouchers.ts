import { type Asset, type Chain, contractOf, MAX_ASSETS } from '../chains/index.ts';
import { MAX_SYMBOL_LENGTH } from '../chains/naming.ts';
import { TRANSFER_PORT } from '../state/ibc.ts';
import { denomOf, isVoucher, type Trace } from '../state/ibc-traces.ts';

/** The vouchers whose traces are read at once. Anyone can send an account more. */
export const MAX_TRACES = 50;

/** The chain that a pinned or checked channel leads to, if it is among `chains`. */
export function across(chain: Chain, channel: string, chains: readonly Chain[]): Chain | undefined {
  const pin = chain.channels.find((candidate) => candidate.channel === channel);
  return chains.find(({ id }) => id === pin?.chainId);
}

/**
 * Adds the names and origins of vouchers to a chain's assets: each neighbour's own tokens, as they arrive over the channel pinned
 * to it. The same token by any other way has another denom, and gets no name.
 */
export function withVouchers(chain: Chain, chains: readonly Chain[]): Chain {
  const assets = new Map<string, Asset>(chain.assets.map((asset) => [asset.denom, asset]));
  const arrivals: { asset: Asset; from: string }[] = [];
  for (const { channel, checked } of chain.channels) {
    const home = across(chain, channel, chains);
    if (!home) continue;
    // A contract's token travels by a port of its own.
    for (const own of home.assets.filter(({ denom }) => !isVoucher(denom) && !contractOf(denom))) {
      const denom = denomOf({ base: own.denom, hops: [{ port: TRANSFER_PORT, channel }] });
      // Nobody vouches for a checked channel, or for this chain's validators, so its tokens are not added up on that alone.
      const [listed, from] = [assets.get(denom), !checked && { origin: { chainId: home.id, denom: own.denom } }];
      if (listed) assets.set(denom, { ...from, ...listed });
      else arrivals.push({ asset: { ...own, denom, ...from }, from: home.name });
    }
  }

  const uses = new Map<string, number>();
  for (const { symbol } of [...chain.assets, ...arrivals.map(({ asset }) => asset)]) {
    uses.set(symbol, (uses.get(symbol) ?? 0) + 1);
  }
  for (const { asset, from } of arrivals) {
    // Two tokens must never look like one.
    const symbol = uses.get(asset.symbol) === 1 ? asset.symbol : `${asset.symbol} (${from})`;
    if (symbol.length <= MAX_SYMBOL_LENGTH && assets.size < MAX_ASSETS) assets.set(asset.denom, { ...asset, symbol });
  }
  return { ...chain, assets: [...assets.values()] };
}

/** Where a voucher came from, as far as pinned channels tell. */
export interface Origin {
  /** The denom where it was issued. Its issuer chose it, so it vouches for nothing. */
  base: string;
  /** From this chain back towards the issuer. Past a channel that is not pinned, no chain is named. */
  hops: { channel: string; chainName?: string }[];
}

export function originOf({ base, hops }: Trace, chain: Chain, chains: readonly Chain[]): Origin {
  let here: Chain | undefined = chain;
  return {
    base,
    hops: hops.map(({ port, channel }) => {
      here = here && port === TRANSFER_PORT ? across(here, channel, chains) : undefined;
      return { channel, ...(here && { chainName: here.name }) };
    }),
  };
}
