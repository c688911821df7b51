import { assetOf, type Chain } from '../../core/chains/index.ts';
import { amountOf } from '../../core/coins.ts';
import type { Coin } from '../../core/proto/index.ts';
import { feeAt } from '../../core/tx/fees.ts';

const WHOLE = 10n ** 18n;

/**
 * Whether rewards come to more than the fee of claiming them. Market prices never decide what is signed, so each fee
 * token counts by the chain's own gas price in it. Named rewards in no fee token cannot be weighed, and pass.
 */
export function outweighsFee(rewards: Coin[], fee: { amount: Coin[]; gasLimit: bigint }, chain: Chain): boolean {
  const named = rewards.filter(({ denom }) => denom === chain.stakeDenom || assetOf(denom, chain).listed);
  if (fee.amount.every(({ amount }) => amount === 0n)) return named.length > 0;
  const shares = rewards.flatMap(({ denom, amount }) => {
    const token = chain.feeTokens.find((each) => each.denom === denom);
    const cost = amountOf(fee.amount, denom) || (token && feeAt(token, 'average', fee.gasLimit).amount);
    return cost ? [(amount * WHOLE) / cost] : [];
  });
  return shares.length > 0 ? shares.reduce((sum, share) => sum + share) > WHOLE : named.length > 0;
}

const USUAL_GAS = { base: 100_000n, validator: 80_000n };

/** An estimate that asks no node. It decides only whether Home mentions the rewards. */
export function seemsWorthClaiming(rewards: Coin[], validators: number, chain: Chain): boolean {
  const gasLimit = USUAL_GAS.base + USUAL_GAS.validator * BigInt(validators);
  const amount = chain.feeTokens.slice(0, 1).map((token) => feeAt(token, 'average', gasLimit));
  return outweighsFee(rewards, { amount, gasLimit }, chain);
}
