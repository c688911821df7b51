import { max, min } from '../../bigint.ts';
import type { Chain } from '../../chains/index.ts';
import { amountOf } from '../../coins.ts';
import type { FeeTerms } from '../../profiles/index.ts';
import * as p from '../../proto/index.ts';
import type { BalanceEffect, TxContent } from '../content.ts';
import { feeAt, feeTokensOf } from '../fees.ts';
import type { ReadMessage } from '../read-message.ts';
import { coin, say } from '../sentence.ts';
import type { Remark } from './findings.ts';

/** A fee needs a tick from this many times the chain's high price. */
export const HIGH_FEE_FACTOR = 5n;

// Whoever sets the fee also sets the gas, and unused gas is not refunded. So the usual fee is for the gas that such
// messages could plausibly need, when the limit is higher than that.
const GAS_PER_MESSAGE = 500_000n;
const GAS_PER_RECIPIENT = 50_000n;
const GAS_PER_UNKNOWN_MESSAGE = 5_000_000n;

function plausibleGas(messages: ReadMessage[]): bigint {
  return messages.reduce((sum, { unknowns, tree, recipients, inner }) => {
    const own = tree || unknowns.some(({ mayLose }) => mayLose) ? GAS_PER_UNKNOWN_MESSAGE : GAS_PER_MESSAGE;
    return sum + own + BigInt(recipients.length) * GAS_PER_RECIPIENT + plausibleGas(inner);
  }, 0n);
}

type Priced = Pick<Chain, 'feeTokens'>;

const farAbove = (fee: p.Coin, usual: p.Coin): Remark[] => [
  { level: 'confirm', code: 'high-fee', sentence: say`It is ${coin(fee)}, where ${coin(usual)} would be usual.` },
];

/** `paid` is the part of the fee that leaves the reviewed account. */
export function highFee(content: TxContent, paid: p.Coin[], chain: Priced, terms: FeeTerms = {}): Remark[] {
  const limit = content.fee?.gasLimit ?? 0n;
  const plausible = plausibleGas(content.messages);
  const gas = min(limit, plausible);
  return paid.flatMap((fee): Remark[] => {
    const flat = { ...fee, amount: amountOf(terms.flat ?? [], fee.denom) };
    if (flat.amount > 0n) return fee.amount <= HIGH_FEE_FACTOR * flat.amount ? [] : farAbove(fee, flat);
    const tokens = [...feeTokensOf(chain, terms), ...chain.feeTokens].filter(({ denom }) => denom === fee.denom);
    const [current] = tokens;
    if (!current) {
      const sentence = say`Sextant knows no usual price in this token, so it cannot tell whether ${coin(fee)} is fair.`;
      return [{ level: 'confirm', code: 'fee-token', sentence }];
    }
    if (tokens.some((token) => fee.amount <= HIGH_FEE_FACTOR * feeAt(token, 'high', gas).amount)) return [];
    return farAbove(fee, feeAt(current, 'average', gas));
  });
}

/**
 * Direct-aux does not cover the fee. The SDK refuses such a signer as the payer, but compares the two addresses as
 * text, so the same address in capitals passes.
 */
export function openFee({ fee }: TxContent): { remarks: Remark[]; unknowns: BalanceEffect['unknowns'] } {
  if (fee) return { remarks: [], unknowns: [] };
  const sentence = say`Whoever holds this signature sets the fee later. They are meant to pay it, but chains have a flaw that can let them charge any fee to this account. Sign only for someone you trust.`;
  return {
    remarks: [{ level: 'confirm', code: 'open-fee', sentence }],
    unknowns: [{ reason: 'The fee is not known yet, and could be charged to this account.', mayLose: true }],
  };
}

export function isFeeTooLow({ fee }: TxContent, { feeTokens }: Priced, terms: FeeTerms = {}): boolean {
  if (!fee) return false;
  const { market, rates = [], flat, only } = terms;
  if (flat) return flat.some(({ denom, amount }) => amountOf(fee.amount, denom) < amount);
  if (only && amountOf(fee.amount, only) === 0n) return true;
  const least = new Map(feeTokens.map((token) => [token.denom, feeAt(token, 'low', fee.gasLimit).amount]));
  if (market) {
    for (const { denom, amount } of [...rates, { ...market, amount: p.DEC_ONE }].filter((rate) => rate.amount > 0n)) {
      const floor = terms.listedIsFloor ? (least.get(denom) ?? 0n) : 0n;
      least.set(denom, max(floor, (market.amount * fee.gasLimit) / amount));
    }
  }
  if ([...least.values()].includes(0n)) return false;
  // In a token with no known price, anything at all may be enough.
  return fee.amount.every(({ denom, amount }) => amount < (least.get(denom) ?? 1n));
}

/** The average fee, in the site's token if the chain takes that. Nothing where the site's own fee is enough. */
export function feeInPlaceOf(content: TxContent, chain: Priced, terms: FeeTerms = {}): p.Coin | undefined {
  if (!content.fee || !isFeeTooLow(content, chain, terms)) return undefined;
  const { amount, gasLimit } = content.fee;
  const tokens = feeTokensOf(chain, terms);
  const token = tokens.find(({ denom }) => denom === amount[0]?.denom) ?? tokens[0];
  return terms.flat?.[0] ?? (token && feeAt(token, 'average', gasLimit));
}
