import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { MAX_HOPS } from '../../core/tx/calls/index.ts';
import { MAX_MESSAGES } from '../../core/tx/read-message.ts';
import { MAX_CHANNELS_CHECKED, MAX_FACTS, MAX_NAME_LENGTH } from '../../core/tx/review/index.ts';
import { readPreview } from '../../core/tx/review/preview.ts';
import { readFacts } from '../../core/tx/review/read-facts.ts';
import { clientFor } from '../chains/index.ts';
import { knownAddresses, knowsAllAddresses } from '../contacts/known.ts';
import { mayHaveUntracked } from '../outbox/outbox.ts';
import { noParams, route, TxBytes, text } from '../route.ts';
import { checkPaths } from './hops.ts';

const names = (limit: number): v.GenericSchema<string[]> => v.pipe(v.array(text(MAX_NAME_LENGTH)), v.maxLength(limit));
const Wanted = v.object({
  chainId: ChainIdSchema,
  address: text(200),
  denoms: names(MAX_FACTS),
  validators: names(MAX_FACTS),
  types: v.optional(names(MAX_FACTS), []),
  tokens: v.optional(names(MAX_FACTS), []),
});

const Paths = v.pipe(v.array(names(MAX_HOPS)), v.maxLength(MAX_CHANNELS_CHECKED));
const Messages = v.pipe(v.array(v.object({ typeUrl: v.string(), value: TxBytes })), v.maxLength(MAX_MESSAGES));

export const reviewRoutes = {
  'review.channels': route(v.object({ chainId: ChainIdSchema, paths: Paths, denoms: names(MAX_FACTS) }), (params) =>
    checkPaths(params.chainId, params.paths, params.denoms),
  ),
  'review.preview': route(
    v.object({ chainId: ChainIdSchema, address: text(200), signers: names(MAX_FACTS), messages: Messages }),
    async ({ chainId, ...wanted }) => readPreview(await clientFor(chainId), wanted),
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
