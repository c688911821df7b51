import { assetOf, type Chain, formatCoin, parseAmount } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import type { Coin } from '../../core/proto/index.ts';
import { feeAt, RESERVED_GAS, USUAL_GAS } from '../../core/tx/fees.ts';

export interface Held {
  coins: (Coin & { spendable?: bigint | undefined })[];
  complete: boolean;
  /** Denoms whose balance cannot be proven. */
  unproven?: string[] | undefined;
}

type Tokens = Pick<Chain, 'assets' | 'feeTokens'>;

/** Undefined while it is not known. */
export function spendableIn(held: Held | undefined, denom: string): bigint | undefined {
  const coin = held?.coins.find((each) => each.denom === denom);
  if (coin) return coin.spendable ?? coin.amount;
  return held?.complete && !held.unproven?.includes(denom) ? 0n : undefined;
}

export function amountIn(text: string, denom: string, chain: Tokens): bigint {
  const amount = parseAmount(text, assetOf(denom, chain).decimals);
  if (amount === 0n) throw new Fault('amount-zero', 'Enter an amount above zero.');
  return amount;
}

/** Why an amount above the balance cannot go. `most` is what a plan has found can, with the fee that it would pay. */
export function tooMuch(denom: string, chain: Tokens, held: Held, most?: { amount: bigint; fee: Coin[] }): string {
  const coin = held.coins.find((each) => each.denom === denom);
  const locked = coin && coin.amount > (coin.spendable ?? coin.amount) ? ' The rest is locked until it vests.' : '';
  if (!most) return `That is more than this account can send.${locked}`;
  const fee = most.fee.find((each) => each.denom === denom);
  const after = fee ? `, after the fee of ${formatCoin(fee, chain)}` : '';
  return `You can send at most ${formatCoin({ denom, amount: most.amount }, chain)}${after}.${locked}`;
}

/**
 * What is worth keeping for later fees, if sending `coin` would leave the account unable to pay one in any token.
 * Without an amount, all of it is sent.
 */
export function reserveFor(coin: { denom: string; amount?: bigint }, chain: Tokens, held: Held): Coin | undefined {
  const token = chain.feeTokens.find(({ denom }) => denom === coin.denom);
  const canPay = chain.feeTokens.some((each) => {
    const [has, fee] = [spendableIn(held, each.denom) ?? 0n, feeAt(each, 'average', USUAL_GAS).amount];
    return fee === 0n || (each === token ? has - (coin.amount ?? has) - fee : has) >= fee;
  });
  return token && !canPay ? feeAt(token, 'high', RESERVED_GAS) : undefined;
}
