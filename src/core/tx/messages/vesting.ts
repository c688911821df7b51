import type { Chain } from '../../chains/index.ts';
import { sumCoins } from '../../coins.ts';
import { Period } from '../../proto/cosmos/vesting.ts';
import * as p from '../../proto/index.ts';
import { SECOND } from '../../time.ts';
import { address, coins, count, say, span, time } from '../sentence.ts';
import { checkAccounts, checkCoins, demand } from './checks.ts';
import { type Change, entry, receives, spends } from './entry.ts';

const parties = { fromAddress: p.field(1, p.string), toAddress: p.field(2, p.string) };
const amount = p.repeated(3, p.Coin, { amino: 'always' });

type Parties = { fromAddress: string; toAddress: string };
type Gift = Parties & { amount: p.Coin[] };

const funding = {
  signers: (m: Parties): string[] => [m.fromAddress],
  recipients: (m: Parties): string[] => [m.toAddress],
};

function checkGift(m: Gift, chain: Pick<Chain, 'prefix'>): void {
  checkAccounts({ sender: m.fromAddress, recipient: m.toAddress }, chain);
  checkCoins(m.amount);
}

const changesOf = (m: Gift): Change[] => [spends(m.fromAddress, m.amount), receives(m.toAddress, m.amount)];

export const MsgCreateVestingAccount = entry(
  'cosmos.vesting.v1beta1.MsgCreateVestingAccount',
  { ...parties, amount, endTime: p.field(4, p.int64), delayed: p.field(5, p.bool) },
  {
    ...funding,
    title: 'Send with a lock',
    aminoName: 'cosmos-sdk/MsgCreateVestingAccount',
    check(m, chain) {
      checkGift(m, chain);
      demand(m.endTime > 0n, 'The end of the lock is missing.');
    },
    sentence: (m) =>
      say`Send ${coins(m.amount)} to the new account ${address(m.toAddress)}, ${m.delayed ? say`locked` : say`unlocking steadily`} until ${time(m.endTime * SECOND)}`,
    changes: changesOf,
  },
);

export const MsgCreatePermanentLockedAccount = entry(
  'cosmos.vesting.v1beta1.MsgCreatePermanentLockedAccount',
  { ...parties, amount },
  {
    ...funding,
    title: 'Send with a permanent lock',
    aminoName: 'cosmos-sdk/MsgCreatePermLockedAccount',
    check: checkGift,
    sentence: (m) => say`Send ${coins(m.amount)} to the new account ${address(m.toAddress)}, locked for ever`,
    changes: changesOf,
    risks: () => [
      { level: 'confirm', code: 'irreversible', sentence: say`These tokens can be staked, but never sent again.` },
    ],
  },
);

const totalOf = (periods: { amount: p.Coin[] }[]): p.Coin[] => sumCoins(periods.flatMap((period) => period.amount));

export const MsgCreatePeriodicVestingAccount = entry(
  'cosmos.vesting.v1beta1.MsgCreatePeriodicVestingAccount',
  { ...parties, startTime: p.field(3, p.int64), vestingPeriods: p.repeated(4, Period, { amino: 'always' }) },
  {
    ...funding,
    title: 'Send with a schedule',
    aminoName: 'cosmos-sdk/MsgCreatePeriodVestAccount',
    check(m, chain) {
      checkGift({ ...m, amount: totalOf(m.vestingPeriods) }, chain);
      demand(m.startTime > 0n, 'The start of the schedule is missing.');
      for (const period of m.vestingPeriods) {
        demand(period.length > 0n, 'Each step of the schedule must last a second or more.');
        checkCoins(period.amount);
      }
    },
    sentence: (m) =>
      say`Send ${coins(totalOf(m.vestingPeriods))} to the new account ${address(m.toAddress)}, unlocking in ${count(m.vestingPeriods.length, 'step')} from ${time(m.startTime * SECOND)}`,
    details: (m) =>
      m.vestingPeriods.map((period, at) => ({
        label: `Step ${at + 1}`,
        value: say`${coins(period.amount)}, ${span(period.length * SECOND)} later`,
      })),
    changes: (m) => changesOf({ ...m, amount: totalOf(m.vestingPeriods) }),
  },
);
