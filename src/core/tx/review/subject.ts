import type { Chain } from '../../chains/index.ts';
import { AuthInfo, type Fee, TxBody } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { formatTime } from '../../time.ts';
import { type AminoDoc, packedOf, readAminoDoc } from '../amino.ts';
import { readTx, type TxContent } from '../content.ts';

/** What the signature is bound to, besides the transaction. Whatever is left out is not checked. */
export interface Binding {
  chainId?: string;
  accountNumber?: bigint;
  /** Without it, the sequence is the one that `authInfoBytes` gives this account, if any. */
  sequence?: bigint;
}

/** What would be signed: the very bytes, or the very amino document. Direct-aux has no `authInfoBytes`. */
export type Subject = ({ bodyBytes: Uint8Array; authInfoBytes?: Uint8Array } & Binding) | { doc: AminoDoc };

export interface Opened {
  content: TxContent;
  binding: Binding;
  /** All of it as JSON, for a person to read. */
  raw: p.Json;
  /** The messages as the chain would run them. An amino message that cannot be read has no such form. */
  packed: p.Any[] | undefined;
}

function sequenceIn(authInfoBytes: Uint8Array | undefined, content: TxContent, address: string): bigint | undefined {
  const infos = authInfoBytes ? AuthInfo.decode(authInfoBytes).signerInfos : [];
  // An unknown message hides its signers, and with them the place of this account among several.
  const place = content.signersKnown ? content.signers.indexOf(address) : infos.length === 1 ? 0 : -1;
  return infos[place]?.sequence;
}

const feeJson = ({ amount, gasLimit, payer, granter }: Fee): p.Json => ({
  amount: amount.map((coin) => p.toJson(p.Coin, coin, 'sdk')),
  gas_limit: gasLimit.toString(),
  ...(payer && { payer }),
  ...(granter && { granter }),
});

function rawOf(content: TxContent, { chainId, accountNumber, sequence }: Binding): p.Json {
  return {
    ...(chainId !== undefined && { chain_id: chainId }),
    ...(accountNumber !== undefined && { account_number: accountNumber.toString() }),
    ...(sequence !== undefined && { sequence: sequence.toString() }),
    messages: content.messages.map(({ fields }) => fields),
    memo: content.memo,
    ...(content.timeoutHeight > 0n && { timeout_height: content.timeoutHeight.toString() }),
    ...(content.timeoutTimestamp !== undefined && { timeout_timestamp: formatTime(content.timeoutTimestamp) }),
    ...(content.unordered && { unordered: true }),
    ...(content.fee && { fee: feeJson(content.fee) }),
  };
}

/** Throws for what must never be signed, such as bytes that can be read in two ways. */
export function openSubject(subject: Subject, chain: Pick<Chain, 'prefix'>, address: string): Opened {
  if ('doc' in subject) {
    const { doc } = subject;
    const binding = {
      chainId: doc.chain_id,
      accountNumber: BigInt(doc.account_number),
      sequence: BigInt(doc.sequence),
    };
    return { content: readAminoDoc(doc, chain), binding, raw: doc as p.Json, packed: packedOf(doc) };
  }
  const content = readTx(subject, chain);
  const { chainId, accountNumber, sequence = sequenceIn(subject.authInfoBytes, content, address) } = subject;
  const binding = { chainId, accountNumber, sequence };
  return { content, binding, raw: rawOf(content, binding), packed: TxBody.decode(subject.bodyBytes).messages };
}
