import { equalBytes } from '../bytes.ts';
import * as p from '../proto/index.ts';
import { moduleAddress } from './account.ts';
import { readCoin } from './bank.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { quoDec } from './dec.ts';
import { readParams } from './params.ts';
import { Delegation, Redelegation, StakingParams, UnbondingDelegation, Validator } from './staking-types.ts';
import { addressKey, decodeFound, decodeListing, decodeStored, type Items, keyOf } from './stored.ts';

/** Every validator that was ever created and still holds a stake, which is several times the active set. */
export const MAX_VALIDATOR_RECORDS = 2000;
/** Of one account: delegations, validators that it is unbonding from, or pairs that it is moving between. */
export const MAX_DELEGATIONS = 500;

export const STAKING: ModuleLayout = {
  name: 'staking',
  store: 'staking',
  versions: [2, 6],
  /** There is a delegation, filed under its own two addresses. */
  async confirm(snapshot) {
    const first = await snapshot.first('staking', keyOf(0x31));
    if (!first) return false;
    const { delegatorAddress, validatorAddress } = decodeStored(Delegation, first.value);
    return equalBytes(first.key, keyOf(0x31, addressKey(delegatorAddress), addressKey(validatorAddress)));
  },
};

export const readStakingParams = (state: ChainState): Promise<StakingParams> =>
  readParams(state, {
    module: STAKING,
    type: StakingParams,
    key: 0x51,
    since: 4,
    legacy: {
      unbonding_time: 'UnbondingTime',
      max_validators: 'MaxValidators',
      max_entries: 'MaxEntries',
      historical_entries: 'HistoricalEntries',
      bond_denom: 'BondDenom',
      min_commission_rate: 'MinCommissionRate',
    },
    optional: ['min_commission_rate'],
  });

export async function readValidator(state: ChainState, operator: string): Promise<Validator | undefined> {
  return decodeFound(Validator, await state.module(STAKING).get(keyOf(0x21, addressKey(operator))));
}

/** Active or not, in the order of their addresses. */
export async function readValidators(state: ChainState, limit = MAX_VALIDATOR_RECORDS): Promise<Items<Validator>> {
  return decodeListing(Validator, await state.module(STAKING).list(keyOf(0x21), { limit }));
}

export async function readDelegation(
  state: ChainState,
  delegator: string,
  operator: string,
): Promise<Delegation | undefined> {
  const key = keyOf(0x31, addressKey(delegator), addressKey(operator));
  return decodeFound(Delegation, await state.module(STAKING).get(key));
}

export async function readUnbonding(
  state: ChainState,
  delegator: string,
  operator: string,
): Promise<UnbondingDelegation | undefined> {
  const key = keyOf(0x32, addressKey(delegator), addressKey(operator));
  return decodeFound(UnbondingDelegation, await state.module(STAKING).get(key));
}

const listOfDelegator =
  <T>(table: number, type: p.Message<T, never>) =>
  async (state: ChainState, delegator: string, limit = MAX_DELEGATIONS): Promise<Items<T>> =>
    decodeListing(type, await state.module(STAKING).list(keyOf(table, addressKey(delegator)), { limit }));

export const readDelegations = listOfDelegator(0x31, Delegation);
export const readUnbondings = listOfDelegator(0x32, UnbondingDelegation);
export const readRedelegations = listOfDelegator(0x34, Redelegation);

/** What shares of a validator are worth, times 10^18. A slash lowers it. */
export const stakeOf = ({ tokens, delegatorShares }: Validator, shares: bigint): bigint =>
  delegatorShares === 0n ? 0n : quoDec(shares * tokens, delegatorShares);

/** The same in whole tokens, as the chain reports a delegation's balance. */
export const tokensOf = (validator: Validator, shares: bigint): bigint => stakeOf(validator, shares) / p.DEC_ONE;

export async function readStakingPool(state: ChainState): Promise<{ bondedTokens: bigint; notBondedTokens: bigint }> {
  const { bondDenom } = await readStakingParams(state);
  const heldBy = async (pool: string): Promise<bigint> =>
    (await readCoin(state, moduleAddress(state.prefix, pool), bondDenom)).amount;
  const [bondedTokens, notBondedTokens] = await Promise.all([
    heldBy('bonded_tokens_pool'),
    heldBy('not_bonded_tokens_pool'),
  ]);
  return { bondedTokens, notBondedTokens };
}
