import * as p from '../proto/index.ts';
import { decodeKnown } from './decode.ts';
import type { Profile } from './profile.ts';

const TaxParams = p.message('terra.tax.v1beta1.Params', { burnTaxRate: p.field(2, p.dec) });

export const terra: Profile = { chains: ['phoenix-1'], support: 'source', derivations: [{ coinType: 118 }] };

export const terraClassic: Profile = {
  ...terra,
  chains: ['columbus-5'],
  features: ['cosmwasm', 'terra-classic-fee'],
  fees: {
    terms: async (stores) => ({
      taxRate: decodeKnown(TaxParams, await stores.get('tax', Uint8Array.of(0x01)))?.burnTaxRate,
    }),
    taxes: (denom) => !denom.startsWith('ibc/'),
  },
};
