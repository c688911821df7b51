import * as v from 'valibot';
import type { Checkpoint } from '../../core/checkpoint/checkpoint.ts';
import { Fault } from '../../core/fault.ts';
import { createLightClient, type LightClient, type TrustStorage } from '../../core/light/index.ts';
import type { Pool } from '../../core/nodes/index.ts';
import { systemClock } from '../../core/time.ts';
import { storedFamily } from '../storage.ts';
import { forgetViews } from '../views.ts';

/** The light client's own text, which has its own version. */
const records = storedFamily({
  name: 'trust',
  area: 'disk',
  version: 1,
  schema: v.optional(v.string()),
  initial: () => undefined,
});

const clients = new Map<string, LightClient>();

function storageOf(chainId: string): TrustStorage {
  const record = records.at(chainId);
  let unreadable = false;
  return {
    load: () =>
      record.get().catch((error: unknown) => {
        if (!(error instanceof Fault)) throw error;
        unreadable = true;
        // No record reads as this, so the light client asks for the user's consent before it saves another.
        return '';
      }),
    async save(text) {
      if (unreadable) await record.erase();
      unreadable = false;
      await record.update(() => text);
    },
  };
}

/** Takes the place of any earlier client of the chain. `checkpoint` must never come from a site. */
export function lightClientFor({ id }: { id: string }, pool: Pool, checkpoint?: Checkpoint): LightClient {
  clients.get(id)?.close();
  const client = createLightClient({
    chainId: id,
    pool,
    clock: systemClock,
    storage: storageOf(id),
    checkpoint,
    onHalt: () => forgetViews(id),
  });
  clients.set(id, client);
  return client;
}

/** For a chain that is switched off: its nodes are asked nothing more, and its root is kept. */
export function closeLightClient(chainId: string): void {
  clients.get(chainId)?.close();
  clients.delete(chainId);
}

/** For a chain that is removed. */
export async function forgetTrust(chainId: string): Promise<void> {
  closeLightClient(chainId);
  await records.at(chainId).erase();
}
