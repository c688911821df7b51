import { SignDoc, SignDocDirectAux, type SignMode, type TxRaw } from '../proto/cosmos/tx.ts';
import type * as p from '../proto/index.ts';
import { aminoDocOf, aminoSignBytes } from './amino.ts';

/** What a signature covers besides the transaction. A multisig's members give the multisig's own. */
export interface SignerData {
  chainId: string;
  accountNumber: bigint;
  sequence: bigint;
  publicKey: p.Any | undefined;
}

export function signBytesOf(
  { bodyBytes, authInfoBytes }: Pick<TxRaw, 'bodyBytes' | 'authInfoBytes'>,
  mode: SignMode,
  signer: SignerData,
): Uint8Array {
  if (mode === 'amino') return aminoSignBytes(aminoDocOf({ bodyBytes, authInfoBytes }, signer));
  if (mode === 'direct-aux') return SignDocDirectAux.encode({ ...signer, bodyBytes });
  return SignDoc.encode({ ...signer, bodyBytes, authInfoBytes });
}
