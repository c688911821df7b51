import type { NodeStatus, RpcNode } from '../nodes/index.ts';
import type { Clock } from '../time.ts';
import { AGREEMENT_WAIT, MAX_CLOCK_DRIFT, MAX_HEADER_AGE, MAX_WITNESSES } from './limits.ts';
import { waitAtMost } from './waiting.ts';

export interface Claim extends Pick<NodeStatus, 'chainId' | 'height' | 'time'> {
  url: string;
  /** By the local clock, so negative for a block from the future. */
  age: bigint;
  dating: 'future' | 'current' | 'stale';
}

/** What a few nodes say of their chain and its newest block. It is unproven, and only helps the user find a cause. */
export async function askForClaims(nodes: RpcNode[], clock: Clock): Promise<Claim[]> {
  const claims: Claim[] = [];
  const asked = nodes.slice(0, MAX_WITNESSES).map(async (node) => {
    const { chainId, height, time } = await node.status();
    const age = clock.now() - time;
    const dating = age <= -MAX_CLOCK_DRIFT ? 'future' : age > MAX_HEADER_AGE ? 'stale' : 'current';
    claims.push({ url: node.url, chainId, height, time, age, dating });
  });
  await waitAtMost(clock, AGREEMENT_WAIT, Promise.allSettled(asked));
  return claims.toSorted((a, b) => a.url.localeCompare(b.url));
}
