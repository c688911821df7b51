import * as v from 'valibot';
import { unlockedRoute } from '../keyring/index.ts';
import { noParams, route, text } from '../route.ts';
import { connectedSites, revoke } from '../sites/permissions.ts';
import { settle } from './queue.ts';

export const sitesRoutes = {
  'sites.list': unlockedRoute(noParams, connectedSites),
  'sites.revoke': route(v.object({ origin: text(300), chainId: v.optional(text(50)) }), async ({ origin, chainId }) => {
    await revoke(origin, chainId === undefined ? undefined : [chainId]);
    await settle((approval) => approval.origin === origin, 'rejected');
  }),
};
