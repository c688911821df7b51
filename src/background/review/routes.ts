import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { problemOf } from '../../core/fault.ts';
import { type ChannelFact, MAX_CHANNELS_CHECKED, MAX_FACTS, MAX_NAME_LENGTH } from '../../core/tx/review/index.ts';
import { readFacts } from '../../core/tx/review/read-facts.ts';
import { clientFor } from '../chains/index.ts';
import { knownAddresses, knowsAllAddresses } from '../contacts/known.ts';
import { ibcRoutes } from '../ibc/routes.ts';
import { mayHaveUntracked } from '../outbox/outbox.ts';
import { noParams, route, text } from '../route.ts';

const names = (limit: number): v.GenericSchema<string[]> => v.pipe(v.array(text(MAX_NAME_LENGTH)), v.maxLength(limit));
const Wanted = v.object({
  chainId: ChainIdSchema,
  address: text(200),
  denoms: names(MAX_FACTS),
  validators: names(MAX_FACTS),
  types: v.optional(names(MAX_FACTS), []),
});

const checkChannel = (chainId: string, channel: string): Promise<ChannelFact> =>
  ibcRoutes['ibc.channel'].handle({ chainId, channel }).then(
    ({ toName, trust }) => ({ channel, leadsTo: toName, pinned: trust === 'pinned' }),
    (error: unknown) => ({ channel, problem: problemOf(error) }),
  );

export const reviewRoutes = {
  'review.channels': route(v.object({ chainId: ChainIdSchema, channels: names(MAX_CHANNELS_CHECKED) }), (params) =>
    Promise.all(params.channels.map((channel) => checkChannel(params.chainId, channel))),
  ),
  'review.known': route(noParams, knownAddresses),
  /** What a review cannot rule out, because a stored record could not be read. */
  'review.blindSpots': route(v.object({ chainId: ChainIdSchema, address: text(200) }), async (sender) => ({
    lookAlikes: !(await knowsAllAddresses()),
    earlierPayments: await mayHaveUntracked(sender),
  })),
  // Never a saved reading: an old sequence or balance would raise false warnings, or miss true ones.
  'review.facts': route(Wanted, async ({ chainId, ...wanted }) => {
    const client = await clientFor(chainId);
    const { value, basis } = await client.read((state) => readFacts(state, wanted, client.chain), {
      key: wanted.address,
    });
    return { facts: value, basis };
  }),
};
