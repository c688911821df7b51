import * as v from 'valibot';
import { type Chain, ChainIdSchema } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { createGateway, Load } from '../../core/gateway/index.ts';
import { BULKY_COST } from '../../core/gateway/limits.ts';
import { TOO_MANY } from '../../shared/page-wire.ts';
import { chainNamed, missingChains } from '../approvals/connection.ts';
import type { PageCall } from '../approvals/queue.ts';
import { clientFor } from '../chains/index.ts';
import { passSwitch, permittedChain } from './gates.ts';
import { pageRoute } from './page-route.ts';
import { rateLimit } from './rate-limit.ts';

/** Tighter than for other calls: these reach the user's nodes, which would throttle the wallet too. */
export const RPC_BURST = 100;
export const RPC_CALLS_PER_SECOND = 20;
/** The work that one site may have under way, counted as the gateway counts it. */
export const SITE_CAPACITY = 8 * BULKY_COST;

const allows = rateLimit(RPC_BURST, RPC_CALLS_PER_SECOND);
const loads = new Map<string, Load>();

const Options = v.nullish(v.object({ allowUnproven: v.optional(v.boolean()) }), {});

/** Reading needs no key, so a connected site that polls does not make a locked wallet ask for its password. */
async function readableChain(call: PageCall, chainId: string): Promise<Chain> {
  const chain = await chainNamed(chainId);
  if (chain && (await missingChains(call.origin, [chain.id])).length === 0) return chain;
  return permittedChain(call, chainId);
}

export const rpcRoutes = {
  rpc: pageRoute({ chainId: ChainIdSchema, request: v.unknown(), options: Options }, async (params, call) => {
    if (!allows(call.origin)) throw new Fault('rate-limited', TOO_MANY);
    const { id } = await readableChain(call, params.chainId);
    await passSwitch(call, id);
    const load = loads.get(call.origin) ?? new Load(SITE_CAPACITY);
    loads.set(call.origin, load);
    return createGateway(await clientFor(id), { unproven: params.options.allowUnproven, load }).answer(params.request);
  }),
};
