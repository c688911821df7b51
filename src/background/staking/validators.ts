import { DEC_ONE } from '../../core/proto/index.ts';
import { ifProvable } from '../../core/state/chain-state.ts';
import { readSlashes } from '../../core/state/distribution.ts';
import type { ChainState, Items } from '../../core/state/index.ts';
import {
  consensusAddressOf,
  readSigningInfo,
  readSigningInfos,
  readSlashingParams,
  type SlashingParams,
} from '../../core/state/slashing.ts';
import { readStakingParams, readStakingPool, readValidator, readValidators } from '../../core/state/staking.ts';
import { BOND_STATUS, type Validator } from '../../core/state/staking-types.ts';

export interface ValidatorSummary {
  address: string;
  /** Its own choice, and not unique. */
  name: string;
  /** Only an active one earns rewards. */
  standing: 'active' | 'inactive' | 'jailed';
  tokens: bigint;
  /** Times 10^18, as is every fraction here. */
  commission: bigint;
  slashedBefore: boolean;
  consensusAddress: string | undefined;
}

export interface Conduct {
  /** Of the last `window` blocks. */
  missed: bigint;
  window: bigint;
  /** Jailed for good, for signing two blocks at one height. */
  tombstoned: boolean;
}

/** A share starts out worth one token, and only a slash makes it worth less. */
const wasSlashed = ({ tokens, delegatorShares }: Validator): boolean => tokens * DEC_ONE < delegatorShares;

export function summaryOf(state: ChainState, validator: Validator): ValidatorSummary {
  const { operatorAddress, description, jailed, status, tokens, commission } = validator;
  const unjailed = status === BOND_STATUS.bonded ? 'active' : 'inactive';
  return {
    address: operatorAddress,
    name: description.moniker.trim() || 'Unnamed validator',
    standing: jailed ? 'jailed' : unjailed,
    tokens,
    commission: commission.commissionRates.rate,
    slashedBefore: wasSlashed(validator),
    consensusAddress: consensusAddressOf(state.prefix, validator),
  };
}

export async function readValidatorList(state: ChainState): Promise<Items<ValidatorSummary>> {
  const { items, complete } = await readValidators(state);
  return { items: items.map((validator) => summaryOf(state, validator)), complete };
}

/** By consensus address. It doubles the cost of the list, so it is read apart and fills in later. */
export async function readConductList(state: ChainState): Promise<Record<string, Conduct>> {
  const [{ items }, { signedBlocksWindow }] = await Promise.all([readSigningInfos(state), readSlashingParams(state)]);
  return Object.fromEntries(
    items.map(({ address, missedBlocksCounter, tombstoned }) => [
      address,
      { missed: missedBlocksCounter, window: signedBlocksWindow, tombstoned },
    ]),
  );
}

export interface ValidatorDetails extends ValidatorSummary {
  website: string;
  details: string;
  maxCommission: bigint;
  maxDailyChange: bigint;
  bondDenom: string;
  /** Of all active validators together. */
  activeTokens: bigint;
  conduct: Conduct | undefined;
  /** The share of a stake that each offence costs. */
  penalties: Pick<SlashingParams, 'slashFractionDowntime' | 'slashFractionDoubleSign'> | undefined;
  slashes: { height: bigint; fraction: bigint }[] | undefined;
}

/** Null when the chain has no such validator. */
export async function readValidatorDetails(state: ChainState, operator: string): Promise<ValidatorDetails | null> {
  const summary = readValidator(state, operator).then(async (validator) => {
    const address = validator && consensusAddressOf(state.prefix, validator);
    return { validator, signing: address ? await readSigningInfo(state, address).catch(ifProvable) : undefined };
  });
  const [{ validator, signing }, { bondDenom }, pool, slashing, slashes] = await Promise.all([
    summary,
    readStakingParams(state),
    readStakingPool(state),
    readSlashingParams(state).catch(ifProvable),
    readSlashes(state, operator).catch(ifProvable),
  ]);
  if (!validator) return null;
  const { maxRate, maxChangeRate } = validator.commission.commissionRates;
  return {
    ...summaryOf(state, validator),
    website: validator.description.website,
    details: validator.description.details,
    maxCommission: maxRate,
    maxDailyChange: maxChangeRate,
    bondDenom,
    activeTokens: pool.bondedTokens,
    conduct: signing &&
      slashing && {
        missed: signing.missedBlocksCounter,
        window: slashing.signedBlocksWindow,
        tombstoned: signing.tombstoned,
      },
    penalties: slashing,
    slashes,
  };
}

/** By address. A validator that no longer exists has none. */
export async function readNames(state: ChainState, addresses: string[]): Promise<Record<string, string>> {
  const found = await Promise.all(addresses.map((address) => readValidator(state, address)));
  return Object.fromEntries(found.flatMap((each) => (each ? [[each.operatorAddress, each.description.moniker]] : [])));
}
