import { fromHex } from '../src/core/bytes.ts';
import { type Chain, SECP256K1_TYPE_URL } from '../src/core/chains/index.ts';
import type { Checkpoint } from '../src/core/checkpoint/checkpoint.ts';
import type { DevnetFacts } from './facts.ts';

/** A local chain as the wallet is told of it. Each node counts as an operator of its own. */
export function walletChain(
  facts: Pick<DevnetFacts, 'chainId' | 'prefix' | 'denom' | 'nodes' | 'tokens'>,
  overrides: Partial<Chain> = {},
): Chain {
  const times = (price: string, factor: number): string => String(Number((Number(price) * factor).toPrecision(12)));
  return {
    id: facts.chainId,
    name: `Local ${facts.tokens[0].symbol}`,
    prefix: facts.prefix,
    coinType: 118,
    altCoinTypes: [],
    keyType: 'secp256k1',
    pubKeyTypeUrl: SECP256K1_TYPE_URL,
    stakeDenom: facts.denom,
    nodes: facts.nodes.map((url, index) => ({ url, operator: `Local node ${index + 1}`, weight: 1 })),
    assets: facts.tokens.map(({ denom, symbol, decimals }) => ({ denom, symbol, decimals })),
    feeTokens: facts.tokens.flatMap(({ denom, gasPrice }) =>
      gasPrice ? [{ denom, low: gasPrice, average: times(gasPrice, 2.5), high: times(gasPrice, 4) }] : [],
    ),
    channels: [],
    ...overrides,
  };
}

export const checkpointOf = ({ trust }: Pick<DevnetFacts, 'trust'>): Checkpoint => ({
  height: BigInt(trust.height),
  hash: fromHex(trust.hash),
});
