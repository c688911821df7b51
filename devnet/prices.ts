import type { Driver } from './driver.ts';
import type { ChainFacts, DevnetFacts } from './facts.ts';

/** In dollars. A source that is left out has no price. `age` is that of Band's record, in seconds. */
type Quote = string | { band?: string; dydx?: string; age?: number };

function billionths(dollars = '0'): bigint {
  const [, whole, fraction = ''] = /^(\d+)(?:\.(\d{1,9}))?$/.exec(dollars) ?? [];
  if (!whole) throw new Error(`${dollars} is not a price with at most 9 decimals.`);
  return BigInt(whole + fraction.padEnd(9, '0'));
}

/** Sets prices by ticker on a local chain (see chain/prices.go), and resolves once they can be proven. */
export async function setPrices(devnet: DevnetFacts & Driver, quotes: Record<string, Quote>): Promise<void> {
  const { faucet, denom } = devnet;
  const toItself = {
    typeUrl: '/cosmos.bank.v1beta1.MsgSend',
    value: { fromAddress: faucet.address, toAddress: faucet.address, amount: [{ denom, amount: '1' }] },
  };
  await Promise.all(
    Object.entries(quotes).map(([ticker, quote]) => {
      const { band, dydx, age = 0 } = typeof quote === 'string' ? { band: quote, dydx: quote } : quote;
      const memo = `price ${ticker} ${billionths(band)} ${billionths(dydx)} ${age}`;
      return devnet.submit(faucet, [toItself], { memo });
    }),
  );
}

type Local = Pick<ChainFacts, 'chainId' | 'tokens'>;

/** What `prices.setLocal` takes. The first chain stands for both sources, and each token's ticker is its symbol. */
export function localPrices(chains: readonly Local[]): {
  sources: { chainId: string; layout: 'band' | 'dydx' }[];
  tokens: { chainId: string; denom: string; decimals: number; ticker: string }[];
} {
  return {
    sources: chains.slice(0, 1).flatMap(({ chainId }) => [
      { chainId, layout: 'band' as const },
      { chainId, layout: 'dydx' as const },
    ]),
    tokens: chains.flatMap(({ chainId, tokens }) =>
      tokens.map(({ denom, decimals, symbol }) => ({ chainId, denom, decimals, ticker: symbol })),
    ),
  };
}
