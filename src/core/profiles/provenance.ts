import { concat, fromUtf8 } from '../bytes.ts';
import { sumCoins } from '../coins.ts';
import * as p from '../proto/index.ts';
import { decodeKnown } from './decode.ts';
import type { FeeTerms, Profile, Stores } from './profile.ts';

const MsgFee = p.message('provenance.flatfees.v1.MsgFee', { cost: p.repeated(2, p.Coin) });
const Params = p.message('provenance.flatfees.v1.Params', {
  defaultCost: p.field(1, p.Coin),
  conversion: p.field(
    3,
    p.message('provenance.flatfees.v1.ConversionFactor', {
      definition: p.field(1, p.Coin),
      converted: p.field(2, p.Coin),
    }),
  ),
});

const MAX_GAS = 4_000_000n;

/** Each type of message has a cost, set in dollars and charged in the chain's own token. */
async function terms(stores: Stores, types: string[]): Promise<FeeTerms> {
  const [stored, ...fees] = await Promise.all([
    stores.get('flatfees', Uint8Array.of(0x01)),
    ...types.map((type) => stores.get('flatfees', concat(Uint8Array.of(0x00), fromUtf8(type)))),
  ]);
  const params = decodeKnown(Params, stored);
  if (!params?.conversion.definition.amount) return {};
  const { definition, converted } = params.conversion;
  const costs = fees.flatMap((fee) => decodeKnown(MsgFee, fee)?.cost ?? [params.defaultCost]);
  const inOwnToken = ({ amount }: p.Coin): p.Coin => ({
    denom: converted.denom,
    amount: (amount * converted.amount + definition.amount - 1n) / definition.amount,
  });
  const flat = sumCoins(costs.map((cost) => (cost.denom === definition.denom ? inOwnToken(cost) : cost)));
  return { flat, maxGas: MAX_GAS };
}

export const provenance: Profile = { chains: ['pio-mainnet-1'], support: 'source', fees: { terms } };
