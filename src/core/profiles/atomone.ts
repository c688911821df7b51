import { isFault } from '../fault.ts';
import * as p from '../proto/index.ts';
import { decodeKnown } from './decode.ts';
import type { FeeTerms, Profile, Stores } from './profile.ts';

const Params = p.message('atomone.dynamicfee.v1.Params', {
  feeDenom: p.field(11, p.string),
  enabled: p.field(12, p.bool),
});
const State = p.message('atomone.dynamicfee.v1.State', { baseGasPrice: p.field(1, p.dec) });

const mint = {
  type: 'atomone.photon.v1.MsgMintPhoton',
  aminoName: 'atomone/photon/v1/MsgMintPhoton',
  from: 'uatone',
  to: 'uphoton',
};

async function terms(stores: Stores, types: string[]): Promise<FeeTerms> {
  // The rule of PHOTON alone holds with or without the market.
  const ifPresent = (error: unknown): undefined => {
    if (!isFault(error, 'no-store')) throw error;
  };
  const read = (key: number): Promise<Uint8Array | undefined> =>
    stores.get('dynamicfee', Uint8Array.of(key)).catch(ifPresent);
  const [params, state] = await Promise.all([read(0x01), read(0x02)]);
  const { enabled, feeDenom: denom } = decodeKnown(Params, params) ?? {};
  const amount = decodeKnown(State, state)?.baseGasPrice;
  return {
    ...(enabled && denom && amount !== undefined && { market: { denom, amount }, listedIsFloor: true }),
    // Its market is a fork of Skip's, which simulates with no fee.
    unsimulatedGas: 25_000n,
    only: types.every((type) => type === `/${mint.type}`) ? undefined : mint.to,
  };
}

export const atomOne: Profile = {
  chains: ['atomone-1'],
  support: 'source',
  module: 'photon',
  fees: { terms, mint },
  // Its version 4 only adds to what is stored.
  rewards: { version: 4 },
  gov: { noVeto: true, constitutionKey: 0x40, minDepositKey: 0x07 },
};
