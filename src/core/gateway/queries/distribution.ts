import { decodeAddress, encodeAddress } from '../../chains/index.ts';
import { sumCoins } from '../../coins.ts';
import type { Entry } from '../../proofs/index.ts';
import * as p from '../../proto/index.ts';
import * as distribution from '../../state/distribution.ts';
import type { ChainState } from '../../state/index.ts';
import { readLeftRewards, readRewards } from '../../state/rewards.ts';
import { MAX_DELEGATIONS, readDelegations } from '../../state/staking.ts';
import type { Delegation } from '../../state/staking-types.ts';
import { addressKey, decodeStored, keyOf } from '../../state/stored.ts';
import { badRequest } from '../errors.ts';
import { asksPage, listTooLong, PAGED, paged } from './paging.ts';
import { account, service, validator } from './query.ts';
import { existingDelegation, existingValidator } from './staking.ts';

const query = service('cosmos.distribution.v1beta1');

const DelegatorReward = p.message('cosmos.distribution.v1beta1.DelegationDelegatorReward', {
  validatorAddress: p.field(1, p.string),
  reward: p.repeated(2, p.DecCoin),
});
const ofValidator = { validatorAddress: validator(1) };
const ofDelegator = { delegatorAddress: account(1) };

async function allDelegations(state: ChainState, delegator: string): Promise<Delegation[]> {
  const { items, complete } = await readDelegations(state, delegator);
  if (!complete) throw listTooLong(MAX_DELEGATIONS);
  return items;
}

const rewardsOf = async (state: ChainState, delegator: string, operator: string): Promise<p.DecCoin[]> =>
  readRewards(state, await existingDelegation(state, delegator, operator));

async function ofExisting<T>(
  state: ChainState,
  operator: string,
  read: (state: ChainState, operator: string) => Promise<T>,
): Promise<T> {
  const [value] = await Promise.all([read(state, operator), existingValidator(state, operator)]);
  return value;
}

export const DISTRIBUTION_QUERIES = [
  query('Params', 'params', {}, { params: p.field(1, distribution.DistributionParams) }, async (state) => ({
    params: await distribution.readDistributionParams(state),
  })),
  query(
    'ValidatorDistributionInfo',
    'validators/{validator_address}',
    ofValidator,
    {
      operatorAddress: p.field(1, p.string),
      selfBondRewards: p.repeated(2, p.DecCoin),
      commission: p.repeated(3, p.DecCoin),
    },
    async (state, { validatorAddress }) => {
      const operatorAddress = encodeAddress(state.prefix, decodeAddress(validatorAddress).bytes);
      const [selfBondRewards, commission] = await Promise.all([
        rewardsOf(state, operatorAddress, validatorAddress),
        distribution.readCommission(state, validatorAddress),
      ]);
      return { operatorAddress, selfBondRewards, commission };
    },
  ),
  query(
    'ValidatorOutstandingRewards',
    'validators/{validator_address}/outstanding_rewards',
    ofValidator,
    { rewards: p.field(1, distribution.OutstandingRewards) },
    async (state, { validatorAddress }) => ({
      rewards: { rewards: await ofExisting(state, validatorAddress, distribution.readOutstandingRewards) },
    }),
  ),
  query(
    'ValidatorCommission',
    'validators/{validator_address}/commission',
    ofValidator,
    { commission: p.field(1, distribution.AccumulatedCommission) },
    async (state, { validatorAddress }) => ({
      commission: { commission: await ofExisting(state, validatorAddress, distribution.readCommission) },
    }),
  ),
  query(
    'ValidatorSlashes',
    'validators/{validator_address}/slashes',
    { ...ofValidator, startingHeight: p.field(2, p.uint64), endingHeight: p.field(3, p.uint64), ...asksPage(4) },
    { slashes: p.repeated(1, distribution.SlashEvent), ...PAGED },
    (state, { validatorAddress, startingHeight, endingHeight, pagination }) => {
      if (endingHeight < startingHeight) throw badRequest('The starting height is above the ending height.');
      const item = ({ value }: Entry): p.Infer<typeof distribution.SlashEvent> =>
        decodeStored(distribution.SlashEvent, value);
      // The SDK compares these heights with the slash's period, so the same answer needs the same comparison.
      const keep = (entry: Entry): boolean =>
        item(entry).validatorPeriod >= startingHeight && item(entry).validatorPeriod <= endingHeight;
      const prefix = keyOf(0x08, addressKey(validatorAddress));
      return paged('slashes', { store: state.module(distribution.DISTRIBUTION), prefix, keep, item }, pagination);
    },
  ),
  query(
    'DelegationRewards',
    'delegators/{delegator_address}/rewards/{validator_address}',
    { ...ofDelegator, validatorAddress: validator(2) },
    { rewards: p.repeated(1, p.DecCoin) },
    async (state, request) => ({ rewards: await rewardsOf(state, request.delegatorAddress, request.validatorAddress) }),
  ),
  query(
    'DelegationTotalRewards',
    'delegators/{delegator_address}/rewards',
    ofDelegator,
    { rewards: p.repeated(1, DelegatorReward), total: p.repeated(2, p.DecCoin) },
    async (state, { delegatorAddress }) => {
      const delegations = allDelegations(state, delegatorAddress);
      const left = await readLeftRewards(state, delegatorAddress, delegations);
      const staked = (await delegations).map(async (delegation) => ({
        validatorAddress: delegation.validatorAddress,
        reward: await readRewards(state, delegation),
      }));
      const rewards = [...(await Promise.all(staked)), ...left];
      return { rewards, total: sumCoins(rewards.flatMap(({ reward }) => reward)) };
    },
  ),
  query(
    'DelegatorValidators',
    'delegators/{delegator_address}/validators',
    ofDelegator,
    { validators: p.repeated(1, p.string) },
    async (state, { delegatorAddress }) => ({
      validators: (await allDelegations(state, delegatorAddress)).map(({ validatorAddress }) => validatorAddress),
    }),
  ),
  query(
    'DelegatorWithdrawAddress',
    'delegators/{delegator_address}/withdraw_address',
    ofDelegator,
    { withdrawAddress: p.field(1, p.string) },
    async (state, request) => ({
      withdrawAddress: await distribution.readWithdrawAddress(state, request.delegatorAddress),
    }),
  ),
  query('CommunityPool', 'community_pool', {}, { pool: p.repeated(1, p.DecCoin) }, async (state) => ({
    pool: await distribution.readCommunityPool(state),
  })),
];
