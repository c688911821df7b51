import * as p from '../index.ts';
import { CompactBitArray } from './keys.ts';

export const SIGN_MODES = { direct: 1, 'direct-aux': 3, amino: 127 } as const;
export type SignMode = keyof typeof SIGN_MODES;

const signMode = p.enumeration({
  SIGN_MODE_UNSPECIFIED: 0,
  SIGN_MODE_DIRECT: SIGN_MODES.direct,
  SIGN_MODE_TEXTUAL: 2,
  SIGN_MODE_DIRECT_AUX: SIGN_MODES['direct-aux'],
  SIGN_MODE_LEGACY_AMINO_JSON: SIGN_MODES.amino,
  SIGN_MODE_EIP_191: 191,
});

export const TxBody = p.message('cosmos.tx.v1beta1.TxBody', {
  messages: p.repeated(1, p.Any),
  memo: p.field(2, p.string),
  timeoutHeight: p.field(3, p.uint64),
  unordered: p.field(4, p.bool),
  timeoutTimestamp: p.optional(5, p.timestamp),
  extensionOptions: p.repeated(1023, p.Any),
  nonCriticalExtensionOptions: p.repeated(2047, p.Any),
});
export type TxBody = p.Infer<typeof TxBody>;

export interface ModeInfo {
  single?: { mode: number };
  multi?: { bitarray: CompactBitArray; modeInfos: ModeInfo[] };
}

const SingleMode = p.message('cosmos.tx.v1beta1.ModeInfo.Single', { mode: p.field(1, signMode) });
const MultiMode = p.message('cosmos.tx.v1beta1.ModeInfo.Multi', {
  bitarray: p.field(1, CompactBitArray),
  modeInfos: p.repeated(
    2,
    p.lazy(() => ModeInfo),
  ),
});
const ModeInfo: p.Kind<ModeInfo> = p.message('cosmos.tx.v1beta1.ModeInfo', {
  single: p.optional(1, SingleMode, { oneof: 'sum' }),
  multi: p.optional(2, MultiMode, { oneof: 'sum' }),
});

const SignerInfo = p.message('cosmos.tx.v1beta1.SignerInfo', {
  publicKey: p.optional(1, p.Any),
  modeInfo: p.optional(2, ModeInfo),
  sequence: p.field(3, p.uint64),
});

const Fee = p.message('cosmos.tx.v1beta1.Fee', {
  amount: p.repeated(1, p.Coin),
  gasLimit: p.field(2, p.uint64),
  payer: p.field(3, p.string),
  granter: p.field(4, p.string),
});
export type Fee = p.Infer<typeof Fee>;

/** Declared only so that it can be refused by name. */
const Tip = p.message('cosmos.tx.v1beta1.Tip', { amount: p.repeated(1, p.Coin), tipper: p.field(2, p.string) });
export type Tip = p.Infer<typeof Tip>;

export const AuthInfo = p.message('cosmos.tx.v1beta1.AuthInfo', {
  signerInfos: p.repeated(1, SignerInfo),
  fee: p.field(2, Fee),
  tip: p.optional(3, Tip),
});
export type AuthInfo = p.Infer<typeof AuthInfo>;

/** A transaction as it is hashed and broadcast. */
export const TxRaw = p.message('cosmos.tx.v1beta1.TxRaw', {
  bodyBytes: p.field(1, p.bytes),
  authInfoBytes: p.field(2, p.bytes),
  signatures: p.repeated(3, p.bytes),
});
export type TxRaw = p.Infer<typeof TxRaw>;

/** The same bytes as `TxRaw`, opened up. Its JSON is the CLI's transaction file. */
export const Tx = p.message('cosmos.tx.v1beta1.Tx', {
  body: p.field(1, TxBody),
  authInfo: p.field(2, AuthInfo),
  signatures: p.repeated(3, p.bytes),
});

export const SignDoc = p.message('cosmos.tx.v1beta1.SignDoc', {
  bodyBytes: p.field(1, p.bytes),
  authInfoBytes: p.field(2, p.bytes),
  chainId: p.field(3, p.string),
  accountNumber: p.field(4, p.uint64),
});
export type SignDoc = p.Infer<typeof SignDoc>;

export const SignDocDirectAux = p.message('cosmos.tx.v1beta1.SignDocDirectAux', {
  bodyBytes: p.field(1, p.bytes),
  publicKey: p.optional(2, p.Any),
  chainId: p.field(3, p.string),
  accountNumber: p.field(4, p.uint64),
  sequence: p.field(5, p.uint64),
  tip: p.optional(6, Tip),
});

export const AuxSignerData = p.message('cosmos.tx.v1beta1.AuxSignerData', {
  address: p.field(1, p.string),
  signDoc: p.field(2, SignDocDirectAux),
  mode: p.field(3, signMode),
  sig: p.field(4, p.bytes),
});
export type AuxSignerData = p.Infer<typeof AuxSignerData>;

export interface SignatureData {
  single?: { mode: number; signature: Uint8Array };
  multi?: { bitarray: CompactBitArray; signatures: SignatureData[] };
}

const DATA = 'cosmos.tx.signing.v1beta1.SignatureDescriptor.Data';
const SingleData = p.message(`${DATA}.Single`, { mode: p.field(1, signMode), signature: p.field(2, p.bytes) });
const MultiData = p.message(`${DATA}.Multi`, {
  bitarray: p.field(1, CompactBitArray),
  signatures: p.repeated(
    2,
    p.lazy(() => SignatureData),
  ),
});
const SignatureData: p.Kind<SignatureData> = p.message(DATA, {
  single: p.optional(1, SingleData, { oneof: 'sum' }),
  multi: p.optional(2, MultiData, { oneof: 'sum' }),
});

const SignatureDescriptor = p.message('cosmos.tx.signing.v1beta1.SignatureDescriptor', {
  publicKey: p.optional(1, p.Any),
  data: p.field(2, SignatureData),
  sequence: p.field(3, p.uint64),
});
export type SignatureDescriptor = p.Infer<typeof SignatureDescriptor>;

/** Its JSON is the CLI's signature file. */
export const SignatureDescriptors = p.message('cosmos.tx.signing.v1beta1.SignatureDescriptors', {
  signatures: p.repeated(1, SignatureDescriptor),
});
