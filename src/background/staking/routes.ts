import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import type { Any } from '../../core/proto/index.ts';
import type { ChainState } from '../../core/state/index.ts';
import { MAX_DELEGATIONS } from '../../core/state/staking.ts';
import { clientFor, readView } from '../chains/index.ts';
import { route, text } from '../route.ts';
import { type Refreshed, viewRoute } from '../views.ts';
import { claimMessages, readAllRewards } from './rewards.ts';
import { readStakes } from './stakes.ts';
import { readConductList, readNames, readValidatorDetails, readValidatorList } from './validators.ts';
import { readYield } from './yield.ts';

const address = text(200);

type Subject = { chainId: string; address: string };

const ofChain =
  <T>(reader: (state: ChainState) => Promise<T>) =>
  ({ chainId }: { chainId: string }): Promise<Refreshed<T>> =>
    readView(chainId, reader);

const ofAddress =
  <T>(name: string, reader: (state: ChainState, address: string) => Promise<T>) =>
  ({ chainId, address: key }: Subject): Promise<Refreshed<T>> =>
    readView(chainId, (state) => reader(state, key), { key, name: `${name} ${key}`, recent: true });

async function claim({ chainId, address: key, restake }: Subject & { restake: boolean }): Promise<Any[]> {
  const client = await clientFor(chainId);
  const { value } = await client.read((state) => readAllRewards(state, key), { key, name: `rewards ${key}` });
  return claimMessages(key, value, restake);
}

// Stakes and rewards are views of their own, as are validators and their conduct. The cheaper one is on screen first,
// and stays there on a chain where the other cannot be proven.
export const stakingRoutes = {
  'staking.stakes': viewRoute({
    name: 'stakes',
    version: 1,
    params: { address },
    read: ofAddress('stakes', readStakes),
  }),
  'staking.rewards': viewRoute({
    name: 'rewards',
    version: 1,
    params: { address },
    read: ofAddress('rewards', readAllRewards),
  }),
  'staking.validators': viewRoute({ name: 'validators', version: 1, params: {}, read: ofChain(readValidatorList) }),
  'staking.conduct': viewRoute({ name: 'conduct', version: 1, params: {}, read: ofChain(readConductList) }),
  'staking.validator': viewRoute({
    name: 'validator',
    version: 1,
    params: { address },
    read: ofAddress('validator', readValidatorDetails),
  }),
  'staking.names': viewRoute({
    name: 'validator-names',
    version: 1,
    params: { addresses: v.pipe(v.array(address), v.maxLength(MAX_DELEGATIONS)) },
    read: ({ chainId, addresses }) => readView(chainId, (state) => readNames(state, addresses), { recent: true }),
  }),
  'staking.yield': viewRoute({
    name: 'yield',
    version: 1,
    params: { address },
    read: async ({ chainId, address }) => readYield(await clientFor(chainId), address),
  }),
  /** From a new reading: an older one may show rewards that have been claimed since. */
  'staking.claim': route(v.object({ chainId: ChainIdSchema, address, restake: v.boolean() }), claim),
};
