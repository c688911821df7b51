import { amountOf, sumCoins } from '../coins.ts';
import { early } from '../promises.ts';
import * as p from '../proto/index.ts';
import type { ChainState } from './chain-state.ts';
import { mulDecDown } from './dec.ts';
import { DISTRIBUTION, readSlashes, type Slash, StartingInfo } from './distribution.ts';
import { readParkedRewards, readParkedWith } from './parked-rewards.ts';
import { readValidator, stakeOf } from './staking.ts';
import type { Delegation } from './staking-types.ts';
import { addressKey, bigEndian, decodeStored, keyOf, required } from './stored.ts';

// No store holds a delegation's rewards. The chain keeps, for each validator, the rewards per token summed up to the
// end of each period, and a delegation earns its stake times the growth of that sum. A slash ends a period and
// lowers the stake. Every step here rounds as the chain does, so the result is the same to all 18 decimals.

const HistoricalRewards = p.message('cosmos.distribution.v1beta1.ValidatorHistoricalRewards', {
  cumulativeRewardRatio: p.repeated(1, p.DecCoin),
  referenceCount: p.field(2, p.uint32),
});

const CurrentRewards = p.message('cosmos.distribution.v1beta1.ValidatorCurrentRewards', {
  rewards: p.repeated(1, p.DecCoin),
  period: p.field(2, p.uint64),
});

/** What claiming from one validator pays. The fractions go to the community pool, so round before adding up. */
export const payable = (rewards: readonly p.DecCoin[]): p.Coin[] =>
  sumCoins(rewards.map(({ denom, amount }) => ({ denom, amount: amount / p.DEC_ONE })));

const earned = (from: p.DecCoin[], to: p.DecCoin[], stake: bigint): p.DecCoin[] =>
  to.map(({ denom, amount }) => ({ denom, amount: mulDecDown(amount - amountOf(from, denom), stake) }));

export interface Earnings {
  /** Not yet claimed, each amount times 10^18. */
  rewards: p.DecCoin[];
  /** Those that have cut the stake since it was last changed or claimed from. */
  slashes: Slash[];
}

const readRecord = async <T>(state: ChainState, type: p.Message<T, never>, key: Uint8Array): Promise<T> =>
  decodeStored(type, required(await state.module(DISTRIBUTION).get(key), DISTRIBUTION.name));

async function readRatioAfter(state: ChainState, operator: string, period: bigint): Promise<p.DecCoin[]> {
  // The one number in any of these keys that is little-endian.
  const key = keyOf(0x05, addressKey(operator), bigEndian(period).reverse());
  return (await readRecord(state, HistoricalRewards, key)).cumulativeRewardRatio;
}

/** All that one token has earned with a validator, up to this block. */
export async function readRewardRatio(state: ChainState, operator: string): Promise<p.DecCoin[]> {
  const [current, validator] = await Promise.all([
    readRecord(state, CurrentRewards, keyOf(0x06, addressKey(operator))),
    readValidator(state, operator),
  ]);
  const { tokens } = required(validator, 'staking');
  const open = tokens === 0n ? [] : current.rewards.map(({ denom, amount }) => ({ denom, amount: amount / tokens }));
  return sumCoins([...(await readRatioAfter(state, operator, current.period - 1n)), ...open]);
}

async function readAccrued(state: ChainState, delegation: Delegation): Promise<Earnings> {
  const { validatorAddress: operator, delegatorAddress } = delegation;
  const ratioAfter = (period: bigint): Promise<p.DecCoin[]> => readRatioAfter(state, operator, period);
  const latest = early(readRewardRatio(state, operator));
  const [start, found, allSlashes, { height }] = await Promise.all([
    readRecord(state, StartingInfo, keyOf(0x04, addressKey(operator), addressKey(delegatorAddress))),
    readValidator(state, operator),
    readSlashes(state, operator),
    state.block(),
  ]);
  if (start.height === height) return { rewards: [], slashes: [] };
  const validator = required(found, 'staking');
  const slashes = allSlashes.filter(
    (slash) => slash.height >= start.height && slash.height <= height && slash.validatorPeriod > start.previousPeriod,
  );
  const [first, last, cuts] = await Promise.all([
    ratioAfter(start.previousPeriod),
    latest,
    Promise.all(slashes.map(async (slash) => ({ ...slash, ratio: await ratioAfter(slash.validatorPeriod) }))),
  ]);

  const rewards: p.DecCoin[] = [];
  let [stake, since] = [start.stake, first];
  for (const { ratio, fraction } of cuts) {
    rewards.push(...earned(since, ratio, stake));
    [stake, since] = [mulDecDown(stake, p.DEC_ONE - fraction), ratio];
  }
  // Rounding slash by slash can leave a trace more than the shares are worth.
  const worth = stakeOf(validator, delegation.shares);
  if (stake > worth) stake = worth;
  return { rewards: sumCoins([...rewards, ...earned(since, last, stake)]), slashes };
}

export async function readEarnings(state: ChainState, delegation: Delegation): Promise<Earnings> {
  const [{ rewards, slashes }, parked] = await Promise.all([
    readAccrued(state, delegation),
    readParkedWith(state, delegation.delegatorAddress, delegation.validatorAddress),
  ]);
  return { rewards: sumCoins([...rewards, ...parked]), slashes };
}

/** What validators still owe an account that has no stake left with them. */
export async function readLeftRewards(
  state: ChainState,
  delegator: string,
  delegations: Promise<Delegation[]>,
): Promise<{ validatorAddress: string; reward: p.DecCoin[] }[]> {
  const [parked, staked] = await Promise.all([readParkedRewards(state, delegator), delegations]);
  return [...parked]
    .filter(([validator]) => !staked.some(({ validatorAddress }) => validatorAddress === validator))
    .map(([validatorAddress, reward]) => ({ validatorAddress, reward }));
}

export const readRewards = async (state: ChainState, delegation: Delegation): Promise<p.DecCoin[]> =>
  (await readEarnings(state, delegation)).rewards;
