import { makeSignBytes } from '@cosmjs/proto-signing';
import { AuthInfo, TxBody } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concat } from '../../bytes.ts';
import { aminoDocOf } from '../amino.ts';
import { signBytesOf } from '../sign-bytes.ts';
import { withEdits } from './index.ts';
import { direct, FRIEND, payment, tok } from './testing/samples.ts';

const plain = direct([payment(1n)], { timeoutHeight: 9n, fee: { granter: FRIEND } });
/** With an explicit default in each part, which encoding it again would drop. */
const unusual = {
  ...plain,
  bodyBytes: concat(plain.bodyBytes, Uint8Array.of(32, 0)),
  authInfoBytes: concat(plain.authInfoBytes, Uint8Array.of(26, 0)),
};

test('without edits, any bytes are signed as they came, just as CosmJS would sign them', () => {
  const doc = fc.record({
    bodyBytes: fc.uint8Array(),
    authInfoBytes: fc.uint8Array(),
    chainId: fc.string(),
    accountNumber: fc.bigInt(0n, 2n ** 64n - 1n),
  });
  fc.assert(
    fc.property(doc, (given) => {
      expect(signBytesOf(withEdits({ mode: 'direct', ...given }, {}))).toEqual(new Uint8Array(makeSignBytes(given)));
    }),
  );
});

test('a new memo leaves the fee’s bytes alone, and a new fee the body’s', () => {
  const memo = withEdits(unusual, { memo: 'rent' });
  expect(memo.authInfoBytes).toBe(unusual.authInfoBytes);
  expect(TxBody.decode(memo.bodyBytes)).toEqual({ ...TxBody.decode(plain.bodyBytes), memo: 'rent' });

  const fee = withEdits(unusual, { fee: tok(9n) });
  expect(fee.bodyBytes).toBe(unusual.bodyBytes);
  expect(AuthInfo.decode(fee.authInfoBytes)).toMatchObject({
    signerInfos: [{ sequence: 5n }],
    fee: { amount: [{ denom: 'utok', amount: '9' }], gasLimit: 200_000n, granter: FRIEND },
  });
});

test('an edited amino document is the one that the chain rebuilds from the edited bytes', () => {
  const binding = { ...plain, sequence: 5n };
  const edits = fc.record({ memo: fc.string(), fee: fc.bigInt(0n, 9n).map(tok) }, { requiredKeys: [] });
  fc.assert(
    fc.property(edits, (edit) => {
      const { doc } = withEdits({ mode: 'amino', doc: aminoDocOf(plain, binding) }, edit);
      expect(doc).toEqual(aminoDocOf(withEdits(plain, edit), binding));
    }),
  );
});
