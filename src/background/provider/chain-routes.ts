import * as v from 'valibot';
import { ChainIdSchema, parseAddress } from '../../core/chains/index.ts';
import { chainNamed, isKnownTo, withFreeName } from '../approvals/connection.ts';
import { ask } from '../approvals/queue.ts';
import { allChains } from '../chains/index.ts';
import { parseParams, text } from '../route.ts';
import { siteAt } from '../sites/permissions.ts';
import { hasToken, lookUpToken } from '../tokens/contracts.ts';
import { broadcast } from './broadcast.ts';
import { chainInfoOf } from './chain-info.ts';
import { passLock, permittedChain, reachableChain } from './gates.ts';
import { Bytes, pageRoute } from './page-route.ts';
import { SuggestionSchema, suggestedChain } from './suggestion.ts';

export const chainRoutes = {
  /**
   * A known chain is left as it is, whatever else the site says of it. Nothing is fetched here, before or after.
   * Until the user agrees, the answer is the same whether or not they have added the chain themselves.
   */
  experimentalSuggestChain: pageRoute({ info: v.looseObject({ chainId: ChainIdSchema }) }, async ({ info }, call) => {
    const isKnown = (): Promise<boolean> => isKnownTo(call.origin, info.chainId);
    if (await isKnown()) return;
    const chain = suggestedChain(parseParams(SuggestionSchema, info));
    await passLock(call);
    const added = await chainNamed(chain.id);
    if (added) await ask(call, { kind: 'connect', chainIds: [added.id] }, isKnown);
    else await ask(call, { kind: 'add-chain', ...(await withFreeName(chain)) }, isKnown);
  }),

  /** The site gives only an address. What is no CW20 token is refused before the user is asked. */
  suggestToken: pageRoute({ chainId: ChainIdSchema, contract: text(200) }, async (params, call) => {
    const chain = await reachableChain(call, params.chainId);
    const [chainId, contract] = [chain.id, parseAddress(params.contract, chain)];
    const isAdded = (): Promise<boolean> => hasToken(chainId, contract);
    if (await isAdded()) return;
    await lookUpToken(chainId, contract);
    await ask(call, { kind: 'add-token', chainId, contract }, isAdded);
  }),

  getChainInfoWithoutEndpoints: pageRoute({ chainId: ChainIdSchema }, async ({ chainId }, call) =>
    chainInfoOf(await permittedChain(call, chainId)),
  ),

  getChainInfosWithoutEndpoints: pageRoute({}, async (_, call) => {
    await passLock(call);
    await ask(call, { kind: 'list-chains' }, async () => !!(await siteAt(call.origin))?.listsChains);
    const own = (await siteAt(call.origin))?.chainIds ?? [];
    const inUse = (await allChains()).filter(({ chain, enabled }) => enabled || own.includes(chain.id));
    return inUse.map(({ chain }) => chainInfoOf(chain));
  }),

  sendTx: pageRoute(
    { chainId: ChainIdSchema, tx: Bytes, mode: v.picklist(['async', 'sync', 'block'], 'invalid mode') },
    async ({ chainId, tx, mode }, call) => broadcast(call, (await reachableChain(call, chainId)).id, tx, mode),
  ),
};
