import { fromUtf8 } from '../bytes.ts';
import * as p from '../proto/index.ts';
import { decodeKnown } from './decode.ts';
import type { Profile } from './profile.ts';

const QUERY = '/osmosis.txfees.v1beta1.Query';
const BaseFee = p.message('osmosis.txfees.v1beta1.QueryEipBaseFeeResponse', { baseFee: p.field(1, p.dec) });
const OfDenom = p.message('osmosis.txfees.v1beta1.QueryDenomSpotPriceRequest', { denom: p.field(1, p.string) });
const SpotPrice = p.message('osmosis.txfees.v1beta1.QueryDenomSpotPriceResponse', { spotPrice: p.field(2, p.dec) });

export const osmosis: Profile = {
  chains: ['osmosis-1'],
  testnets: ['osmo-test-5'],
  support: 'source',
  features: ['ibc-pfm', 'osmosis-txfees', 'osmosis-base-fee-beta'],
  fees: {
    takes: async (stores, denom) => (await stores.get('txfees', fromUtf8(`fee_tokens${denom}`))) !== undefined,
    quoteBaseFee: async (ask) => decodeKnown(BaseFee, await ask(`${QUERY}/GetEipBaseFee`))?.baseFee,
    quoteRate: async (ask, denom) =>
      decodeKnown(SpotPrice, await ask(`${QUERY}/DenomSpotPrice`, OfDenom.encode({ denom })))?.spotPrice,
  },
};
