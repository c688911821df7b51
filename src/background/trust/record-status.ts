import { createLightClient, type TrustStatus } from '../../core/light/index.ts';
import { createPool } from '../../core/nodes/index.ts';
import { systemClock as clock } from '../../core/time.ts';

/** How the light client would judge a trust record today. It has no node to ask, and saves nothing. */
export function statusOfRecord(chainId: string, text: string | undefined): Promise<TrustStatus> {
  const pool = createPool({ nodes: [], clock, fetch: () => Promise.reject() });
  const storage = { load: async () => text, save: async () => undefined };
  return createLightClient({ chainId, pool, clock, storage }).status();
}
