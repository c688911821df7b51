import { CommissionRates } from '../proto/cosmos/staking.ts';
import * as p from '../proto/index.ts';
import { looseText } from './stored.ts';

export const BOND_STATUS = { unbonded: 1, unbonding: 2, bonded: 3 } as const;

export const bondStatus = p.enumeration({
  BOND_STATUS_UNSPECIFIED: 0,
  BOND_STATUS_UNBONDED: BOND_STATUS.unbonded,
  BOND_STATUS_UNBONDING: BOND_STATUS.unbonding,
  BOND_STATUS_BONDED: BOND_STATUS.bonded,
});

const Description = p.message('cosmos.staking.v1beta1.Description', {
  moniker: p.field(1, looseText),
  identity: p.field(2, looseText),
  website: p.field(3, looseText),
  securityContact: p.field(4, looseText),
  details: p.field(5, looseText),
});

const Commission = p.message('cosmos.staking.v1beta1.Commission', {
  commissionRates: p.field(1, CommissionRates),
  updateTime: p.field(2, p.timestamp),
});

export const Validator = p.message('cosmos.staking.v1beta1.Validator', {
  operatorAddress: p.field(1, p.string),
  consensusPubkey: p.optional(2, p.Any),
  jailed: p.field(3, p.bool),
  status: p.field(4, bondStatus),
  tokens: p.field(5, p.int),
  delegatorShares: p.field(6, p.dec),
  description: p.field(7, Description),
  unbondingHeight: p.field(8, p.int64),
  unbondingTime: p.field(9, p.timestamp),
  commission: p.field(10, Commission),
  minSelfDelegation: p.field(11, p.int),
  unbondingOnHoldRefCount: p.field(12, p.int64),
  unbondingIds: p.repeated(13, p.uint64),
});
export type Validator = p.Infer<typeof Validator>;

const parties = { delegatorAddress: p.field(1, p.string), validatorAddress: p.field(2, p.string) };

export const Delegation = p.message('cosmos.staking.v1beta1.Delegation', { ...parties, shares: p.field(3, p.dec) });
export type Delegation = p.Infer<typeof Delegation>;

const entryHead = {
  creationHeight: p.field(1, p.int64),
  completionTime: p.field(2, p.timestamp),
  initialBalance: p.field(3, p.int),
};
/** An entry that is on hold can outlast its completion time. */
const entryTail = { unbondingId: p.field(5, p.uint64), unbondingOnHoldRefCount: p.field(6, p.int64) };

const UnbondingDelegationEntry = p.message('cosmos.staking.v1beta1.UnbondingDelegationEntry', {
  ...entryHead,
  balance: p.field(4, p.int),
  ...entryTail,
});

export const UnbondingDelegation = p.message('cosmos.staking.v1beta1.UnbondingDelegation', {
  ...parties,
  entries: p.repeated(3, UnbondingDelegationEntry),
});
export type UnbondingDelegation = p.Infer<typeof UnbondingDelegation>;

export const RedelegationEntry = p.message('cosmos.staking.v1beta1.RedelegationEntry', {
  ...entryHead,
  sharesDst: p.field(4, p.dec),
  ...entryTail,
});

export const Redelegation = p.message('cosmos.staking.v1beta1.Redelegation', {
  delegatorAddress: p.field(1, p.string),
  validatorSrcAddress: p.field(2, p.string),
  validatorDstAddress: p.field(3, p.string),
  entries: p.repeated(4, RedelegationEntry),
});
export type Redelegation = p.Infer<typeof Redelegation>;

export const StakingParams = p.message('cosmos.staking.v1beta1.Params', {
  unbondingTime: p.field(1, p.duration),
  maxValidators: p.field(2, p.uint32),
  maxEntries: p.field(3, p.uint32),
  historicalEntries: p.field(4, p.uint32),
  bondDenom: p.field(5, p.string),
  minCommissionRate: p.field(6, p.dec),
});
export type StakingParams = p.Infer<typeof StakingParams>;
