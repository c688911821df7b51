import { PROFILES } from '../profiles/index.ts';
import { Period } from '../proto/cosmos/vesting.ts';
import * as p from '../proto/index.ts';

export const BaseAccount = p.message('cosmos.auth.v1beta1.BaseAccount', {
  address: p.field(1, p.string),
  pubKey: p.optional(2, p.Any),
  accountNumber: p.field(3, p.uint64),
  sequence: p.field(4, p.uint64),
});
export type BaseAccount = p.Infer<typeof BaseAccount>;

const baseAccount = p.field(1, BaseAccount);

export const ModuleAccount = p.message('cosmos.auth.v1beta1.ModuleAccount', {
  baseAccount,
  name: p.field(2, p.string),
  permissions: p.repeated(3, p.string),
});

const BaseVestingAccount = p.message('cosmos.vesting.v1beta1.BaseVestingAccount', {
  baseAccount,
  originalVesting: p.repeated(2, p.Coin),
  delegatedFree: p.repeated(3, p.Coin),
  delegatedVesting: p.repeated(4, p.Coin),
  endTime: p.field(5, p.int64),
});

const baseVestingAccount = p.field(1, BaseVestingAccount);
const startTime = p.field(2, p.int64);

export const VESTING_TYPES = {
  continuous: p.message('cosmos.vesting.v1beta1.ContinuousVestingAccount', { baseVestingAccount, startTime }),
  delayed: p.message('cosmos.vesting.v1beta1.DelayedVestingAccount', { baseVestingAccount }),
  periodic: p.message('cosmos.vesting.v1beta1.PeriodicVestingAccount', {
    baseVestingAccount,
    startTime,
    vestingPeriods: p.repeated(3, Period),
  }),
  permanent: p.message('cosmos.vesting.v1beta1.PermanentLockedAccount', { baseVestingAccount }),
};

const OWN_ETH_ACCOUNTS = PROFILES.flatMap(({ ethAccount }) => ethAccount ?? []).map(({ type, codeHash }) => ({
  kind: 'ethereum' as const,
  type: p.message(type, {
    baseAccount,
    codeHash: p.field(2, (codeHash === 'bytes' ? p.bytes : p.string) as p.Kind<string | Uint8Array>),
  }),
}));

/** The kinds of account that lock nothing. */
export const PLAIN_TYPES = [
  { kind: 'base', type: BaseAccount },
  { kind: 'module', type: ModuleAccount },
  {
    kind: 'ethereum',
    type: p.message('ethermint.types.v1.EthAccount', { baseAccount, codeHash: p.field(2, p.string) }),
  },
  ...OWN_ETH_ACCOUNTS,
  {
    kind: 'interchain',
    type: p.message('ibc.applications.interchain_accounts.v1.InterchainAccount', {
      baseAccount,
      accountOwner: p.field(2, p.string),
    }),
  },
] as const;

/** Every account that can be written as JSON. */
export const ACCOUNT_TYPES: p.Message[] = [...PLAIN_TYPES.map(({ type }) => type), ...Object.values(VESTING_TYPES)];

export const AuthParams = p.message('cosmos.auth.v1beta1.Params', {
  maxMemoCharacters: p.field(1, p.uint64),
  txSigLimit: p.field(2, p.uint64),
  txSizeCostPerByte: p.field(3, p.uint64),
  sigVerifyCostEd25519: p.field(4, p.uint64),
  sigVerifyCostSecp256k1: p.field(5, p.uint64),
});
export type AuthParams = p.Infer<typeof AuthParams>;
