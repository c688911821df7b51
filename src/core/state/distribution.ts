import { encodeAddress } from '../chains/index.ts';
import { Fault } from '../fault.ts';
import { provenQuirk } from '../profiles/index.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { readParams } from './params.ts';
import { addressKey, decodeFound, decodeStored, keyOf, readBigEndian, splitPrefixed } from './stored.ts';

/** Of one validator, over its whole life. */
export const MAX_SLASHES = 1000;

export const StartingInfo = p.message('cosmos.distribution.v1beta1.DelegatorStartingInfo', {
  previousPeriod: p.field(1, p.uint64),
  stake: p.field(2, p.dec),
  height: p.field(3, p.uint64),
});

export const SlashEvent = p.message('cosmos.distribution.v1beta1.ValidatorSlashEvent', {
  validatorPeriod: p.field(1, p.uint64),
  fraction: p.field(2, p.dec),
});
export type Slash = p.Infer<typeof SlashEvent> & { height: bigint };

export const AccumulatedCommission = p.message('cosmos.distribution.v1beta1.ValidatorAccumulatedCommission', {
  commission: p.repeated(1, p.DecCoin),
});

export const OutstandingRewards = p.message('cosmos.distribution.v1beta1.ValidatorOutstandingRewards', {
  rewards: p.repeated(1, p.DecCoin),
});

const FeePool = p.message('cosmos.distribution.v1beta1.FeePool', { communityPool: p.repeated(1, p.DecCoin) });

export const DistributionParams = p.message('cosmos.distribution.v1beta1.Params', {
  communityTax: p.field(1, p.dec),
  baseProposerReward: p.field(2, p.dec),
  bonusProposerReward: p.field(3, p.dec),
  withdrawAddrEnabled: p.field(4, p.bool),
});
export type DistributionParams = p.Infer<typeof DistributionParams>;

export const DISTRIBUTION: ModuleLayout = {
  name: 'distribution',
  store: 'distribution',
  versions: [2, 3],
  forkVersion: async (state) => (await provenQuirk(state, 'rewards'))?.version,
  /** Some delegation has a starting point, filed under two addresses. */
  async confirm(snapshot) {
    const first = await snapshot.first('distribution', keyOf(0x04));
    if (!first) return false;
    const [, delegator] = splitPrefixed(first.key.subarray(1));
    return delegator[0] === delegator.length - 1 && decodeStored(StartingInfo, first.value).stake >= 0n;
  },
};

export const readDistributionParams = (state: ChainState): Promise<DistributionParams> =>
  readParams(state, {
    module: DISTRIBUTION,
    type: DistributionParams,
    key: 0x09,
    since: 3,
    legacy: {
      community_tax: 'communitytax',
      base_proposer_reward: 'baseproposerreward',
      bonus_proposer_reward: 'bonusproposerreward',
      withdraw_addr_enabled: 'withdrawaddrenabled',
    },
  });

/** Where a delegator's rewards are paid: its own address, unless that was changed. */
export async function readWithdrawAddress(state: ChainState, delegator: string): Promise<string> {
  const stored = await state.module(DISTRIBUTION).get(keyOf(0x03, addressKey(delegator)));
  return stored ? encodeAddress(state.prefix, stored) : delegator;
}

/** Every slash of a validator, the oldest first. */
export async function readSlashes(state: ChainState, operator: string): Promise<Slash[]> {
  const prefix = keyOf(0x08, addressKey(operator));
  const { entries, complete } = await state.module(DISTRIBUTION).list(prefix, { limit: MAX_SLASHES, hints: [] });
  if (!complete)
    throw new Fault('too-many-slashes', `A validator has been slashed over ${MAX_SLASHES} times.`, {
      values: { limit: MAX_SLASHES },
    });
  return entries.map(({ key, value }) => ({
    height: readBigEndian(key.subarray(prefix.length, prefix.length + 8)),
    ...decodeStored(SlashEvent, value),
  }));
}

export async function readCommission(state: ChainState, operator: string): Promise<p.DecCoin[]> {
  const stored = await state.module(DISTRIBUTION).get(keyOf(0x07, addressKey(operator)));
  return decodeFound(AccumulatedCommission, stored)?.commission ?? [];
}

export async function readOutstandingRewards(state: ChainState, operator: string): Promise<p.DecCoin[]> {
  const stored = await state.module(DISTRIBUTION).get(keyOf(0x02, addressKey(operator)));
  return decodeFound(OutstandingRewards, stored)?.rewards ?? [];
}

export async function readCommunityPool(state: ChainState): Promise<p.DecCoin[]> {
  return decodeFound(FeePool, await state.module(DISTRIBUTION).get(keyOf(0x00)))?.communityPool ?? [];
}
