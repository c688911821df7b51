import { max } from '../bigint.ts';
import { assetOf, type Chain } from '../chains/index.ts';
import { isFault, Lie } from '../fault.ts';
import { type FeeTerms, profileOf } from '../profiles/index.ts';
import * as p from '../proto/index.ts';
import type { ChainState } from './chain-state.ts';
import { decodeFound, keyOf } from './stored.ts';

// Two unrelated modules are called `feemarket`: Skip's, and that of Ethereum-style chains. Only their prices are read.

const Params = p.message('feemarket.feemarket.v1.Params', {
  feeDenom: p.field(10, p.string),
  enabled: p.field(11, p.bool),
});
const State = p.message('feemarket.feemarket.v1.State', { baseGasPrice: p.field(1, p.dec) });
const SKIP_VERSIONS = [1, 2];
/** Skip's module simulates with no fee, where a real run moves coins three times. That took 21,000 gas on `gaiad`. */
const UNSIMULATED_GAS = 25_000n;

/** Both forms write the base fee as the digits of a whole number. */
const EthereumParams = p.message('cosmos.evm.feemarket.v1.Params', {
  noBaseFee: p.field(1, p.bool),
  baseFee: p.field(6, p.int),
  minGasPrice: p.field(7, p.dec),
});
const ETHEREUM_PARAMS = keyOf('Params');
const [COSMOS_EVM, ETHERMINT] = [1, 4];

/**
 * The price of one unit of gas in the next block under Skip's module, its amount times 10^18. Undefined when the chain
 * has no such market that can be read, which does not mean that gas is free.
 */
export async function readGasPrice(state: ChainState): Promise<p.DecCoin | undefined> {
  if (!SKIP_VERSIONS.includes((await state.moduleVersion('feemarket')) ?? 0)) return undefined;
  const [params, market, ethereumParams] = await Promise.all(
    [keyOf(0x01), keyOf(0x02), ETHEREUM_PARAMS].map((key) => state.get('feemarket', key)),
  );
  if (ethereumParams) return undefined;
  const { enabled, feeDenom } = decodeFound(Params, params) ?? {};
  const price = decodeFound(State, market)?.baseGasPrice;
  if (!enabled || !feeDenom || price === undefined) return undefined;
  return { denom: feeDenom, amount: price };
}

type Priced = Pick<Chain, 'id' | 'keyType' | 'feeTokens' | 'assets'>;

/** The module does not name its token. Only where accounts are Ethereum-style is that the main fee token. */
async function readBaseFee(state: ChainState, chain: Priced): Promise<p.DecCoin | undefined> {
  const denom = chain.feeTokens[0]?.denom;
  if (chain.keyType !== 'ethsecp256k1' || !denom) return undefined;
  const version = await state.moduleVersion('feemarket');
  // Ethermint counts in wei, so with a token of fewer decimals its figure would be far too high.
  const isWhole = version === ETHERMINT && assetOf(denom, chain).decimals === 18;
  if (version !== COSMOS_EVM && !isWhole) return undefined;
  const params = decodeFound(EthereumParams, await state.get('feemarket', ETHEREUM_PARAMS));
  if (!params) return undefined;
  // No gas costs a whole token: such a figure is a decimal, from a fork that kept the version.
  const scale = isWhole && params.baseFee < p.DEC_ONE ? p.DEC_ONE : 1n;
  return { denom, amount: max(params.noBaseFee ? 0n : params.baseFee * scale, params.minGasPrice) };
}

/** A missing store, or one in another form, leaves the listed prices. At worst the chain then refuses the fee. */
function ifReadable(error: unknown): undefined {
  if (!(error instanceof Lie) && isFault(error, 'not-provable', 'no-store', 'malformed', 'repeated-field')) return;
  throw error;
}

/** What the chain asks of the fee for messages of these types. */
export async function readFeeTerms(state: ChainState, chain: Priced, types: string[]): Promise<FeeTerms> {
  const [price, baseFee, own] = await Promise.all([
    readGasPrice(state).catch(ifReadable),
    readBaseFee(state, chain).catch(ifReadable),
    profileOf(chain.id).fees?.terms?.(state, types).catch(ifReadable),
  ]);
  return {
    ...(price && { market: price, unsimulatedGas: UNSIMULATED_GAS }),
    ...(baseFee && { market: baseFee, listedIsFloor: true }),
    ...own,
  };
}
