import { min } from '../../bigint.ts';
import type { Asset } from '../../chains/index.ts';
import { amountOf } from '../../coins.ts';
import type { FeeTerms } from '../../profiles/index.ts';
import type { Balance } from '../../state/index.ts';
import type { BalanceEffect, TxContent } from '../content.ts';
import { coin, say, time } from '../sentence.ts';
import type { Remark } from './findings.ts';
import type { Binding } from './subject.ts';

/** What the chain holds, read at one height. */
export interface Facts {
  height: bigint;
  time: bigint;
  /** Undefined where the chain has no such account. */
  account: { accountNumber: bigint; sequence: bigint } | undefined;
  /** Of the denoms that were asked for. */
  balances: Pick<Balance, 'denom' | 'amount' | 'spendable'>[];
  validators: { address: string; moniker: string }[];
  feeTerms?: FeeTerms;
  /** What contracts that are not on the chain's list call their tokens. Any of them can say ATOM. */
  tokens?: Asset[];
}

/** State can be proven only a block late, so a few of the account's transactions may not show in it yet. */
export const MAX_SEQUENCE_LEAD = 3n;

export function accountRemarks({ accountNumber, sequence }: Binding, content: TxContent, facts: Facts): Remark[] {
  const { account } = facts;
  if (!account) {
    const sentence = say`An account can sign for a transaction only after it has received some tokens.`;
    return [{ level: 'note', code: 'no-account', sentence }];
  }
  const remarks: Remark[] = [];
  if (accountNumber !== undefined && accountNumber !== account.accountNumber) {
    const sentence = say`This is signed for account number ${accountNumber}, but the chain says ${account.accountNumber}. It will fail here, and may be meant for another network.`;
    remarks.push({ level: 'confirm', code: 'account-number', sentence });
  }
  if (sequence === undefined || content.unordered) return remarks;
  const lead = sequence - account.sequence;
  if (lead < 0n) {
    const sentence = say`It takes place number ${sequence} among the account’s transactions, which is already used: by this very payment, or by another. The next free one is ${account.sequence}, so it cannot run now.`;
    remarks.push({ level: 'confirm', code: 'sequence-used', sentence });
  } else if (lead > 0n) {
    const sentence = say`It takes place number ${sequence} among the account’s transactions, and the next free one is ${account.sequence}. Whoever holds it can send it once the earlier ones have run.`;
    remarks.push({ level: lead > MAX_SEQUENCE_LEAD ? 'confirm' : 'note', code: 'sequence-ahead', sentence });
  }
  return remarks;
}

export function expiryRemarks({ timeoutHeight, timeoutTimestamp }: TxContent, facts: Facts): Remark[] {
  if (timeoutHeight > 0n && timeoutHeight <= facts.height) {
    return [{ level: 'note', code: 'expired', sentence: say`It had to run by block ${timeoutHeight}.` }];
  }
  if (timeoutTimestamp !== undefined && timeoutTimestamp < facts.time) {
    return [{ level: 'note', code: 'expired', sentence: say`It had to run by ${time(timeoutTimestamp)}.` }];
  }
  return [];
}

export function balanceRemarks(effect: BalanceEffect, facts: Facts, level: 'confirm' | 'note'): Remark[] {
  return facts.balances.flatMap(({ denom, amount: total, spendable = total }): Remark[] => {
    const has = (amount: bigint): Remark['sentence'] => coin({ denom, amount });
    // The fee is taken first, so nothing that the messages bring in can pay it.
    const fee = amountOf(effect.fee, denom);
    if (fee > spendable) {
      const sentence = say`The fee is ${has(fee)}, and the account can spend ${has(spendable)}.`;
      return [{ level, code: 'low-balance', sentence }];
    }
    const needed = -amountOf(effect.change, denom);
    const available = spendable + min(total - spendable, amountOf(effect.staked, denom));
    if (needed <= available) return [];
    const withFee = fee > 0n ? say` with its fee of ${has(fee)}` : [];
    const shortfall = say`This needs ${has(needed)}${withFee}, and the account can spend ${has(available)}.`;
    // As when rewards are claimed and staked in one go.
    const mayGain = effect.unknowns.some(({ mayLose }) => !mayLose);
    return mayGain
      ? [{ level: 'note', code: 'low-balance', sentence: say`${shortfall} It fails unless rewards make up the rest.` }]
      : [{ level, code: 'low-balance', sentence: say`${shortfall} It would fail, and the fee would still be paid.` }];
  });
}
