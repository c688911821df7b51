import type { ChainClient, ReadOptions } from '../../core/client.ts';
import { isFault, type Problem, problemOf, Unavailable } from '../../core/fault.ts';
import type { Reading } from '../../core/proofs/index.ts';
import type { ChainState } from '../../core/state/chain-state.ts';

/** A node may claim a height that it cannot prove, so lower claims are tried too. */
const HEIGHTS_TRIED = 3;

/**
 * For figures that are shown with their age. Where no node has a recent block, as when a chain has stopped for an
 * upgrade, it reads under the highest header that one can prove, and gives the reason with it.
 */
export async function readLastProvable<T>(
  client: ChainClient,
  reader: (state: ChainState) => Promise<T>,
  options: ReadOptions,
): Promise<{ reading: Reading<T>; problem?: Problem }> {
  try {
    return { reading: await client.read(reader, options) };
  } catch (stale) {
    if (!isFault(stale, 'stale-header')) throw stale;
    const floor = (await client.light.status()).tip?.height ?? 0n;
    const claims = client.pool.report().flatMap(({ state, height }) => (state !== 'banned' && height) || []);
    const heights = [...new Set(claims)].filter((height) => height >= floor).sort((a, b) => Number(b - a));
    for (const height of heights.slice(0, HEIGHTS_TRIED)) {
      try {
        const reading = await client.read(reader, { ...options, height: height - 1n });
        return { reading, problem: problemOf(stale) };
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
      }
    }
    throw stale;
  }
}
