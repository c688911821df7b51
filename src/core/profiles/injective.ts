import * as p from '../proto/index.ts';
import { decodeKnown } from './decode.ts';
import type { Profile } from './profile.ts';

const BaseFee = p.message('injective.txfees.v1beta1.QueryEipBaseFeeResponse', {
  current: p.field(1, p.message('injective.txfees.v1beta1.EipBaseFee', { baseFee: p.field(1, p.dec) })),
});

export const injective: Profile = {
  chains: ['injective-1'],
  testnets: ['injective-888', 'injective-777'],
  features: ['cosmwasm'],
  support: 'run',
  fees: {
    quoteBaseFee: async (ask) =>
      decodeKnown(BaseFee, await ask('/injective.txfees.v1beta1.Query/GetEipBaseFee'))?.current.baseFee,
  },
  ethKeyTypeUrl: '/injective.crypto.v1beta1.ethsecp256k1.PubKey',
  ethAccount: { type: 'injective.types.v1beta1.EthAccount', codeHash: 'bytes' },
};
