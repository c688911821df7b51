import type { Profile } from './profile.ts';

// Families that differ by a line of data. One that needs code has a file of its own.

const standardKeys: Profile['derivations'] = [{ coinType: 118, standardKeys: true }];

export const dydx: Profile = { chains: ['dydx-mainnet-1'], testnets: ['dydx-testnet-4'], support: 'source' };
export const akash: Profile = { chains: ['akashnet-2'], testnets: ['sandbox-2'], support: 'source' };

export const SMALL: Profile[] = [
  { chains: ['secret-4'], support: 'source', features: ['secretwasm'] },
  { chains: ['kava_2222-10', 'stride-1', 'juno-1', 'axelar-dojo-1', 'xion-mainnet-1'], support: 'source' },
  {
    chains: ['crypto-org-chain-mainnet-1'],
    support: 'source',
    prefixes: { account: 'cro', operator: 'crocncl', consensus: 'crocnclcons' },
  },
  { chains: ['mantra-1'], support: 'source', derivations: standardKeys },
  { chains: ['lumera-mainnet-1', 'zigchain-1'], derivations: standardKeys },
  { chains: ['lum-network-1', 'bitsong-2b'], derivations: [{ coinType: 118 }] },
  { chains: ['hippo-protocol-1'], derivations: [{ coinType: 0 }] },
  { chains: ['stratos-1'], derivations: [{ coinType: 60 }], ethKeyTypeUrl: '/stratos.crypto.v1.ethsecp256k1.PubKey' },
  { chains: ['uptick_117-1'], support: 'source', ethKeyTypeUrl: '/ethermint.crypto.v1.ethsecp256k1.PubKey' },
  { chains: ['cataclysm-1'], ethAccount: { type: 'eth.types.v1.EthAccount', codeHash: 'string' } },
  { chains: ['shentu-2.2'], support: 'source', module: 'bounty', gov: { version: 7 } },
  {
    chains: ['pacific-1'],
    support: 'signing-only',
    caveat: 'Its nodes give about one proof a second, which is too few to prove a balance.',
    lacks: ['staking', 'voting'],
  },
  {
    chains: ['interwoven-1'],
    support: 'signing-only',
    caveat: 'It keeps balances and stakes in a way that Sextant cannot read.',
    lacks: ['staking', 'voting'],
    ethKeyTypeUrl: '/initia.crypto.v1beta1.ethsecp256k1.PubKey',
  },
];
