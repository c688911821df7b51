import type { Chain } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import { coin, say, validator } from '../sentence.ts';
import { checkAccounts, checkCoin, checkValidator, demand } from './checks.ts';
import { entry, spends, type Unknown } from './entry.ts';

const stake = {
  delegatorAddress: p.field(1, p.string),
  validatorAddress: p.field(2, p.string),
  amount: p.field(3, p.Coin),
};

function checkStake(
  {
    delegatorAddress,
    validatorAddress,
    amount,
  }: { delegatorAddress: string; validatorAddress: string; amount: p.Coin },
  chain: Pick<Chain, 'prefix'>,
): void {
  checkAccounts({ staker: delegatorAddress }, chain);
  checkValidator(validatorAddress, chain);
  checkCoin(amount);
}

const rewardsPaidOut = (): Unknown[] => [
  { reason: 'On most chains, changing a stake also pays out the rewards that it has earned so far.', mayLose: false },
];

export const MsgDelegate = entry('cosmos.staking.v1beta1.MsgDelegate', stake, {
  title: 'Stake',
  aminoName: 'cosmos-sdk/MsgDelegate',
  signers: (m) => [m.delegatorAddress],
  check: checkStake,
  sentence: (m) => say`Stake ${coin(m.amount)} with ${validator(m.validatorAddress)}`,
  changes: (m) => [{ ...spends(m.delegatorAddress, [m.amount]), mayBeLocked: true }],
  unknowns: rewardsPaidOut,
});

export const MsgUndelegate = entry('cosmos.staking.v1beta1.MsgUndelegate', stake, {
  title: 'Unstake',
  aminoName: 'cosmos-sdk/MsgUndelegate',
  signers: (m) => [m.delegatorAddress],
  check: checkStake,
  sentence: (m) => say`Unstake ${coin(m.amount)} from ${validator(m.validatorAddress)}`,
  details: () => [{ label: 'Back in the balance', value: say`After the chain’s unstaking period` }],
  unknowns: rewardsPaidOut,
});

export const MsgBeginRedelegate = entry(
  'cosmos.staking.v1beta1.MsgBeginRedelegate',
  {
    delegatorAddress: p.field(1, p.string),
    validatorSrcAddress: p.field(2, p.string),
    validatorDstAddress: p.field(3, p.string),
    amount: p.field(4, p.Coin),
  },
  {
    title: 'Move stake',
    aminoName: 'cosmos-sdk/MsgBeginRedelegate',
    signers: (m) => [m.delegatorAddress],
    check(m, chain) {
      checkStake({ ...m, validatorAddress: m.validatorSrcAddress }, chain);
      checkValidator(m.validatorDstAddress, chain);
      demand(m.validatorSrcAddress !== m.validatorDstAddress, 'Stake can only be moved to another validator.');
    },
    sentence: (m) =>
      say`Move ${coin(m.amount)} of stake from ${validator(m.validatorSrcAddress)} to ${validator(m.validatorDstAddress)}`,
    unknowns: rewardsPaidOut,
  },
);

export const MsgCancelUnbondingDelegation = entry(
  'cosmos.staking.v1beta1.MsgCancelUnbondingDelegation',
  { ...stake, creationHeight: p.field(4, p.int64) },
  {
    title: 'Cancel unstaking',
    aminoName: 'cosmos-sdk/MsgCancelUnbondingDelegation',
    signers: (m) => [m.delegatorAddress],
    check(m, chain) {
      checkStake(m, chain);
      demand(m.creationHeight > 0n, 'The block in which the unstaking began is missing.');
    },
    sentence: (m) => say`Stop unstaking ${coin(m.amount)}, and stake it again with ${validator(m.validatorAddress)}`,
    details: (m) => [{ label: 'Unstaking began in block', value: say`${m.creationHeight}` }],
    unknowns: rewardsPaidOut,
  },
);
