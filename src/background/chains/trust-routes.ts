import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { CheckpointSchema } from '../../core/checkpoint/checkpoint.ts';
import { askForClaims, type LightClient } from '../../core/light/index.ts';
import { systemClock } from '../../core/time.ts';
import { route } from '../route.ts';
import { flushTrust, keepUnreadableTrust } from '../trust/store.ts';
import { forgetViews } from '../views.ts';
import { agreedClientFor } from './connections.ts';

const chainId = ChainIdSchema;

/** What was proven from the old root is no longer shown. */
async function changeRoot(id: string, change: (light: LightClient) => Promise<void>): Promise<void> {
  const { light } = await agreedClientFor(id);
  if ((await light.status()).state === 'unreadable') await keepUnreadableTrust(id);
  await change(light);
  await forgetViews(id);
  // On a full disk the old root would come back with the browser, so the user is told.
  await flushTrust(id);
}

export const trustRoutes = {
  'trust.status': route(v.object({ chainId }), async (p) => {
    const { light, trustNode } = await agreedClientFor(p.chainId);
    return { ...(await light.status()), trustNode };
  }),
  'trust.pin': route(v.object({ chainId, checkpoint: CheckpointSchema }), (p) =>
    changeRoot(p.chainId, (light) => light.pin(p.checkpoint)),
  ),
  'trust.renew': route(v.object({ chainId, consent: v.literal(true), acceptFew: v.optional(v.boolean()) }), (p) =>
    changeRoot(p.chainId, (light) => light.renew({ acceptFew: p.acceptFew })),
  ),
  'trust.claims': route(v.object({ chainId }), async (p) =>
    askForClaims((await agreedClientFor(p.chainId)).pool.nodes(), systemClock),
  ),
};
