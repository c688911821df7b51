import packed from './built-in.generated.json' with { type: 'json' };
import { type Asset, type Chain, SECP256K1_TYPE_URL } from './chain.ts';
import { operatorOf } from './node-url.ts';
import testnets from './testnets.generated.json' with { type: 'json' };
import { voucherOver } from './voucher.ts';

// The list is large, so it is left out of this folder's index: only the background and the command import it.

/** A voucher is packed as its origin and the channels that it came in by, which take less room than their hash. */
export type PackedAsset = [denom: string, symbol: string, decimals: number, issuer?: string, ...channels: number[]];

/** A chain as `npm run chains` writes it. */
export interface PackedChain
  extends Pick<
    Chain,
    'id' | 'name' | 'prefix' | 'coinType' | 'altCoinTypes' | 'standardCoinTypes' | 'stakeDenom' | 'features'
  > {
  /** Only on chains with Ethereum-style keys. */
  ethKeyTypeUrl?: string;
  nodes: string[];
  assets: PackedAsset[];
  feeTokens: [denom: string, low: string, average: string, high: string][];
  channels: [chainId: string, channel: number, counterpartyChannel: number][];
  explorer?: [site: string, tx: string, account: string];
}

function unpackAsset([denom, symbol, decimals, chainId, ...channels]: PackedAsset): Asset {
  if (chainId === undefined) return { denom, symbol, decimals };
  return { denom: voucherOver(channels, denom), symbol, decimals, origin: { chainId, denom } };
}

function unpack({ ethKeyTypeUrl, nodes, assets, feeTokens, channels, explorer, ...chain }: PackedChain): Chain {
  const page = (at: 1 | 2): string => `https://${explorer?.[0]}${explorer?.[at]}{}`;
  return {
    ...chain,
    ...(explorer && { explorer: { tx: page(1), account: page(2) } }),
    keyType: ethKeyTypeUrl ? 'ethsecp256k1' : 'secp256k1',
    pubKeyTypeUrl: ethKeyTypeUrl ?? SECP256K1_TYPE_URL,
    nodes: nodes.map((url) => ({ url, operator: operatorOf(url), weight: 1 })),
    assets: assets.map(unpackAsset),
    feeTokens: feeTokens.map(([denom, low, average, high]) => ({ denom, low, average, high })),
    channels: channels.map(([chainId, near, far]) => ({
      chainId,
      channel: `channel-${near}`,
      counterpartyChannel: `channel-${far}`,
    })),
  };
}

let chains: Chain[] | undefined;

/** The main chains first, then the rest by name. */
export function builtInChains(): Chain[] {
  chains ??= (packed as unknown as PackedChain[]).map(unpack);
  return chains;
}

/** They are only on offer: the wallet, and any site, knows one once the user has added it. */
export const testNetworks = (): Chain[] => (testnets as unknown as PackedChain[]).map(unpack);
