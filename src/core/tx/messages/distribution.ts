import * as p from '../../proto/index.ts';
import { address, coins, say, validator } from '../sentence.ts';
import { checkAccounts, checkCoins, checkValidator } from './checks.ts';
import { entry, type Risk, spends } from './entry.ts';

export const MsgWithdrawDelegatorReward = entry(
  'cosmos.distribution.v1beta1.MsgWithdrawDelegatorReward',
  { delegatorAddress: p.field(1, p.string), validatorAddress: p.field(2, p.string) },
  {
    title: 'Claim rewards',
    aminoName: 'cosmos-sdk/MsgWithdrawDelegationReward',
    signers: (m) => [m.delegatorAddress],
    check(m, chain) {
      checkAccounts({ staker: m.delegatorAddress }, chain);
      checkValidator(m.validatorAddress, chain);
    },
    sentence: (m) => say`Claim the staking rewards earned with ${validator(m.validatorAddress)}`,
    unknowns: () => [{ reason: 'Rewards grow with every block, so their amount is not known yet.', mayLose: false }],
  },
);

export const MsgWithdrawValidatorCommission = entry(
  'cosmos.distribution.v1beta1.MsgWithdrawValidatorCommission',
  { validatorAddress: p.field(1, p.string) },
  {
    title: 'Claim commission',
    aminoName: 'cosmos-sdk/MsgWithdrawValCommission',
    byOperator: true,
    signers: (m) => [m.validatorAddress],
    check: (m, chain) => checkValidator(m.validatorAddress, chain),
    sentence: (m) => say`Claim the commission of the validator ${validator(m.validatorAddress)}`,
    unknowns: () => [{ reason: 'Commission grows with every block, so its amount is not known yet.', mayLose: false }],
  },
);

export const MsgSetWithdrawAddress = entry(
  'cosmos.distribution.v1beta1.MsgSetWithdrawAddress',
  { delegatorAddress: p.field(1, p.string), withdrawAddress: p.field(2, p.string) },
  {
    title: 'Change where rewards go',
    aminoName: 'cosmos-sdk/MsgModifyWithdrawAddress',
    signers: (m) => [m.delegatorAddress],
    check: (m, chain) => checkAccounts({ staker: m.delegatorAddress, recipient: m.withdrawAddress }, chain),
    sentence: (m) => say`Pay all staking rewards to ${address(m.withdrawAddress)} from now on`,
    risks: (m) =>
      m.withdrawAddress === m.delegatorAddress
        ? []
        : [
            {
              level: 'confirm',
              code: 'withdraw-address',
              sentence: say`All staking rewards, including those not yet claimed, will go to ${address(m.withdrawAddress)} until this is changed again.`,
            },
          ],
    recipients: (m) => [m.withdrawAddress],
  },
);

const gift = (): Risk[] => [
  { level: 'note', code: 'irreversible', sentence: say`This is a gift. It cannot be taken back.` },
];

export const MsgFundCommunityPool = entry(
  'cosmos.distribution.v1beta1.MsgFundCommunityPool',
  { amount: p.repeated(1, p.Coin, { amino: 'always' }), depositor: p.field(2, p.string) },
  {
    title: 'Give to the community pool',
    aminoName: 'cosmos-sdk/MsgFundCommunityPool',
    signers: (m) => [m.depositor],
    check(m, chain) {
      checkAccounts({ sender: m.depositor }, chain);
      checkCoins(m.amount);
    },
    sentence: (m) => say`Give ${coins(m.amount)} to the chain’s community pool`,
    changes: (m) => [spends(m.depositor, m.amount)],
    risks: gift,
  },
);

export const MsgDepositValidatorRewardsPool = entry(
  'cosmos.distribution.v1beta1.MsgDepositValidatorRewardsPool',
  {
    depositor: p.field(1, p.string),
    validatorAddress: p.field(2, p.string),
    amount: p.repeated(3, p.Coin, { amino: 'always' }),
  },
  {
    title: 'Give to a validator’s stakers',
    aminoName: 'cosmos-sdk/distr/MsgDepositValRewards',
    signers: (m) => [m.depositor],
    check(m, chain) {
      checkAccounts({ sender: m.depositor }, chain);
      checkValidator(m.validatorAddress, chain);
      checkCoins(m.amount);
    },
    sentence: (m) => say`Give ${coins(m.amount)} to ${validator(m.validatorAddress)} and those who stake with it`,
    changes: (m) => [spends(m.depositor, m.amount)],
    risks: gift,
  },
);
