import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { MAX_FACTS } from '../../core/tx/review/index.ts';
import { readFacts } from '../../core/tx/review/read-facts.ts';
import { clientFor } from '../chains/index.ts';
import { noParams, route, text } from '../route.ts';
import { knownAddresses } from './known.ts';

const names = v.pipe(v.array(text(200)), v.maxLength(MAX_FACTS));
const Wanted = v.object({ chainId: ChainIdSchema, address: text(200), denoms: names, validators: names });

export const reviewRoutes = {
  'review.known': route(noParams, knownAddresses),
  // Never a saved reading: an old sequence or balance would raise false warnings, or miss true ones.
  'review.facts': route(Wanted, async ({ chainId, ...wanted }) => {
    const client = await clientFor(chainId);
    const { value, basis } = await client.read((state) => readFacts(state, wanted), { key: wanted.address });
    return { facts: value, basis };
  }),
};
