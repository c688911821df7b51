// Version 1 of each record on disk, by its key, with every field and variant. These must go on opening, so they are
// never edited: a new version gets samples of its own. The vault's is keyring/testing/vault-v1.json.
import { fromBase64, fromHex } from '../../core/bytes.ts';
import { RECORD_V1 } from '../../core/light/testing/record-v1.ts';

const HASH = fromHex('AB'.repeat(32));
const TIME = 1_797_000_000_000_000_000n;
const node = 'https://a';

const root = { kind: 'agreed', height: 2n, hash: HASH, time: TIME, genesis: false, operators: ['A'], adoptedAt: TIME };
const basis = {
  ...{ kind: 'proven', height: 60n, headerHeight: 61n, headerHash: 'CD'.repeat(32), time: TIME },
  ...{ signedPower: 3n, totalPower: 4n, root, node, witnesses: ['https://b'] },
};
const reported = { kind: 'reported', height: 60n, time: TIME, node };
const reason = { code: 'fee-too-low', message: 'The fee is too low.', log: 'insufficient fee' };
const parcel = { bytes: Uint8Array.of(10, 0), address: 'cosmos1old', since: 50n, queuedAt: TIME };
const progresses = [
  { stage: 'succeeded', hash: 'C0FFEE', height: 60n, basis, gasUsed: 70_000n },
  { stage: 'failed', hash: 'C0FFEE', height: 60n, basis: reported, gasUsed: 70_000n, reason },
  { stage: 'dead', cause: 'expired', basis, reason },
  { stage: 'dead', cause: 'replaced', basis },
  { stage: 'unknown' },
  { stage: 'included', hash: 'C0FFEE', height: 60n, basis },
  { stage: 'refused', node, reason },
  { stage: 'sent', node },
];
const outbox = [
  ...progresses.map((progress, at) => ({
    ...{ ...parcel, hash: `0${at}`, sequence: BigInt(at), timeoutHeight: 350n },
    ...{ progress, jobId: `job ${at}`, seen: at === 0 },
  })),
  // Unordered, and signed elsewhere.
  { ...parcel, hash: '0F', timeoutTime: TIME + 1n, progress: { stage: 'signed' }, seen: false },
];

const plainChain = {
  id: 'plain-1',
  name: 'Plain',
  prefix: 'cosmos',
  coinType: 118,
  altCoinTypes: [],
  keyType: 'secp256k1',
  pubKeyTypeUrl: '/cosmos.crypto.secp256k1.PubKey',
  nodes: [{ url: node, operator: 'A', weight: 1 }],
  assets: [],
  feeTokens: [{ denom: 'uplain', low: '0.01', average: '0.025', high: '0.04' }],
  channels: [],
};
const validators = [{ keyType: 'tendermint/PubKeyEd25519', publicKey: HASH, weight: 5n }];
const chains = [
  {
    chain: {
      id: 'old-1',
      name: 'Old',
      prefix: 'old',
      coinType: 60,
      altCoinTypes: [118],
      keyType: 'ethsecp256k1',
      pubKeyTypeUrl: '/ethermint.crypto.v1.ethsecp256k1.PubKey',
      stakeDenom: 'aold',
      nodes: [
        { url: node, operator: 'A', weight: 3 },
        { url: 'https://b', operator: 'B', weight: 1 },
      ],
      assets: [{ denom: 'aold', symbol: 'OLD', decimals: 18 }],
      feeTokens: [{ denom: 'aold', low: '1', average: '2', high: '3' }],
      channels: [{ chainId: 'far-1', channel: 'channel-0', counterpartyChannel: 'channel-9' }],
    },
    ...{ origin: 'added', enabled: true, ownNodes: true, strategy: 'hash', trustedNode: 'https://b' },
    checkpoint: { height: 5n, hash: HASH },
  },
  {
    ...{ chain: plainChain, origin: 'added', enabled: false, ownNodes: true, strategy: 'round-robin' },
    checkpoint: { chainId: 'plain-1', height: 1n, time: TIME, validators },
  },
  // One that the built-in list has since dropped.
  {
    chain: { ...plainChain, id: 'dropped-1' },
    origin: 'built-in',
    enabled: true,
    ownNodes: false,
    strategy: 'fastest',
  },
];

const transaction = {
  chainId: 'plain-1',
  tx: {
    bodyBytes: fromBase64(
      'CpABChwvY29zbW9zLmJhbmsudjFiZXRhMS5Nc2dTZW5kEnAKLWNvc21vczEweGNxcHpya3k2ZWZmMmc1MnFkeWU1M3hrazlqeGt2cnBxNnVxchItY29zbW9zMWEwcXd1emUyaDg1enc3bnFwc2ozZ2EwejlnZXlyZ3dwaGw4ajZ3GhAKBXVhdG9tEgcxNTAwMDAw',
    ),
    authInfoBytes: fromBase64('EhIKDAoFdWF0b20SAzUwMBDAmgw='),
    signatures: [fromHex('EF'.repeat(64))],
  },
  signers: [
    {
      address: 'cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr',
      accountNumber: 18446744073709551615n,
      sequence: 4n,
      publicKey: {
        typeUrl: '/cosmos.crypto.secp256k1.PubKey',
        value: fromBase64('CiEDG4TFVnsSZECZXT7VqroFZdceGDRgSBn/nBf16dXdB48='),
      },
    },
    { address: 'cosmos1a0qwuze2h85zw7nqpsj3ga0z9geyrgwphl8j6w' },
  ],
  offline: true,
  addedAt: TIME,
  sent: false,
};

const address = 'cosmos1a0qwuze2h85zw7nqpsj3ga0z9geyrgwphl8j6w';
const site = { origin: 'https://app.example', chainIds: ['old-1'], listsChains: true, since: 1_790_000_000_000 };

export const RECORDS_V1 = {
  chains: { version: 1, data: chains },
  contacts: { version: 1, data: [{ id: 'a-contact', name: 'Zoë', address, memo: '42' }] },
  'default-wallet': { version: 1, data: { wallet: 'sextant' } },
  'ibc-put-away': { version: 1, data: ['C0FFEE'] },
  'node-bans/old-1': { version: 1, data: [{ url: node, code: 'bad-proof', message: 'No proof.', at: TIME }] },
  'outbox/old-1 cosmos1old': { version: 1, data: outbox },
  'restored-chains': { version: 1, data: [{ setup: chains[0], trust: RECORD_V1 }, { setup: chains[1] }] },
  'send-holds/old-1 cosmos1old': { version: 1, data: { startedAt: TIME, untilHeight: 650n } },
  sites: { version: 1, data: [site] },
  'transactions/an-id': { version: 1, data: transaction },
  'trust/old-1': { version: 1, data: RECORD_V1 },
  'used-addresses': { version: 1, data: [address] },
};
