import { SignDoc, SignDocDirectAux, type SignMode, type TxRaw } from '../proto/cosmos/tx.ts';
import type * as p from '../proto/index.ts';
import { type AminoDoc, aminoDocOf, aminoSignBytes } from './amino.ts';

interface Direct {
  chainId: string;
  accountNumber: bigint;
  bodyBytes: Uint8Array;
}

/** A sign doc: all that one signature covers. Each is also a `Subject` to review. */
export type Signable =
  | ({ mode: 'direct'; authInfoBytes: Uint8Array } & Direct)
  | ({ mode: 'direct-aux'; publicKey: p.Any | undefined; sequence: bigint } & Direct)
  | { mode: 'amino'; doc: AminoDoc };

/** What a signature covers besides the transaction. A multisig's members give the multisig's own. */
export interface SignerData {
  chainId: string;
  accountNumber: bigint;
  sequence: bigint;
  publicKey: p.Any | undefined;
}

export type TxParts = Pick<TxRaw, 'bodyBytes' | 'authInfoBytes'>;

/** The sign doc that the chain will rebuild from this transaction. */
export function signableOf({ bodyBytes, authInfoBytes }: TxParts, mode: SignMode, signer: SignerData): Signable {
  const { chainId, accountNumber, sequence, publicKey } = signer;
  if (mode === 'amino') return { mode, doc: aminoDocOf({ bodyBytes, authInfoBytes }, signer) };
  if (mode === 'direct-aux') return { mode, chainId, accountNumber, sequence, publicKey, bodyBytes };
  return { mode, chainId, accountNumber, bodyBytes, authInfoBytes };
}

export function signBytesOf(signable: Signable): Uint8Array {
  if (signable.mode === 'amino') return aminoSignBytes(signable.doc);
  return signable.mode === 'direct' ? SignDoc.encode(signable) : SignDocDirectAux.encode(signable);
}
