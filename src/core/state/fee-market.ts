import * as p from '../proto/index.ts';
import type { ChainState } from './chain-state.ts';
import { decodeFound, keyOf } from './stored.ts';

// Only the fields that give the price, of skip-mev's `feemarket` module, which Cosmos Hub and Neutron run.
const Params = p.message('feemarket.feemarket.v1.Params', {
  feeDenom: p.field(10, p.string),
  enabled: p.field(11, p.bool),
});
const State = p.message('feemarket.feemarket.v1.State', { baseGasPrice: p.field(1, p.dec) });

/**
 * The price of one unit of gas in the next block, its amount times 10^18. Undefined when the chain has no fee market
 * that can be read, which does not mean that gas is free.
 */
export async function readGasPrice(state: ChainState): Promise<p.DecCoin | undefined> {
  if ((await state.moduleVersion('feemarket')) !== 1) return undefined;
  const [params, market, ethereumParams] = await Promise.all(
    [keyOf(0x01), keyOf(0x02), keyOf('Params')].map((key) => state.get('feemarket', key)),
  );
  // Ethereum-style chains have another module of the same name and version, with other things under these keys.
  if (ethereumParams) return undefined;
  const { enabled, feeDenom } = decodeFound(Params, params) ?? {};
  const price = decodeFound(State, market)?.baseGasPrice;
  if (!enabled || !feeDenom || price === undefined) return undefined;
  return { denom: feeDenom, amount: price };
}
