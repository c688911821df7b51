// Version 2 of a saved transaction, with every field and each ending. It must go on opening, so it is never edited.
import { fromBase64, fromHex } from '../../core/bytes.ts';

const TIME = 1_797_000_000_000_000_000n;
const node = 'https://a';
const basis = {
  ...{ kind: 'proven', height: 60n, headerHeight: 61n, headerHash: 'CD'.repeat(32), time: TIME },
  ...{ signedPower: 3n, totalPower: 4n, node, witnesses: ['https://b'] },
  root: {
    kind: 'agreed',
    height: 2n,
    hash: fromHex('AB'.repeat(32)),
    time: TIME,
    genesis: false,
    operators: ['A'],
    adoptedAt: TIME,
  },
};
const inBlock = { hash: 'C0FFEE', height: 60n, gasUsed: 70_000n };
const reason = { code: 'out-of-gas', message: 'It ran out of gas.', log: 'out of gas' };

export const TRANSACTION_V2 = {
  version: 2,
  data: {
    chainId: 'plain-1',
    tx: {
      bodyBytes: fromBase64(
        'CpABChwvY29zbW9zLmJhbmsudjFiZXRhMS5Nc2dTZW5kEnAKLWNvc21vczEweGNxcHpya3k2ZWZmMmc1MnFkeWU1M3hrazlqeGt2cnBxNnVxchItY29zbW9zMWEwcXd1emUyaDg1enc3bnFwc2ozZ2EwejlnZXlyZ3dwaGw4ajZ3GhAKBXVhdG9tEgcxNTAwMDAw',
      ),
      authInfoBytes: fromBase64('EhIKDAoFdWF0b20SAzUwMBDAmgw='),
      signatures: [],
    },
    signers: [{ address: 'cosmos10xcqpzrky6eff2g52qdye53xkk9jxkvrpq6uqr', accountNumber: 1n, sequence: 6n }],
    offline: false,
    addedAt: TIME,
    sent: true,
    turns: [
      { nonce: 0n, sent: true, ending: { stage: 'succeeded', ...inBlock, basis } },
      {
        nonce: 1n,
        ending: { stage: 'failed', ...inBlock, reason, basis: { kind: 'reported', height: 60n, time: TIME, node } },
      },
      { nonce: 2n, ending: { stage: 'dead', cause: 'replaced', basis } },
      { nonce: 3n, ending: { stage: 'dead', cause: 'expired', basis } },
      { nonce: 4n, ending: { stage: 'unknown' } },
      { nonce: 5n },
    ],
  },
};
