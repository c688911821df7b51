import type { Chain } from '../../core/chains/index.ts';
import type { ReadOptions } from '../../core/client.ts';
import type { ChainState } from '../../core/state/index.ts';
import type { Refreshed } from '../views.ts';
import { clientFor } from './connections.ts';
import { readLastProvable } from './last-provable.ts';
import { hasNews } from './subscriptions.ts';

/** Reads figures that are shown with their age, and so can be had from a chain that has stopped too. */
export async function readView<T>(
  chainId: string,
  reader: (state: ChainState, chain: Chain) => Promise<T>,
  options: Pick<ReadOptions, 'key' | 'name' | 'recent'> = {},
): Promise<Refreshed<T>> {
  const client = await clientFor(chainId);
  const recent = options.recent && !hasNews(chainId);
  const { reading, problem } = await readLastProvable(client, (state) => reader(state, client.chain), {
    ...options,
    recent,
  });
  return { ...reading, problem, clockOffset: client.light.timing().clockOffset };
}
