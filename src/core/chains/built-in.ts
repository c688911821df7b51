import packed from './built-in.generated.json' with { type: 'json' };
import { type Chain, SECP256K1_TYPE_URL } from './chain.ts';
import { operatorOf } from './node-url.ts';
import testnets from './testnets.generated.json' with { type: 'json' };

// The list is large, so it is left out of this folder's index: only the background and the command import it.

/** A chain as `npm run chains` writes it. */
export interface PackedChain
  extends Pick<Chain, 'id' | 'name' | 'prefix' | 'coinType' | 'altCoinTypes' | 'standardCoinTypes' | 'stakeDenom'> {
  /** Only on chains with Ethereum-style keys. */
  ethKeyTypeUrl?: string;
  nodes: string[];
  assets: [denom: string, symbol: string, decimals: number][];
  feeTokens: [denom: string, low: string, average: string, high: string][];
  channels: [chainId: string, channel: number, counterpartyChannel: number][];
}

function unpack({ ethKeyTypeUrl, nodes, assets, feeTokens, channels, ...chain }: PackedChain): Chain {
  return {
    ...chain,
    keyType: ethKeyTypeUrl ? 'ethsecp256k1' : 'secp256k1',
    pubKeyTypeUrl: ethKeyTypeUrl ?? SECP256K1_TYPE_URL,
    nodes: nodes.map((url) => ({ url, operator: operatorOf(url), weight: 1 })),
    assets: assets.map(([denom, symbol, decimals]) => ({ denom, symbol, decimals })),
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
