import * as v from 'valibot';
import { fromHex } from '../../core/bytes.ts';
import { ChainIdSchema, ChannelIdSchema, DenomSchema, MAX_AMOUNT } from '../../core/chains/index.ts';
import { followTransfers, type Journey } from '../../core/ibc/follow.ts';
import { planTransfer, transferMessage } from '../../core/ibc/plan.ts';
import { checkRoute, claimedBy } from '../../core/ibc/route.ts';
import { MAX_TRACES, type Origin, originOf } from '../../core/ibc/vouchers.ts';
import { ignore } from '../../core/promises.ts';
import { readTrace } from '../../core/state/ibc-traces.ts';
import { DAY, MINUTE } from '../../core/time.ts';
import { allChains, clientFor } from '../chains/index.ts';
import { route, text } from '../route.ts';
import { viewRoute } from '../views.ts';
import { examineChannel, pinChannel, rememberChecked } from './channels.ts';
import { openTransfers, putTransferAway } from './recent.ts';

const HashSchema = v.pipe(v.string(), v.regex(/^[0-9A-F]{64}$/));
const onChannel = { chainId: ChainIdSchema, channel: ChannelIdSchema };
const between = { chainId: ChainIdSchema, toChainId: ChainIdSchema };

const PlanRequest = v.object({ ...between, denom: DenomSchema, channel: v.optional(ChannelIdSchema) });
const MessageRequest = v.object({
  ...between,
  channel: ChannelIdSchema,
  sender: text(200),
  receiver: text(2000),
  // The largest amount of all means "everything" to a chain.
  token: v.object({ denom: DenomSchema, amount: v.pipe(v.bigint(), v.minValue(1n), v.maxValue(MAX_AMOUNT - 1n)) }),
  memo: v.optional(text(4096)),
  patience: v.pipe(v.bigint(), v.minValue(MINUTE), v.maxValue(7n * DAY)),
});

export const ibcRoutes = {
  /** The chains that an address with this prefix may be on. It contacts none of them. */
  'ibc.destinations': route(v.object({ chainId: ChainIdSchema, prefix: text(100) }), async ({ chainId, prefix }) =>
    (await allChains())
      .filter(({ chain }) => chain.prefix === prefix && chain.id !== chainId)
      .map(({ chain: { id, name }, enabled }) => ({ id, name, enabled }))
      .sort((a, b) => Number(b.enabled) - Number(a.enabled)),
  ),

  'ibc.plan': route(PlanRequest, async ({ chainId, toChainId, denom, channel }) =>
    planTransfer(await clientFor(chainId), await clientFor(toChainId), denom, channel),
  ),

  'ibc.message': route(MessageRequest, async ({ chainId, toChainId, ...order }) => {
    const [from, to] = [await clientFor(chainId), await clientFor(toChainId)];
    const { message, route } = await transferMessage(from, to, order);
    // The transfer is sound whether or not this can be stored.
    await rememberChecked(from.chain, to.chain, route.channel, route.farChannel).catch(ignore);
    return message;
  }),

  'channels.examine': route(v.object(onChannel), (p) => examineChannel(p.chainId, p.channel)),
  'channels.pin': route(v.object({ ...onChannel, vouched: v.boolean() }), (p) =>
    pinChannel(p.chainId, p.channel, p.vouched),
  ),

  /** For a transfer that someone else wrote: where its channel really leads. */
  'ibc.channel': route(v.object(onChannel), async ({ chainId, channel }) => {
    const from = await clientFor(chainId);
    const to = await claimedBy(from, channel, clientFor);
    return { ...(await checkRoute(from, to, channel)), toName: to.chain.name, toChainId: to.chain.id };
  }),

  'ibc.open': route(v.object({ chainId: ChainIdSchema, address: text(200) }), openTransfers),
  'ibc.putAway': route(v.object({ hash: HashSchema }), ({ hash }) => putTransferAway(hash)),

  'ibc.journey': viewRoute({
    name: 'ibc-journey',
    version: 1,
    params: { hash: HashSchema },
    spansChains: true,
    read: async ({ chainId, hash }, last: Journey | undefined) =>
      followTransfers(await clientFor(chainId), fromHex(hash), clientFor, last),
  }),

  'ibc.origins': viewRoute({
    name: 'ibc-origins',
    version: 1,
    params: { denoms: v.pipe(v.array(DenomSchema), v.maxLength(MAX_TRACES)) },
    async read({ chainId, denoms }) {
      const client = await clientFor(chainId);
      const chains = (await allChains()).map(({ chain }) => chain);
      return client.read(async (state): Promise<(Origin | undefined)[]> => {
        const traces = await Promise.all(denoms.map((denom) => readTrace(state, denom)));
        return traces.map((trace) => trace && originOf(trace, client.chain, chains));
      });
    },
  }),
};
