import { fromBase64, fromHex } from '../../bytes.ts';
import { Fault, hasCode, isFault, restated } from '../../fault.ts';
import { type JsonObject, parseJson } from '../../json.ts';
import { AuthInfo, type AuxSignerData, SIGN_MODES, type SignatureDescriptor, TxRaw } from '../../proto/cosmos/tx.ts';
import { decodeTextFile } from '../../text.ts';
import { assertNoTip } from '../content.ts';
import { assertSize, MAX_FIELDS, MAX_TX_BYTES, tooManyFields } from '../limits.ts';
import { withDescriptors } from '../signatures.ts';
import type { Signing } from '../signing/signers.ts';
import { auxFromJson, signaturesFromJson, txFromJson } from './json.ts';
import { txFromText } from './readable.ts';

/** Room for the largest transaction in hex, saved as UTF-16. */
export const MAX_FILE_BYTES = 4 * MAX_TX_BYTES;

export type TxFile =
  /** The SDK's transaction files name no chain and no account number. */
  | ({ kind: 'transaction'; chainId: string | undefined } & Signing)
  | { kind: 'signatures'; signatures: SignatureDescriptor[] };

const cutOff = (): Fault => new Fault('file-cut-off', 'The file is cut off: its end is missing.');
const unknownKind = (hint: string): Fault =>
  new Fault('file-kind', `That is not a transaction or a signature that Sextant can read. ${hint}`);

const transaction = (tx: TxRaw): TxFile & { kind: 'transaction' } => ({
  kind: 'transaction',
  chainId: undefined,
  tx,
  signers: [],
});

/** A body with one signature that does not cover the fee. The fee is left for the payer to set. */
function fromAux({ address, signDoc, mode, sig }: AuxSignerData): TxFile {
  assertNoTip(signDoc.tip);
  if (mode !== SIGN_MODES['direct-aux']) {
    throw new Fault('file-kind', 'This signature covers an empty fee, so no one can pay for it. Use direct-aux mode.');
  }
  const { bodyBytes, publicKey, sequence, accountNumber, chainId } = signDoc;
  const unsigned = { bodyBytes, authInfoBytes: AuthInfo.encode({}), signatures: [] };
  const tx = withDescriptors(unsigned, [{ publicKey, sequence, data: { single: { mode, signature: sig } } }]);
  return { kind: 'transaction', chainId, tx, signers: [{ address, accountNumber }] };
}

/** Where the object that opens the text closes, or nothing if it never does. */
function endOfObject(text: string): number | undefined {
  let depth = 0;
  let fields = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at + 1;
    else if ((character === ',' || character === '[') && ++fields > MAX_FIELDS) throw tooManyFields();
  }
  return undefined;
}

function parseObject(text: string): Record<string, unknown> {
  if (/^\{\s*[“”]/.test(text)) {
    throw new Fault('file-damaged', 'The file’s quotation marks were made curly. Save it again as plain text.');
  }
  const end = endOfObject(text);
  if (end === undefined) throw cutOff();
  if (text.includes('{', end)) {
    throw new Fault('file-several', 'The file holds several transactions. Open them one at a time.');
  }
  try {
    // A web page gives its indentation as non-breaking spaces. No string of JSON can start a line.
    return parseJson(text.slice(0, end).replace(/\n[ \u00a0]+/g, '\n')) as JsonObject;
  } catch (error) {
    if (!isFault(error, 'malformed')) throw error;
    throw new Fault('file-damaged', 'The file is not valid JSON. A line of it may have been broken or edited.');
  }
}

function fromJson(json: Record<string, unknown>): TxFile {
  if ('body' in json) return transaction(txFromJson(json));
  if ('sign_doc' in json) return fromAux(auxFromJson(json));
  if ('msg' in json || 'msgs' in json || json.type === 'cosmos-sdk/StdTx') {
    throw unknownKind('It is in the amino form, which chains stopped taking with SDK 0.40.');
  }
  if ('signatures' in json) return { kind: 'signatures', signatures: signaturesFromJson(json) };
  throw unknownKind('It has neither a “body” nor “signatures”.');
}

function bytesIn(text: string): Uint8Array {
  const packed = text.replace(/\s/g, '').replace(/^"(.*)"$/, '$1');
  // A transaction's first byte is 0A, which is C in base64.
  const [, hex] = /^(?:0x)?(0a[0-9a-f]*)$/i.exec(packed) ?? [];
  if (!hex && !/^C[\w+/-]*={0,2}$/.test(packed))
    throw unknownKind('It should be JSON, base64 or hex, with nothing before it.');
  const base64 = packed.replace(/=/g, '').replace(/-/g, '+').replace(/_/g, '/');
  try {
    return hex ? fromHex(hex) : fromBase64(base64.padEnd(Math.ceil(base64.length / 4) * 4, '='));
  } catch {
    throw cutOff();
  }
}

function fromBytes(bytes: Uint8Array): TxRaw {
  assertSize(bytes.length);
  try {
    const tx = TxRaw.decode(bytes);
    if (tx.authInfoBytes.length > 0) return tx;
  } catch (error) {
    if (!(error instanceof Fault) || error.code !== 'malformed') throw error;
  }
  throw cutOff();
}

/** What the command line prints beside its output, and the fence that a chat program puts around code. */
const NOISE = /^(gas estimate: \d+|Default sign-mode .*|```\w*)$/;

/** Reads a saved file, or pasted text as UTF-8: the SDK's JSON, base64, hex, or Sextant's own text. */
export function openTxFile(bytes: Uint8Array): TxFile {
  const lines = decodeTextFile(bytes, MAX_FILE_BYTES).split('\n');
  const text = lines
    .filter((line) => !NOISE.test(line.trim()))
    .join('\n')
    .trim();
  if (text === '') throw new Fault('file-empty', 'There is nothing in that.');
  if (text.startsWith('{')) return withUnknownsNamed(() => fromJson(parseObject(text)));
  const own = txFromText(text);
  if (own) return { ...transaction(fromBytes(bytesIn(own.base64))), chainId: own.chainId, signers: own.signers };
  if (/^(auth_info|body|sign_doc|signatures):/m.test(text)) throw unknownKind('It is YAML: add --output json.');
  return transaction(fromBytes(bytesIn(text)));
}

function withUnknownsNamed(read: () => TxFile): TxFile {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Fault) || !hasCode(error, 'unknown-*')) throw error;
    throw restated(error, `${error.message} Convert the file with the chain’s “tx encode”, and open the result.`);
  }
}
