import { setTimeout } from 'node:timers/promises';
import { clientOf } from '../../devnet/client.ts';
import type { ChainClient } from '../../src/core/client.ts';
import type { TestChain } from './devnet.ts';

const LATENCY_MS = 200;

/**
 * How many round trips `work` takes with a new header to verify. A request's depth is one more than that of the deepest
 * answer that had arrived when it left. Answers are held until all that are in flight have come, so a slow machine
 * cannot make requests that left side by side look like a chain.
 */
export async function roundTrips(chain: TestChain, work: (client: ChainClient) => Promise<unknown>): Promise<number> {
  let [answered, deepest, idle] = [0, 0, Promise.resolve()];
  const counting: typeof fetch = async (url, init) => {
    const depth = answered + 1;
    deepest = Math.max(deepest, depth);
    const response = fetch(url, init).then(async (reply) => new Response(await reply.text(), reply));
    idle = Promise.allSettled([idle, response, setTimeout(LATENCY_MS)]).then(() => undefined);
    for (let last: unknown; last !== idle; await last) last = idle;
    answered = Math.max(answered, depth);
    return response;
  };
  const client = clientOf(chain, { urls: chain.nodes.slice(0, 1), fetch: counting });
  await client.read(async () => {});
  await chain.waitForBlocks(2);
  [answered, deepest] = [0, 0];
  await work(client).finally(() => client.light.close());
  return deepest;
}
