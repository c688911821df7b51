import { assetOf, type Chain } from '../chains/index.ts';
import type { ChainClient } from '../client.ts';
import { Fault, Unavailable } from '../fault.ts';
import { type Ask, type FeeTerms, profileOf, type Stores } from '../profiles/index.ts';
import type * as p from '../proto/index.ts';

/** Each costs a proof and a quote. */
const MAX_QUOTED_TOKENS = 8;

/** The known tokens among `held` that the chain is proven to take fees in, though they have no listed price. */
export async function readOtherFeeDenoms(stores: Stores, chain: Chain, held: string[]): Promise<string[]> {
  const takes = profileOf(chain.id).fees?.takes;
  if (!takes) return [];
  const candidates = [...new Set(held)]
    .filter((denom) => assetOf(denom, chain).listed && !chain.feeTokens.some((token) => token.denom === denom))
    .slice(0, MAX_QUOTED_TOKENS);
  const taken = await Promise.all(candidates.map((denom) => takes(stores, denom)));
  return candidates.filter((_, at) => taken[at]);
}

/** A quote can be done without: the listed price stands, or the token is not offered. */
function unquoted(error: unknown): undefined {
  if (!(error instanceof Fault)) throw error;
}

/** What has no proof, and so is one node's word: a base fee, and the worth of `denoms`. */
export async function quoteFees(
  { chain, pool }: ChainClient,
  denoms: string[],
  key: string,
): Promise<{ baseFee: Pick<FeeTerms, 'market' | 'listedIsFloor'>; rates: p.DecCoin[] }> {
  const { quoteBaseFee, quoteRate } = profileOf(chain.id).fees ?? {};
  const ask: Ask = (path, data = new Uint8Array()) =>
    pool.run(
      async (node) => {
        const { code, value } = await node.abciQuery({ path, data, kind: 'hint' });
        if (code !== 0) throw new Unavailable('query-declined', 'The node would not work that out.');
        return value;
      },
      { key },
    );
  const [amount, ...worths] = await Promise.all([
    quoteBaseFee?.(ask).catch(unquoted),
    ...denoms.map((denom) => quoteRate?.(ask, denom).catch(unquoted)),
  ]);
  const main = chain.feeTokens[0]?.denom;
  return {
    baseFee: amount && main ? { market: { denom: main, amount }, listedIsFloor: true } : {},
    rates: denoms.map((denom, at) => ({ denom, amount: worths[at] ?? 0n })).filter(({ amount }) => amount > 0n),
  };
}
