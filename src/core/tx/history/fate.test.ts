import { expect, test } from 'vitest';
import { concat } from '../../bytes.ts';
import { AuthInfo, TxBody, TxRaw } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { packKey } from '../account-key.ts';
import { readTx } from '../content.ts';
import { MsgExec } from '../messages/index.ts';
import { ALICE, atoms, BOB, CAROL, CHAIN, send } from '../testing/cast.ts';
import { fateInBlock } from './fate.ts';

const OURS = send(ALICE, BOB);
const [OTHER, SWAP] = [send(ALICE, CAROL), { typeUrl: '/dex.MsgSwap', value: new Uint8Array() }];

const txOf = (messages: p.Any[], { sequence = 4n, fee = 500n, by = ALICE, ...body } = {}) => ({
  bodyBytes: TxBody.encode({ messages, ...body }),
  authInfoBytes: AuthInfo.encode({
    signerInfos: [{ publicKey: packKey(CHAIN, by), sequence }],
    fee: { amount: atoms(fee) },
  }),
  signatures: [new Uint8Array(64)],
});
const run = (tx, code = 0) => ({
  tx: TxRaw.encode(tx),
  hash: new Uint8Array(32),
  height: 9n,
  outcome: { code, gasUsed: 1n },
  reported: { codespace: 'sdk', log: '', events: [] },
});
const sought = { content: readTx(txOf([OURS]), CHAIN), terms: { address: ALICE.address, sequence: 4n } };
const fateOf = (value, closed: boolean, kind = 'proven') =>
  fateInBlock({ chain: CHAIN, trustNode: false }, sought, { value, basis: { kind, height: 9n } }, closed).stage;

const twice = { ...OURS, value: concat(OURS.value, OURS.value) };
const padded = { ...OURS, value: concat(OURS.value, Uint8Array.of(0x88, 0x40, 1)) };

test.each([
  ['the payment', [run(txOf([OURS]))], 'succeeded', 'succeeded'],
  [
    'the payment with another fee and limit',
    [run(txOf([OURS], { fee: 9n, timeoutHeight: 50n }))],
    'succeeded',
    'succeeded',
  ],
  ['a failed copy before the payment', [run(txOf([OURS]), 4), run(txOf([OURS]))], 'succeeded', 'succeeded'],
  ['the payment, failed', [run(txOf([OURS]), 5)], 'failed', 'unknown'],
  ['another payment', [run(txOf([OTHER]))], 'dead', 'dead'],
  ['a message of an unknown type', [run(txOf([SWAP]))], 'dead', 'dead'],
  ['another payment, and ours too late', [run(txOf([OTHER])), run(txOf([OURS]), 32)], 'dead', 'dead'],
  ['another payment, failed', [run(txOf([OTHER]), 5)], 'dead', 'unknown'],
  ['another payment with the next sequence', [run(txOf([OTHER], { sequence: 5n }))], 'dead', 'unknown'],
  ['another account’s payment', [run(txOf([send(CAROL, BOB)], { by: CAROL }))], 'dead', 'unknown'],
  ['the payment with another memo', [run(txOf([OURS], { memo: '7' }))], 'unknown', 'unknown'],
  ['the payment among others', [run(txOf([OTHER, OURS]))], 'unknown', 'unknown'],
  [
    'the payment, wrapped',
    [run(txOf([p.pack(MsgExec, { grantee: ALICE.address, msgs: [OURS] })]))],
    'unknown',
    'unknown',
  ],
  ['the payment in capitals', [run(txOf([send(ALICE, { address: BOB.address.toUpperCase() })]))], 'unknown', 'unknown'],
  [
    'the payment with the next sequence',
    [run(txOf([OTHER])), run(txOf([OURS], { sequence: 5n }))],
    'unknown',
    'unknown',
  ],
  ['the payment with each field twice', [run(txOf([twice]))], 'unknown', 'unknown'],
  ['the payment with a field that the chain skips', [run(txOf([padded]))], 'unknown', 'unknown'],
])('a block with %s', (_, block, ifItClosedTheSequence, onANodesHint) => {
  expect([fateOf(block, true), fateOf(block, false)]).toEqual([ifItClosedTheSequence, onANodesHint]);
});

test('a block that cannot be checked never shows that nothing was paid', () => {
  expect(fateOf([run(txOf([OTHER]))], true, 'reported')).toBe('unknown');
  expect(fateOf([run(txOf([OURS]), 5)], true, 'reported')).toBe('unknown');
});
