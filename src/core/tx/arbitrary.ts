import * as v from 'valibot';
import { equalBytes, fromBase64, toBase64 } from '../bytes.ts';
import { attempt, Fault } from '../fault.ts';
import { type AminoDoc, aminoSignBytes } from './amino.ts';

// ADR-36: data that is no transaction is signed as an amino document that no chain can accept.

const TYPE = 'sign/MsgSignData';
const ValueSchema = v.strictObject({ signer: v.string(), data: v.pipe(v.string(), v.nonEmpty(), v.base64()) });

export function arbitraryDoc(signer: string, data: Uint8Array): AminoDoc {
  if (data.length === 0) throw new Fault('bad-arbitrary', 'There is nothing to sign.');
  return {
    chain_id: '',
    account_number: '0',
    sequence: '0',
    memo: '',
    fee: { amount: [], gas: '0' },
    msgs: [{ type: TYPE, value: { signer, data: toBase64(data) } }],
  };
}

const contentOf = (value: unknown): { signer: string; data: Uint8Array } | undefined =>
  attempt(() => {
    const { signer, data } = v.parse(ValueSchema, value);
    return { signer, data: fromBase64(data) };
  });

/** Nothing if the document is a transaction. Throws if it has such a message but differs from the one right form. */
export function readArbitraryDoc(doc: AminoDoc): { signer: string; data: Uint8Array } | undefined {
  const message = doc.msgs.find(({ type }) => type === TYPE);
  if (!message) return undefined;
  const content = contentOf(message.value);
  if (!content || !equalBytes(aminoSignBytes(doc), aminoSignBytes(arbitraryDoc(content.signer, content.data)))) {
    throw new Fault(
      'bad-arbitrary',
      'A request to sign data must hold that data alone, in base64, with no chain ID, fee, memo or sequence (ADR-36).',
    );
  }
  return content;
}
