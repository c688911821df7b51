import type { DevnetFacts } from '../../devnet/facts.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { fromHex } from '../../src/core/bytes.ts';
import { type ChainClient, createClient } from '../../src/core/client.ts';
import { createLightClient } from '../../src/core/light/index.ts';
import { memoryStorage } from '../../src/core/light/testing/storage.ts';
import { createPool } from '../../src/core/nodes/index.ts';
import { systemClock as clock } from '../../src/core/time.ts';

interface Options {
  /** The chain's own nodes by default. */
  urls?: readonly string[];
  trustNode?: boolean;
  fetch?: typeof fetch;
}

/** The wallet's client for a local chain, pinned to its root. End with `client.light.close()`. */
export function clientOf(facts: DevnetFacts, { urls = facts.nodes, trustNode, ...options }: Options = {}): ChainClient {
  const nodes = urls.map((url, index) => ({ url, operator: `Operator ${index}`, weight: 1 }));
  const chain = walletChain(facts, { nodes });
  const pool = createPool({ nodes, fetch: options.fetch ?? fetch, clock, chainId: chain.id });
  const checkpoint = { height: BigInt(facts.trust.height), hash: fromHex(facts.trust.hash) };
  const light = createLightClient({ chainId: chain.id, pool, clock, storage: memoryStorage(), checkpoint });
  return createClient({ chain, pool, light, trustNode });
}
