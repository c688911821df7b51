import { max } from '../../core/bigint.ts';
import type { ChainClient } from '../../core/client.ts';
import { FIRST_PROVABLE_HEIGHT } from '../../core/proofs/proven.ts';
import { estimateYield, readBlockYield, readEarned } from '../../core/state/yield.ts';
import type { Refreshed } from '../views.ts';

/** Enough to show the pace of blocks, and within the 100 states that most nodes keep. */
const SPAN_BLOCKS = 50n;

/** Undefined where the formula does not hold. */
export async function readYield(client: ChainClient, operator: string): Promise<Refreshed<bigint | undefined>> {
  const { value, basis } = await client.read((state) =>
    Promise.all([readBlockYield(state, operator), readEarned(state, operator)]),
  );
  const [perBlock, now] = value;
  const height = max(now.height - SPAN_BLOCKS, FIRST_PROVABLE_HEIGHT);
  const before = await client.read((state) => readEarned(state, operator), { height });
  return { value: estimateYield(perBlock, before.value, now), basis };
}
