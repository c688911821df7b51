import { max } from '../bigint.ts';
import { type Chain, type FeeToken, formatAmount, formatCoin } from '../chains/index.ts';
import { amountOf } from '../coins.ts';
import { Fault } from '../fault.ts';
import type { FeeTerms } from '../profiles/index.ts';
import * as p from '../proto/index.ts';

/** State changes between a simulation and the block, and unused gas is cheaper than a failure. */
export const DEFAULT_GAS_ADJUSTMENT = '1.4';
/** The chain looks up such a token's worth only in a real run. */
export const CONVERTED_GAS_ADJUSTMENT = '2';
const MAX_GAS_ADJUSTMENT = 10n;
/** The SDK refuses more. */
export const MAX_GAS_LIMIT = 2n ** 63n - 1n;

/** For choosing a fee token, and for estimates, before the real gas is known. */
export const USUAL_GAS = 200_000n;
/** What to keep the fees of: enough for a few transactions, such as staking, claiming and unstaking. */
export const RESERVED_GAS = 1_500_000n;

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

type Tier = Exclude<keyof FeeToken, 'denom'>;

export const feeAt = (token: FeeToken, tier: Tier, gas: bigint): p.Coin =>
  feeFor(gas, { denom: token.denom, price: token[tier] })[0] ?? { denom: token.denom, amount: 0n };

/** A market's price can rise with each block. */
const MARKET_PERCENT = { low: 110n, average: 150n, high: 200n };

const tokenWith = (denom: string, priceAt: (tier: Tier) => bigint): FeeToken => {
  const text = (tier: Tier): string => formatAmount(priceAt(tier), 18);
  return { denom, low: text('low'), average: text('average'), high: text('high') };
};

/** A price in the main fee token, as one in a token that is worth `rate` of it. Rounded up. */
const converted = (price: bigint, rate: bigint): bigint => (price * p.DEC_ONE + rate - 1n) / rate;

function mainToken({ feeTokens }: Pick<Chain, 'feeTokens'>, { market, listedIsFloor }: FeeTerms): FeeToken | undefined {
  if (!market) return feeTokens[0];
  const floor = listedIsFloor ? feeTokens.find(({ denom }) => denom === market.denom) : undefined;
  return tokenWith(market.denom, (tier) =>
    max((market.amount * MARKET_PERCENT[tier] + 99n) / 100n, p.parseDec(floor?.[tier] ?? '0')),
  );
}

/** The tokens that pay fees under these terms, the main one first. A listed price stands where they give none. */
export function feeTokensOf(chain: Pick<Chain, 'feeTokens'>, terms: FeeTerms = {}): FeeToken[] {
  const main = mainToken(chain, terms);
  if (!main) return [];
  const others = (terms.rates ?? [])
    .filter(({ amount }) => amount > 0n)
    .map(({ denom, amount }) => tokenWith(denom, (tier) => converted(p.parseDec(main[tier]), amount)));
  const all = [main, ...others, ...chain.feeTokens].filter(
    ({ denom }, at, tokens) => at === tokens.findIndex((token) => token.denom === denom),
  );
  const only = all.filter(({ denom }) => denom === terms.only);
  return only.length > 0 ? only : all;
}

/**
 * A node's word on gas or on a base fee cannot be proven, so the cap depends on neither: only on the chain's listed or
 * proven prices, and on the size of the messages. A token's rate may be a node's word, which the review then warns of.
 */
export function assertUnderCap(
  fee: p.Coin[],
  bodySize: number,
  chain: Pick<Chain, 'assets' | 'feeTokens'>,
  terms: FeeTerms = {},
): void {
  const gas = CAP_BASE_GAS + CAP_GAS_PER_BYTE * BigInt(bodySize);
  const tokens = [...chain.feeTokens, ...feeTokensOf(chain, terms)];
  for (const coin of fee) {
    if (coin.amount <= amountOf(terms.flat ?? [], coin.denom)) continue;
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
