import type { Chain } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import type { TxContent } from '../content.ts';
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
  return messages.reduce((sum, { unknowns, recipients, inner }) => {
    const own = unknowns.some(({ mayLose }) => mayLose) ? GAS_PER_UNKNOWN_MESSAGE : GAS_PER_MESSAGE;
    return sum + own + BigInt(recipients.length) * GAS_PER_RECIPIENT + plausibleGas(inner);
  }, 0n);
}

export const feeAt = (price: string, gas: bigint): bigint => (p.parseDec(price) * gas + p.DEC_ONE - 1n) / p.DEC_ONE;

/** `paid` is the part of the fee that leaves the reviewed account. */
export function highFee(content: TxContent, paid: p.Coin[], chain: Pick<Chain, 'feeTokens'>): Remark[] {
  const limit = content.fee?.gasLimit ?? 0n;
  const plausible = plausibleGas(content.messages);
  const gas = limit < plausible ? limit : plausible;
  return paid.flatMap(({ denom, amount }): Remark[] => {
    const fee = coin({ denom, amount });
    const token = chain.feeTokens.find((each) => each.denom === denom);
    if (!token) {
      const sentence = say`Sextant knows no usual price in this token, so it cannot tell whether ${fee} is fair.`;
      return [{ level: 'confirm', code: 'fee-token', sentence }];
    }
    if (amount <= HIGH_FEE_FACTOR * feeAt(token.high, gas)) return [];
    const usual = coin({ denom, amount: feeAt(token.average, gas) });
    return [{ level: 'confirm', code: 'high-fee', sentence: say`It is ${fee}, where ${usual} would be usual.` }];
  });
}

export function isFeeTooLow({ fee }: TxContent, { feeTokens }: Pick<Chain, 'feeTokens'>): boolean {
  if (!fee || feeTokens.some(({ low }) => feeAt(low, fee.gasLimit) === 0n)) return false;
  return fee.amount.every(({ denom, amount }) => {
    const token = feeTokens.find((each) => each.denom === denom);
    return token ? amount < feeAt(token.low, fee.gasLimit) : amount === 0n;
  });
}
