import { amountOf } from '../coins.ts';
import { DEC_ONE } from '../proto/index.ts';
import { DAY } from '../time.ts';
import type { ChainState } from './chain-state.ts';
import { readDistributionParams } from './distribution.ts';
import { readMinter, readMintParams } from './mint.ts';
import { readRewardRatio } from './rewards.ts';
import { readStakingParams, readStakingPool, readValidator } from './staking.ts';

const YEAR = (DAY * 36_525n) / 100n;
/** The share of the formula's rewards that must really have been paid. Minting drifts a little from block to block. */
const LEAST_PAID_PERCENT = 95n;

/** What one staked token has earned with a validator so far, times 10^18, and when. */
export interface Earned {
  perToken: bigint;
  height: bigint;
  time: bigint;
}

export async function readEarned(state: ChainState, operator: string): Promise<Earned> {
  const [ratio, { bondDenom }, { height, time }] = await Promise.all([
    readRewardRatio(state, operator),
    readStakingParams(state),
    state.block(),
  ]);
  return { perToken: amountOf(ratio, bondDenom), height, time };
}

/** What the SDK's minting pays one staked token in one block, times 10^18. Zero where it pays nothing. */
export async function readBlockYield(state: ChainState, operator: string): Promise<bigint> {
  const [{ annualProvisions }, { blocksPerYear, mintDenom }, { communityTax }, pool, { bondDenom }, validator] =
    await Promise.all([
      readMinter(state),
      readMintParams(state),
      readDistributionParams(state),
      readStakingPool(state),
      readStakingParams(state),
      readValidator(state, operator),
    ]);
  if (!validator || mintDenom !== bondDenom || pool.bondedTokens === 0n) return 0n;
  const kept = (DEC_ONE - communityTax) * (DEC_ONE - validator.commission.commissionRates.rate);
  return (annualProvisions * kept) / (DEC_ONE * DEC_ONE * blocksPerYear * pool.bondedTokens);
}

/**
 * A year's yield times 10^18, at the pace of the blocks between two readings. Many chains keep the SDK's records and
 * mint or share by another rule, so there is none unless those blocks really paid what the formula says.
 */
export function estimateYield(perBlock: bigint, from: Earned, to: Earned): bigint | undefined {
  const expected = perBlock * (to.height - from.height);
  if (expected <= 0n || to.time <= from.time) return undefined;
  if ((to.perToken - from.perToken) * 100n < expected * LEAST_PAID_PERCENT) return undefined;
  return (expected * YEAR) / (to.time - from.time);
}
