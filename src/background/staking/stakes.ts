import { type Balance, type ChainState, readBalance } from '../../core/state/index.ts';
import {
  readDelegations,
  readRedelegations,
  readStakingParams,
  readUnbondings,
  readValidator,
  STAKING,
  tokensOf,
} from '../../core/state/staking.ts';
import { required } from '../../core/state/stored.ts';
import { summaryOf, type ValidatorSummary } from './validators.ts';

/** The staking module's version that came with the message for it, in SDK 0.46. */
const CANCEL_SINCE = 3;

interface Party {
  address: string;
  /** Undefined once the chain has dropped the validator's record, as it does when the last stake leaves. */
  validator: ValidatorSummary | undefined;
}

export interface Unstaking extends Party {
  amount: bigint;
  /** More than `amount` after a slash. */
  initialAmount: bigint;
  creationHeight: bigint;
  completionTime: bigint;
  /** Another module keeps it past its time. */
  onHold: boolean;
}

export interface Move {
  from: Party;
  to: Party;
  amount: bigint;
  /** Until then it cannot be moved again, and still answers for what its old validator did. */
  completionTime: bigint;
}

/** All that one account has at stake. Every amount is in `bondDenom`. */
export interface Stakes {
  bondDenom: string;
  unbondingTime: bigint;
  /** How many unstakings from one validator, or moves between two, may be under way at once. */
  maxEntries: number;
  canCancel: boolean;
  balance: Balance;
  /** The largest first. */
  delegations: { validator: ValidatorSummary; amount: bigint }[];
  /** The soonest first, as are the moves. */
  unstakings: Unstaking[];
  moves: Move[];
  complete: boolean;
}

const soonestFirst = (a: { completionTime: bigint }, b: { completionTime: bigint }): number =>
  Number(a.completionTime - b.completionTime);

async function partyAt(state: ChainState, address: string): Promise<Party> {
  const validator = await readValidator(state, address);
  return { address, validator: validator && summaryOf(state, validator) };
}

export async function readStakes(state: ChainState, address: string): Promise<Stakes> {
  const [params, version, delegated, unbonding, redelegated] = await Promise.all([
    readStakingParams(state),
    state.module(STAKING).version(),
    readDelegations(state, address),
    readUnbondings(state, address),
    readRedelegations(state, address),
  ]);
  const delegations = delegated.items.map(async ({ validatorAddress, shares }) => {
    const validator = required(await readValidator(state, validatorAddress), STAKING.name);
    return { validator: summaryOf(state, validator), amount: tokensOf(validator, shares) };
  });
  const unstakings = unbonding.items.flatMap(({ validatorAddress, entries }) =>
    entries.map(async (entry) => ({
      ...(await partyAt(state, validatorAddress)),
      amount: entry.balance,
      initialAmount: entry.initialBalance,
      creationHeight: entry.creationHeight,
      completionTime: entry.completionTime,
      onHold: entry.unbondingOnHoldRefCount > 0n,
    })),
  );
  const moves = redelegated.items.flatMap(({ validatorSrcAddress, validatorDstAddress, entries }) =>
    entries.map(async ({ initialBalance, completionTime }) => {
      const [from, to] = await Promise.all([partyAt(state, validatorSrcAddress), partyAt(state, validatorDstAddress)]);
      return { from, to, amount: initialBalance, completionTime };
    }),
  );
  const [balance, staked, leaving, moving] = await Promise.all([
    readBalance(state, address, params.bondDenom),
    Promise.all(delegations),
    Promise.all(unstakings),
    Promise.all(moves),
  ]);
  return {
    bondDenom: params.bondDenom,
    unbondingTime: params.unbondingTime,
    maxEntries: params.maxEntries,
    canCancel: version >= CANCEL_SINCE,
    balance,
    delegations: staked.sort((a, b) => Number(b.amount - a.amount)),
    unstakings: leaving.sort(soonestFirst),
    moves: moving.sort(soonestFirst),
    complete: delegated.complete && unbonding.complete && redelegated.complete,
  };
}
