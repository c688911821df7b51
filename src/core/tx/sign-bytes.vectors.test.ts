import { expect, test } from 'vitest';
import { describeVectors } from '../../../e2e/support/vectors.ts';
import { fromHex, toBase64 } from '../bytes.ts';
import { privateKeyAt, seedOf, signerOf } from '../keys/index.ts';
import { AuthInfo, TxBody, TxRaw } from '../proto/cosmos/tx.ts';
import { prepareTx } from './factory.ts';
import { CHAIN, personOf } from './testing/cast.ts';
import { signTx } from './testing/sign.ts';

type Case = Record<'account_number' | 'sequence' | `${'body' | 'auth_info' | 'sign' | 'signed_tx'}_bytes`, string>;
type Vectors = Record<'mnemonic' | 'path' | 'public_key' | 'address' | 'chain_id', string> & { cases: Case[] };

describeVectors('signing', (files) => {
  test.each(files)('$name: the factory gives the same sign bytes and signed transaction', async (file) => {
    const { mnemonic, path, cases, ...expected } = file.json<Vectors>();
    const person = personOf(signerOf('secp256k1', privateKeyAt(await seedOf(mnemonic), path)));
    expect([toBase64(person.publicKey), person.address]).toEqual([expected.public_key, expected.address]);
    expect(cases).not.toEqual([]);

    for (const each of cases) {
      const { fee } = AuthInfo.decode(fromHex(each.auth_info_bytes));
      const prepared = await prepareTx(
        { ...CHAIN, id: expected.chain_id },
        {
          ...TxBody.decode(fromHex(each.body_bytes)),
          ...{ fee, gas: { limit: fee.gasLimit }, allowHighFee: true },
          signers: [{ ...person, accountNumber: BigInt(each.account_number), sequence: BigInt(each.sequence) }],
        },
      );
      const { tx } = await signTx(prepared, person.address, (signBytes) => {
        expect(signBytes).toEqual(fromHex(each.sign_bytes));
        return person.sign(signBytes);
      });
      expect(TxRaw.encode(tx)).toEqual(fromHex(each.signed_tx_bytes));
    }
  });
});
