import { expect, test } from 'vitest';
import { concat } from '../../bytes.ts';
import { encodeAddress } from '../../chains/index.ts';
import { toBitArray } from '../../keys/multisig.ts';
import { AuthInfo, type SignatureData, TxBody, TxRaw } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { MsgSend } from '../messages/index.ts';
import { withDescriptors } from '../signatures.ts';
import { isDouble, mayBeDouble } from './likeness.ts';

const [address, stranger] = [1, 2].map((fill) => encodeAddress('cosmos', new Uint8Array(20).fill(fill))) as [
  string,
  string,
];
const single = (fill: number, length = 64) => ({ single: { mode: 127, signature: new Uint8Array(length).fill(fill) } });
const members = (...fills: number[]) => ({
  multi: {
    bitarray: toBitArray([7, 8, 9].map((fill) => fills.includes(fill))),
    signatures: fills.map((fill) => single(fill)),
  },
});

function tx({
  from = address,
  data = single(7) as SignatureData,
  gasLimit = 1n,
  sequence = 3n,
  tail = [] as number[],
} = {}) {
  const send = p.pack(MsgSend, { fromAddress: from, toAddress: stranger, amount: [{ denom: 'usxt', amount: 5n }] });
  const bodyBytes = concat(TxBody.encode({ messages: [send] }), Uint8Array.from(tail));
  const authInfoBytes = AuthInfo.encode({ fee: { amount: [], gasLimit, payer: '', granter: '' } });
  return TxRaw.encode(withDescriptors({ bodyBytes, authInfoBytes, signatures: [] }, [{ data, sequence }]));
}

const EMPTY_MEMO = [0x12, 0];

test.each([
  ['the same bytes', tx(), tx(), 'double'],
  ['a byte after the signature', tx(), tx({ data: single(7, 65) }), 'double'],
  ['a body encoded afresh', tx(), tx({ tail: EMPTY_MEMO }), 'double'],
  ['other members of a multisig', tx({ data: members(7, 8) }), tx({ data: members(8, 9) }), 'double'],
  ['a field given twice', tx(), tx({ tail: [...EMPTY_MEMO, ...EMPTY_MEMO] }), 'maybe'],
  [
    'other members and a body encoded afresh',
    tx({ data: members(7, 8) }),
    tx({ data: members(8, 9), tail: EMPTY_MEMO }),
    'maybe',
  ],
  ['our signature under a stranger’s message', tx(), tx({ from: stranger }), 'maybe'],
  ['a second attempt with another fee', tx(), tx({ data: single(1), gasLimit: 2n }), 'other'],
  ['the next payment of the same kind', tx(), tx({ data: single(1), sequence: 4n }), 'other'],
  ['no transaction at all', tx(), Uint8Array.of(255, 255), 'other'],
])('%s', (_, bytes, candidate, expected) => {
  const ours = { bytes, address };
  expect(isDouble(ours, candidate) ? 'double' : mayBeDouble(ours, candidate) ? 'maybe' : 'other').toBe(expected);
});
