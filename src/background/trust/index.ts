import type { Checkpoint } from '../../core/checkpoint/checkpoint.ts';
import { createLightClient, type LightClient } from '../../core/light/index.ts';
import type { Pool } from '../../core/nodes/index.ts';
import { systemClock } from '../../core/time.ts';
import { forgetViews } from '../views.ts';
import { eraseTrust, trustStorageOf } from './store.ts';

const clients = new Map<string, LightClient>();
const haltListeners: ((chainId: string) => void)[] = [];

/** For whoever keeps what was proven: a chain's past headers are now in doubt. */
export function onHalt(listener: (chainId: string) => void): void {
  haltListeners.push(listener);
}

/** Takes the place of any earlier client of the chain. `checkpoint` must never come from a site. */
export function lightClientFor({ id }: { id: string }, pool: Pool, checkpoint?: Checkpoint): LightClient {
  clients.get(id)?.close();
  const client = createLightClient({
    chainId: id,
    pool,
    clock: systemClock,
    storage: trustStorageOf(id),
    checkpoint,
    sparing: true,
    onHalt() {
      for (const listener of haltListeners) listener(id);
      return forgetViews(id);
    },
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
  await eraseTrust(chainId);
}
