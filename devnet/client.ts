import type { Strategy } from '../src/core/chains/index.ts';
import { type ChainClient, createClient } from '../src/core/client.ts';
import { createLightClient, type LightOptions } from '../src/core/light/index.ts';
import { memoryStorage } from '../src/core/light/testing/storage.ts';
import { createPool } from '../src/core/nodes/index.ts';
import { systemClock } from '../src/core/time.ts';
import type { ChainFacts } from './facts.ts';
import { checkpointOf, walletChain } from './wallet-chain.ts';

/** `clock` and `storage` are the light client's. */
interface Options extends Partial<Pick<LightOptions, 'clock' | 'storage'>> {
  /** The chain's own nodes by default. */
  urls?: readonly string[];
  strategy?: Strategy;
  trustNode?: boolean;
  fetch?: typeof fetch;
  /** False to find a root by the nodes' agreement. */
  pinned?: boolean;
}

/** The wallet's client for a local chain, pinned to its root. End with `client.light.close()`. */
export function clientOf(facts: ChainFacts, options: Options = {}): ChainClient {
  const { urls = facts.nodes, strategy, trustNode, clock = systemClock, storage = memoryStorage() } = options;
  const chain = walletChain({ ...facts, nodes: [...urls] });
  const { id: chainId, nodes } = chain;
  const pool = createPool({ nodes, strategy, fetch: options.fetch ?? fetch, clock: systemClock, chainId });
  const checkpoint = options.pinned === false ? undefined : checkpointOf(facts);
  const light = createLightClient({ chainId, pool, clock, storage, checkpoint });
  return createClient({ chain, pool, light, trustNode });
}
