import type { ChainClient } from '../../core/client.ts';
import { forgetTrust } from '../trust/index.ts';
import { connectionTo, disconnect, withChainMutex } from './connections.ts';
import { priceChainIds } from './price-chains.ts';
import { findChain, knownSetup } from './settings.ts';

/** Reads a chain that may be switched off, and leaves it so. The user must have agreed to this one contact. */
export async function visit<T>(chainId: string, task: (client: ChainClient) => Promise<T>): Promise<T> {
  const client = await withChainMutex(chainId, async () => connectionTo(await knownSetup(chainId)));
  const hadNoRoot = (await client.light.status()).state === 'unset';
  try {
    return await task(client);
  } finally {
    await withChainMutex(chainId, async () => {
      if ((await findChain(chainId))?.enabled || (await priceChainIds()).includes(chainId)) return;
      const { state } = await client.light.status();
      disconnect(chainId);
      // Nothing keeps that root fresh, so it would have lapsed when the chain is switched on. A halt is remembered.
      if (hadNoRoot && state === 'active') await forgetTrust(chainId);
    });
  }
}
