import { equalBytes, toBase64 } from '../../bytes.ts';
import { Fault, hasCode } from '../../fault.ts';
import { writeJson } from '../../json.ts';
import {
  AuthInfo,
  AuxSignerData,
  SIGN_MODES,
  type SignatureDescriptor,
  SignatureDescriptors,
  Tx,
  TxBody,
  TxRaw,
} from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { TYPES } from '../registry.ts';
import { descriptorsOf, madeSignatures, withDescriptors } from '../signatures.ts';

// The files of the SDK's command line. Their form is the SDK's, so they carry no version of ours.

const fileOf = (json: unknown): string => `${writeJson(json, '  ')}\n`;

export function txFromJson(json: unknown): TxRaw {
  const { body, authInfo, signatures } = p.fromJson(Tx, json, 'sdk', TYPES);
  return { bodyBytes: TxBody.encode(body), authInfoBytes: AuthInfo.encode(authInfo), signatures };
}

const signedOver = (descriptors: SignatureDescriptor[], ...modes: number[]): boolean =>
  descriptors.some(({ data }) => madeSignatures(data).some(({ mode }) => modes.includes(mode)));

/** The command line adds a signer when it signs, so those who have yet to are left out, unless that was signed too. */
function asTheCliHasIt(tx: TxRaw): TxRaw {
  const descriptors = descriptorsOf(tx);
  if (signedOver(descriptors, SIGN_MODES.direct)) return tx;
  const signed = descriptors.filter(({ data }) => madeSignatures(data).length > 0);
  return withDescriptors(tx, signed);
}

/** Throws `no-json` where JSON cannot carry the transaction. Base64 always can. */
export function txToJson(given: TxRaw): string {
  const tx = asTheCliHasIt(given);
  const json = jsonOf(tx);
  // Command lines before SDK 0.53 refuse these two fields, even when they are unused.
  if (!json.body.unordered) delete json.body.unordered;
  if (!json.body.timeout_timestamp) delete json.body.timeout_timestamp;
  const back = txFromJson(json);
  const isSame = equalBytes(back.bodyBytes, tx.bodyBytes) && equalBytes(back.authInfoBytes, tx.authInfoBytes);
  if (!isSame && signedOver(descriptorsOf(tx), SIGN_MODES.direct, SIGN_MODES['direct-aux'])) {
    throw new Fault('no-json', 'JSON would change the bytes that were signed. Use base64.');
  }
  return fileOf(json);
}

function jsonOf(tx: TxRaw): { body: Record<string, p.Json> } {
  try {
    const json = p.toJson(Tx, Tx.decode(TxRaw.encode(tx)), 'sdk', TYPES) as { body: Record<string, p.Json> };
    return Object.assign(json, { signatures: tx.signatures.map(toBase64) });
  } catch (error) {
    if (!(error instanceof Fault) || !hasCode(error, 'unknown-*')) throw error;
    throw new Fault('no-json', 'Sextant cannot write a message that it does not know as JSON. Use base64.');
  }
}

export const signaturesFromJson = (json: unknown): SignatureDescriptor[] =>
  p.fromJson(SignatureDescriptors, json, 'sdk', TYPES).signatures;

export const signaturesToJson = (signatures: SignatureDescriptor[]): string =>
  fileOf(p.toJson(SignatureDescriptors, { signatures }, 'sdk', TYPES));

export const auxFromJson = (json: unknown): AuxSignerData => p.fromJson(AuxSignerData, json, 'sdk', TYPES);

export const auxToJson = (data: AuxSignerData): string => fileOf(p.toJson(AuxSignerData, data, 'sdk', TYPES));
