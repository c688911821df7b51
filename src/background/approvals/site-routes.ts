import * as v from 'valibot';
import { unlockedRoute } from '../keyring/index.ts';
import { noParams, route, text } from '../route.ts';
import { chooseDefaultWallet, defaultWallet, sitesOpenKeplr } from '../sites/default-wallet.ts';
import { connectedSites, revoke } from '../sites/permissions.ts';
import { settle } from './queue.ts';
import type { ApprovalRequest } from './request.ts';

const chainsOf = (request: ApprovalRequest): string[] =>
  'chainId' in request ? [request.chainId] : 'chainIds' in request ? request.chainIds : [];

export const sitesRoutes = {
  'sites.list': unlockedRoute(noParams, connectedSites),
  'sites.revoke': route(v.object({ origin: text(300), chainId: v.optional(text(50)) }), async ({ origin, chainId }) => {
    await revoke(origin, chainId === undefined ? undefined : [chainId]);
    const isEnded = (request: ApprovalRequest): boolean => chainId === undefined || chainsOf(request).includes(chainId);
    await settle((approval) => approval.origin === origin && isEnded(approval.request), 'rejected');
  }),
  'sites.default': route(noParams, defaultWallet),
  'sites.chooseDefault': unlockedRoute(v.object({ wallet: v.picklist(['sextant', 'keplr']) }), ({ wallet }) =>
    chooseDefaultWallet(wallet),
  ),
  'sites.openKeplr': route(noParams, sitesOpenKeplr),
};
