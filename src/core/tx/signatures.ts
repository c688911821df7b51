import { EMPTY, equalBytes } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { MultiSignature } from '../proto/cosmos/keys.ts';
import {
  AuthInfo,
  type ModeInfo,
  SIGN_MODES,
  type SignatureData,
  type SignatureDescriptor,
  type SignMode,
  type TxRaw,
} from '../proto/cosmos/tx.ts';

// A transaction keeps each signer's key, mode and sequence in one place and its signature in another. A descriptor
// holds them together, as the SDK's signature files do.

function modeInfoOf({ single, multi }: SignatureData): ModeInfo {
  if (multi) return { multi: { bitarray: multi.bitarray, modeInfos: multi.signatures.map(modeInfoOf) } };
  return { single: { mode: single?.mode ?? 0 } };
}

const bytesOf = ({ single, multi }: SignatureData): Uint8Array =>
  multi ? MultiSignature.encode({ signatures: multi.signatures.map(bytesOf) }) : (single?.signature ?? EMPTY);

function dataOf({ single, multi }: ModeInfo, signature: Uint8Array): SignatureData {
  if (!multi) return { single: { mode: single?.mode ?? 0, signature } };
  const { signatures } = MultiSignature.decode(signature);
  if (signatures.length > multi.modeInfos.length) throw surplus();
  const members = multi.modeInfos.map((modeInfo, at) => dataOf(modeInfo, signatures[at] ?? EMPTY));
  return { multi: { bitarray: multi.bitarray, signatures: members } };
}

const surplus = (): Fault => new Fault('malformed', 'The transaction has more signatures than signers.');

/** One for each signer that the transaction lists. Where it has not signed yet, the signature is empty. */
export function descriptorsOf(tx: TxRaw): SignatureDescriptor[] {
  const { signerInfos } = AuthInfo.decode(tx.authInfoBytes);
  if (tx.signatures.length > signerInfos.length) throw surplus();
  return signerInfos.map(({ publicKey, modeInfo = {}, sequence }, at) => ({
    publicKey,
    sequence,
    data: dataOf(modeInfo, tx.signatures[at] ?? EMPTY),
  }));
}

/** The same body and fee, with these signers in place of any that it had. */
export function withDescriptors(tx: TxRaw, descriptors: SignatureDescriptor[]): TxRaw {
  const signerInfos = descriptors.map(({ data, ...signer }) => ({ ...signer, modeInfo: modeInfoOf(data) }));
  const before = AuthInfo.decode(tx.authInfoBytes);
  const after = AuthInfo.encode({ ...before, signerInfos });
  return {
    bodyBytes: tx.bodyBytes,
    // A direct signature covers the very bytes, so they stay as they were written if their meaning is the same.
    authInfoBytes: equalBytes(after, AuthInfo.encode(before)) ? tx.authInfoBytes : after,
    signatures: descriptors.map(({ data }) => bytesOf(data)),
  };
}

/** The signatures that have been made: at most one, but for a multisig. */
export function madeSignatures({ single, multi }: SignatureData): NonNullable<SignatureData['single']>[] {
  if (multi) return multi.signatures.flatMap(madeSignatures);
  return single?.signature.length ? [single] : [];
}

/** Undefined for a mode that Sextant does not sign in. */
export const modeNamed = (mode: number | undefined): SignMode | undefined =>
  (Object.keys(SIGN_MODES) as SignMode[]).find((name) => SIGN_MODES[name] === mode);
