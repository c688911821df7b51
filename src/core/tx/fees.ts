import { type Chain, type FeeToken, formatAmount, formatCoin } from '../chains/index.ts';
import { Fault } from '../fault.ts';
import * as p from '../proto/index.ts';

/** State changes between a simulation and the block, and unused gas is cheaper than a failure. */
export const DEFAULT_GAS_ADJUSTMENT = '1.4';
const MAX_GAS_ADJUSTMENT = 10n;
/** The SDK refuses more. */
export const MAX_GAS_LIMIT = 2n ** 63n - 1n;

/** The cap is the chain's high price for this much gas, which is far more than any usual message needs. */
const CAP_BASE_GAS = 2_000_000n;
const CAP_GAS_PER_BYTE = 2000n;

function decimal(text: string, code: 'bad-gas-adjustment' | 'bad-gas-price', what: string): bigint {
  if (!/^\d{1,30}(\.\d{1,18})?$/.test(text)) throw new Fault(code, `${what} is a plain number, with a point.`);
  return p.parseDec(text);
}

/** Rounded down, as the SDK's command line does. */
export function gasLimitFor(gasUsed: bigint, adjustment = DEFAULT_GAS_ADJUSTMENT): bigint {
  const factor = decimal(adjustment, 'bad-gas-adjustment', 'A gas adjustment');
  if (factor < p.DEC_ONE || factor > MAX_GAS_ADJUSTMENT * p.DEC_ONE) {
    throw new Fault('bad-gas-adjustment', `A gas adjustment is between 1 and ${MAX_GAS_ADJUSTMENT}.`);
  }
  return (gasUsed * factor) / p.DEC_ONE;
}

/** The price of one unit of gas, in base units of the denom. */
export interface GasPrice {
  denom: string;
  price: string;
}

/** Rounded up, as nodes do. Free gas gives an empty list. */
export function feeFor(gasLimit: bigint, { denom, price }: GasPrice): p.Coin[] {
  const amount = (gasLimit * decimal(price, 'bad-gas-price', 'A gas price') + p.DEC_ONE - 1n) / p.DEC_ONE;
  return amount > 0n ? [{ denom, amount }] : [];
}

export const feeAt = (token: FeeToken, tier: 'low' | 'average' | 'high', gas: bigint): p.Coin =>
  feeFor(gas, { denom: token.denom, price: token[tier] })[0] ?? { denom: token.denom, amount: 0n };

/** The chain's fee tokens, with the tiers of a fee market's token set from its proven price, which can rise each block. */
export function feeTokensOf(chain: Pick<Chain, 'feeTokens'>, market: p.DecCoin | undefined): FeeToken[] {
  if (!market) return chain.feeTokens;
  const tier = (percent: bigint): string => formatAmount((market.amount * percent + 99n) / 100n, 18);
  const token = { denom: market.denom, low: tier(110n), average: tier(150n), high: tier(200n) };
  return [token, ...chain.feeTokens.filter(({ denom }) => denom !== market.denom)];
}

/**
 * A node's word on gas cannot be proven, so the cap depends on nothing that a node says: only on the chain's listed or
 * proven prices, and on the size of the messages.
 */
export function assertUnderCap(
  fee: p.Coin[],
  bodySize: number,
  chain: Pick<Chain, 'assets' | 'feeTokens'>,
  market?: p.DecCoin,
): void {
  const gas = CAP_BASE_GAS + CAP_GAS_PER_BYTE * BigInt(bodySize);
  const tokens = [...chain.feeTokens, ...feeTokensOf(chain, market)];
  for (const coin of fee) {
    const [cap] = tokens
      .filter(({ denom }) => denom === coin.denom)
      .map((token) => feeAt(token, 'high', gas))
      .sort((a, b) => Number(b.amount - a.amount));
    if (cap && coin.amount <= cap.amount) continue;
    const why = cap
      ? `is above the safety cap of ${formatCoin(cap, chain)}`
      : 'is in a token that this chain is not known to take';
    throw new Fault('fee-above-cap', `The fee of ${formatCoin(coin, chain)} ${why}.`, { values: { fee: coin } });
  }
}
