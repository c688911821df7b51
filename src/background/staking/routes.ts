import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import type { Reading } from '../../core/proofs/index.ts';
import type { ChainState } from '../../core/state/index.ts';
import { clientFor } from '../chains/index.ts';
import { route, text } from '../route.ts';
import { viewRoute } from '../views.ts';
import { claimMessages, readAllRewards } from './rewards.ts';
import { readStakes } from './stakes.ts';
import { readConductList, readValidatorDetails, readValidatorList } from './validators.ts';

const address = text(200);

const ofChain =
  <T>(reader: (state: ChainState) => Promise<T>) =>
  async ({ chainId }: { chainId: string }): Promise<Reading<T>> =>
    (await clientFor(chainId)).read(reader);

const ofAddress =
  <T>(reader: (state: ChainState, address: string) => Promise<T>) =>
  async (params: { chainId: string; address: string }): Promise<Reading<T>> =>
    (await clientFor(params.chainId)).read((state) => reader(state, params.address), { key: params.address });

// Stakes and rewards are views of their own, as are validators and their conduct. The cheaper one is on screen first,
// and stays there on a chain where the other cannot be proven.
export const stakingRoutes = {
  'staking.stakes': viewRoute({ name: 'stakes', version: 1, params: { address }, read: ofAddress(readStakes) }),
  'staking.rewards': viewRoute({ name: 'rewards', version: 1, params: { address }, read: ofAddress(readAllRewards) }),
  'staking.validators': viewRoute({ name: 'validators', version: 1, params: {}, read: ofChain(readValidatorList) }),
  'staking.conduct': viewRoute({ name: 'conduct', version: 1, params: {}, read: ofChain(readConductList) }),
  'staking.validator': viewRoute({
    name: 'validator',
    version: 1,
    params: { address },
    read: ofAddress(readValidatorDetails),
  }),
  /** From a new reading: an older one may show rewards that have been claimed since. */
  'staking.claim': route(v.object({ chainId: ChainIdSchema, address, restake: v.boolean() }), async (params) =>
    claimMessages(params.address, (await ofAddress(readAllRewards)(params)).value, params.restake),
  ),
};
