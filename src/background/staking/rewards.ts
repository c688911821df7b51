import { amountOf, sumCoins } from '../../core/coins.ts';
import { Fault } from '../../core/fault.ts';
import * as p from '../../core/proto/index.ts';
import { mulDecDown } from '../../core/state/dec.ts';
import { readWithdrawAddress } from '../../core/state/distribution.ts';
import type { ChainState } from '../../core/state/index.ts';
import { payable, readEarnings, readLeftRewards } from '../../core/state/rewards.ts';
import { readDelegations, readStakingParams, readValidator } from '../../core/state/staking.ts';
import { BOND_STATUS } from '../../core/state/staking-types.ts';
import { MsgDelegate, MsgWithdrawDelegatorReward } from '../../core/tx/messages/index.ts';

export interface Earned {
  validator: string;
  /** What a claim would pay now. */
  coins: p.Coin[];
  /** The share of the stake that slashes have taken since it was last changed or claimed from, times 10^18. */
  lost: bigint;
  active: boolean;
}

export interface Rewards {
  bondDenom: string;
  earned: Earned[];
  total: p.Coin[];
  /** Where they are paid, when that is not the account itself. */
  paidTo: string | undefined;
}

export async function readAllRewards(state: ChainState, address: string): Promise<Rewards> {
  const delegations = readDelegations(state, address).then(({ items }) => items);
  const earnings = delegations.then((items) =>
    Promise.all(
      items.map(async (delegation): Promise<Earned> => {
        const { rewards, slashes } = await readEarnings(state, delegation);
        const validator = await readValidator(state, delegation.validatorAddress);
        const kept = slashes.reduce((share, { fraction }) => mulDecDown(share, p.DEC_ONE - fraction), p.DEC_ONE);
        return {
          validator: delegation.validatorAddress,
          coins: payable(rewards),
          lost: p.DEC_ONE - kept,
          active: validator?.status === BOND_STATUS.bonded,
        };
      }),
    ),
  );
  const [staked, left, recipient, { bondDenom }] = await Promise.all([
    earnings,
    readLeftRewards(state, address, delegations),
    readWithdrawAddress(state, address),
    readStakingParams(state),
  ]);
  // Not active, so that restaking does not go back to a validator that the account has left.
  const earned = staked.concat(
    left.map((each) => ({ validator: each.validatorAddress, coins: payable(each.reward), lost: 0n, active: false })),
  );
  const total = sumCoins(earned.flatMap(({ coins }) => coins));
  return { bondDenom, earned, total, paidTo: recipient === address ? undefined : recipient };
}

/**
 * Claims from each validator that owes something. With `restake`, what an active one pays in the staking token goes
 * back to it. Rewards only grow until they are claimed, so the claim covers that amount.
 */
export function claimMessages(delegatorAddress: string, rewards: Rewards, restake: boolean): p.Any[] {
  const owing = rewards.earned.filter(({ coins }) => coins.length > 0);
  if (owing.length === 0) throw new Fault('no-rewards', 'There are no rewards to claim yet.');
  const claims = owing.map(({ validator }) =>
    p.pack(MsgWithdrawDelegatorReward, { delegatorAddress, validatorAddress: validator }),
  );
  if (!restake) return claims;
  if (rewards.paidTo) {
    throw new Fault(
      'rewards-elsewhere',
      'The rewards are paid to another address, so this account cannot restake them.',
    );
  }
  const stakes = owing.flatMap(({ validator, coins, active }) => {
    const amount = { denom: rewards.bondDenom, amount: amountOf(coins, rewards.bondDenom) };
    const stake = { delegatorAddress, validatorAddress: validator, amount };
    return active && amount.amount > 0n ? [p.pack(MsgDelegate, stake)] : [];
  });
  if (stakes.length === 0) {
    throw new Fault('nothing-to-restake', 'No active validator owes you any of the staking token.');
  }
  return [...claims, ...stakes];
}
