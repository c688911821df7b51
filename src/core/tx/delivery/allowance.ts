import { amountOf } from '../../coins.ts';
import { AllowedMsgAllowance, BasicAllowance, PeriodicAllowance } from '../../proto/cosmos/feegrant.ts';
import * as p from '../../proto/index.ts';

const MAX_WRAPPERS = 3;

/** The most that an allowance pays now, in each denom. */
export type Cover = p.Coin[] | 'unlimited';

export const covers = (cover: Cover, fee: readonly p.Coin[]): boolean =>
  cover === 'unlimited' || fee.every(({ denom, amount }) => amount <= amountOf(cover, denom));

function basicCover({ spendLimit, expiration }: p.Infer<typeof BasicAllowance>, time: bigint): Cover {
  if (expiration !== undefined && expiration < time) return [];
  return spendLimit.length ? spendLimit : 'unlimited';
}

function periodicCover(allowance: p.Infer<typeof PeriodicAllowance>, time: bigint): Cover {
  const total = basicCover(allowance.basic, time);
  const period = time >= allowance.periodReset ? allowance.periodSpendLimit : allowance.periodCanSpend;
  if (total === 'unlimited') return period;
  return period
    .map((coin) => (covers(total, [coin]) ? coin : { ...coin, amount: amountOf(total, coin.denom) }))
    .filter(({ amount }) => amount > 0n);
}

/** What an allowance would pay for these types of message at this time. Undefined for a kind that is not known. */
export function coverOf(allowance: p.Any | undefined, types: string[], time: bigint, depth = 0): Cover | undefined {
  if (!allowance || depth > MAX_WRAPPERS) return undefined;
  const options = { unknown: 'skip' } as const;
  const filtered = p.unpack(AllowedMsgAllowance, allowance, options);
  if (filtered) {
    const allowed = types.every((type) => filtered.allowedMessages.includes(type));
    return allowed ? coverOf(filtered.allowance, types, time, depth + 1) : [];
  }
  const basic = p.unpack(BasicAllowance, allowance, options);
  const periodic = p.unpack(PeriodicAllowance, allowance, options);
  return basic ? basicCover(basic, time) : periodic && periodicCover(periodic, time);
}
