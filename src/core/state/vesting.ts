import { max } from '../bigint.ts';
import { amountOf } from '../coins.ts';
import * as p from '../proto/index.ts';
import { splitTime } from '../time.ts';
import { VESTING_TYPES } from './account-types.ts';
import { mulDec, quoDec, roundDec } from './dec.ts';
import { decodeStored } from './stored.ts';

/** Times and lengths are in seconds, as the chain keeps them. */
export interface Vesting {
  kind: keyof typeof VESTING_TYPES;
  original: p.Coin[];
  /** The part of what is still locked that has been staked, and so has left the balance. */
  delegated: p.Coin[];
  start: bigint;
  end: bigint;
  periods: { length: bigint; amount: p.Coin[] }[];
}

export function vestingOf(stored: p.Any): Vesting | undefined {
  const kind = (Object.keys(VESTING_TYPES) as Vesting['kind'][]).find(
    (name) => VESTING_TYPES[name].typeUrl === stored.typeUrl,
  );
  if (!kind) return undefined;
  // The other three kinds are the periodic one without its later fields.
  const { baseVestingAccount: base, startTime, vestingPeriods } = decodeStored(VESTING_TYPES.periodic, stored.value);
  return {
    kind,
    original: base.originalVesting,
    delegated: base.delegatedVesting,
    start: startTime,
    end: base.endTime,
    periods: vestingPeriods,
  };
}

function vested({ kind, original, start, end, periods }: Vesting, denom: string, now: bigint): bigint {
  const whole = amountOf(original, denom);
  if (kind === 'permanent') return 0n;
  if (kind === 'delayed') return now >= end ? whole : 0n;
  if (now <= start) return 0n;
  if (now >= end) return whole;
  if (kind === 'continuous') return roundDec(mulDec(whole * p.DEC_ONE, quoDec(now - start, end - start)));
  let [sum, periodEnd] = [0n, start];
  for (const { length, amount } of periods) {
    periodEnd += length;
    if (periodEnd > now) break;
    sum += amountOf(amount, denom);
  }
  return sum;
}

/** How much of `balance` may be sent at `time`. The rest can still be staked. */
export function spendableOf(balance: p.Coin, vesting: Vesting, time: bigint): bigint {
  const { denom, amount } = balance;
  const unvested = amountOf(vesting.original, denom) - vested(vesting, denom, splitTime(time).seconds);
  const locked = unvested - amountOf(vesting.delegated, denom);
  if (locked <= 0n) return amount;
  return max(amount - locked, 0n);
}
