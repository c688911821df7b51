import { max } from '../../core/bigint.ts';
import { assetOf, type Chain, formatCoin, parseAmount } from '../../core/chains/index.ts';
import { amountOf } from '../../core/coins.ts';
import { Fault } from '../../core/fault.ts';
import * as p from '../../core/proto/index.ts';
import { feeFor, RESERVED_GAS } from '../../core/tx/fees.ts';
import { MsgBeginRedelegate, MsgDelegate, MsgUndelegate } from '../../core/tx/messages/index.ts';
import type { Stakes, Unstaking } from './types.ts';

// What the chain would refuse, found out from proven state before anything is typed or signed.

export type Change = { kind: 'stake' | 'unstake'; validator: string } | { kind: 'move'; validator: string; to: string };

export const stakeWith = ({ delegations }: Stakes, address: string): bigint =>
  delegations.find(({ validator }) => validator.address === address)?.amount ?? 0n;

/** The most that the chain would take. An account of an unknown kind may hold locked tokens, which only it can tell. */
export const limitOf = (change: Change, stakes: Stakes): bigint =>
  change.kind === 'stake' ? (stakes.balance.delegable ?? stakes.balance.amount) : stakeWith(stakes, change.validator);

/** What Max offers. Staked tokens pay no fees, so it leaves some. */
export function maxOf(change: Change, stakes: Stakes, chain: Pick<Chain, 'feeTokens'>): bigint {
  const token = chain.feeTokens.find(({ denom }) => denom === stakes.bondDenom);
  const fees = change.kind === 'stake' && token ? feeFor(RESERVED_GAS, { denom: token.denom, price: token.high }) : [];
  const left = limitOf(change, stakes) - amountOf(fees, stakes.bondDenom);
  return max(left, 0n);
}

export interface Obstacle {
  reason: string;
  /** When it goes away by itself. */
  until?: bigint;
}

export function obstacleTo(change: Change, { unstakings, moves, maxEntries }: Stakes): Obstacle | undefined {
  if (change.kind === 'stake') return undefined;
  const arriving = moves.findLast(({ to }) => to.address === change.validator);
  if (change.kind === 'move' && arriving) {
    const reason = 'Stake was moved to this validator lately, so the chain lets none move on from it yet.';
    return { reason, until: arriving.completionTime };
  }
  const [underWay, what] =
    change.kind === 'move'
      ? [
          moves.filter(({ from, to }) => from.address === change.validator && to.address === change.to),
          'moves between two validators',
        ]
      : [unstakings.filter(({ address }) => address === change.validator), 'unstakings from one validator'];
  if (underWay.length < maxEntries) return undefined;
  return { reason: `The chain allows only ${maxEntries} ${what} at a time.`, until: underWay[0]?.completionTime };
}

export function obstacleToCancelling({ validator }: Unstaking, { canCancel }: Stakes): Obstacle | undefined {
  if (!canCancel) return { reason: 'This chain has no way to cancel unstaking.' };
  if (!validator) return { reason: 'This validator no longer exists, so the tokens cannot go back to it.' };
  if (validator.standing === 'jailed')
    return { reason: 'The tokens cannot go back to a validator while it is jailed.' };
  return undefined;
}

/** Reads what was typed, and throws the sentence for the field. */
export function checkedAmount(typed: string, limit: p.Coin, chain: Pick<Chain, 'assets'>): p.Coin {
  const amount = parseAmount(typed, assetOf(limit.denom, chain).decimals);
  if (amount === 0n) throw new Fault('amount-zero', 'Enter an amount above zero.');
  if (amount > limit.amount)
    throw new Fault('amount-too-much', `That is more than the ${formatCoin(limit, chain)} available.`, {
      values: { available: limit },
    });
  return { denom: limit.denom, amount };
}

export function messageFor(change: Change, delegatorAddress: string, amount: p.Coin): p.Any {
  if (change.kind === 'move') {
    const ends = { validatorSrcAddress: change.validator, validatorDstAddress: change.to };
    return p.pack(MsgBeginRedelegate, { delegatorAddress, ...ends, amount });
  }
  const type = change.kind === 'stake' ? MsgDelegate : MsgUndelegate;
  return p.pack(type, { delegatorAddress, validatorAddress: change.validator, amount });
}
