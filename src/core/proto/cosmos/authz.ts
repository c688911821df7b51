import * as p from '../index.ts';

export const Grant = p.message('cosmos.authz.v1beta1.Grant', {
  authorization: p.optional(1, p.Any),
  expiration: p.optional(2, p.timestamp),
});

export const GenericAuthorization = p.message(
  'cosmos.authz.v1beta1.GenericAuthorization',
  { msg: p.field(1, p.string) },
  { aminoName: 'cosmos-sdk/GenericAuthorization' },
);

export const SendAuthorization = p.message(
  'cosmos.bank.v1beta1.SendAuthorization',
  { spendLimit: p.repeated(1, p.Coin, { amino: 'always' }), allowList: p.repeated(2, p.string) },
  { aminoName: 'cosmos-sdk/SendAuthorization' },
);

export const STAKE_ACTIONS = { delegate: 1, undelegate: 2, redelegate: 3, cancelUnbonding: 4 } as const;

const stakeAction = p.enumeration({
  AUTHORIZATION_TYPE_UNSPECIFIED: 0,
  AUTHORIZATION_TYPE_DELEGATE: STAKE_ACTIONS.delegate,
  AUTHORIZATION_TYPE_UNDELEGATE: STAKE_ACTIONS.undelegate,
  AUTHORIZATION_TYPE_REDELEGATE: STAKE_ACTIONS.redelegate,
  AUTHORIZATION_TYPE_CANCEL_UNBONDING_DELEGATION: STAKE_ACTIONS.cancelUnbonding,
});

const Validators = p.message('cosmos.staking.v1beta1.StakeAuthorization.Validators', {
  address: p.repeated(1, p.string),
});

export const StakeAuthorization = p.message(
  'cosmos.staking.v1beta1.StakeAuthorization',
  {
    maxTokens: p.optional(1, p.Coin),
    allowList: p.optional(2, Validators, {
      oneof: 'validators',
      aminoOneof: { field: 'Validators', type: 'cosmos-sdk/StakeAuthorization/AllowList' },
    }),
    denyList: p.optional(3, Validators, {
      oneof: 'validators',
      aminoOneof: { field: 'Validators', type: 'cosmos-sdk/StakeAuthorization/DenyList' },
    }),
    authorizationType: p.field(4, stakeAction),
  },
  { aminoName: 'cosmos-sdk/StakeAuthorization' },
);

const Allocation = p.message('ibc.applications.transfer.v1.Allocation', {
  sourcePort: p.field(1, p.string),
  sourceChannel: p.field(2, p.string),
  spendLimit: p.repeated(3, p.Coin),
  allowList: p.repeated(4, p.string),
  allowedPacketData: p.repeated(5, p.string),
});

export const TransferAuthorization = p.message('ibc.applications.transfer.v1.TransferAuthorization', {
  allocations: p.repeated(1, Allocation),
});
