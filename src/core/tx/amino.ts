import * as v from 'valibot';
import { compareBytes, fromUtf8 } from '../bytes.ts';
import type { Chain } from '../chains/index.ts';
import { attempt, Fault } from '../fault.ts';
import { AuthInfo, TxBody, type TxRaw } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { MAX_DEPTH } from '../proto/kind.ts';
import { formatTime, parseTime } from '../time.ts';
import { type TxContent, tipRefused, withSigners } from './content.ts';
import { assertSize, MAX_FIELDS, tooManyFields } from './limits.ts';
import { readMessages, type Unreadable } from './read-message.ts';
import { TYPES } from './registry.ts';

const uint64 = v.pipe(
  v.string(),
  v.check((text) => /^(0|[1-9]\d{0,19})$/.test(text) && BigInt(text) < 2n ** 64n),
);
const amount = v.pipe(v.string(), v.regex(/^(0|[1-9]\d{0,77})$/));

// As in Keplr, members that no chain signs are dropped outside the messages.
const AminoDocSchema = v.object({
  chain_id: v.string(),
  account_number: uint64,
  sequence: uint64,
  memo: v.string(),
  timeout_height: v.optional(uint64),
  timeout_timestamp: v.optional(v.string()),
  unordered: v.optional(v.boolean()),
  fee: v.object({
    amount: v.array(v.object({ denom: v.string(), amount })),
    gas: uint64,
    payer: v.optional(v.string()),
    granter: v.optional(v.string()),
  }),
  msgs: v.array(v.strictObject({ type: v.string(), value: v.unknown() })),
});

/** The document that an amino signature covers. */
export type AminoDoc = v.InferOutput<typeof AminoDocSchema>;

/** Takes a document from a site. Sign and return what this gives. */
export function parseAminoDoc(json: unknown): AminoDoc {
  if ((json as { tip?: unknown } | null)?.tip) throw tipRefused();
  const parsed = v.safeParse(AminoDocSchema, json, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const path = v.getDotPath(parsed.issues[0])?.replace(/[^\w.]/g, '') ?? 'document';
  throw new Fault('malformed', `The request to sign is malformed: its ${path.slice(0, 60)} is missing or not valid.`);
}

function quote(text: string): string {
  // Versions of Go escape the first two differently, and turn a lone surrogate into another character.
  if (/[\b\f\p{Surrogate}]/u.test(text)) {
    throw new Fault('amino-character', 'A text holds a backspace, a form feed or a broken character.');
  }
  return JSON.stringify(text).replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function sortedJson(value: unknown, depth: number, seen: { count: number }): string {
  if (++seen.count > MAX_FIELDS) throw tooManyFields();
  if (depth > MAX_DEPTH)
    throw new Fault('too-deep', `The data nests more than ${MAX_DEPTH} levels deep.`, { values: { limit: MAX_DEPTH } });
  if (typeof value === 'string') return quote(value);
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => sortedJson(item, depth + 1, seen)).join(',')}]`;
  if (typeof value !== 'object' || ArrayBuffer.isView(value)) {
    throw new Fault('malformed', 'The request to sign holds a value that is not JSON.');
  }
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => ({ order: fromUtf8(key), text: `${quote(key)}:${sortedJson(item, depth + 1, seen)}` }))
    .sort((a, b) => compareBytes(a.order, b.order));
  return `{${members.map(({ text }) => text).join(',')}}`;
}

/** Keys sorted by their bytes, no white space, and Go's escapes. The document itself is left as it is. */
export const aminoSignBytes = (doc: AminoDoc): Uint8Array => fromUtf8(sortedJson(doc, 0, { count: 0 }));

/** The document that the chain will rebuild from these bytes. */
export function aminoDocOf(
  tx: Pick<TxRaw, 'bodyBytes' | 'authInfoBytes'>,
  signer: { chainId: string; accountNumber: bigint; sequence: bigint },
): AminoDoc {
  const body = TxBody.decode(tx.bodyBytes);
  const { fee } = AuthInfo.decode(tx.authInfoBytes);
  if (body.extensionOptions.length || body.nonCriticalExtensionOptions.length) {
    throw new Fault('amino-extension', 'A transaction with extension options cannot be signed in amino mode.');
  }
  return {
    chain_id: signer.chainId,
    account_number: signer.accountNumber.toString(),
    sequence: signer.sequence.toString(),
    memo: body.memo,
    ...(body.timeoutHeight > 0n && { timeout_height: body.timeoutHeight.toString() }),
    ...(body.timeoutTimestamp !== undefined && { timeout_timestamp: formatTime(body.timeoutTimestamp) }),
    ...(body.unordered && { unordered: true }),
    fee: {
      amount: fee.amount.map((coin) => ({ denom: coin.denom, amount: coin.amount.toString() })),
      gas: fee.gasLimit.toString(),
      ...(fee.payer && { payer: fee.payer }),
      ...(fee.granter && { granter: fee.granter }),
    },
    msgs: body.messages.map((packed) => p.toJson(p.Any, packed, 'amino', TYPES) as AminoDoc['msgs'][number]),
  };
}

/** Turns amino messages into binary ones, with a stand-in wherever one cannot be read, however deep it lies. */
function toBinary(msgs: AminoDoc['msgs']): { messages: p.Any[]; standIn(packed: p.Any): Unreadable | undefined } {
  const unreadable = new Map<string, Unreadable>();
  function standInFor(type: string, fields: unknown): p.Any {
    const typeUrl = `${type} (${unreadable.size + 1})`;
    unreadable.set(typeUrl, { type, fields: (fields ?? null) as p.Json });
    return { typeUrl, value: new Uint8Array() };
  }
  const types: p.Registry = { ...TYPES, unreadable: standInFor };
  return {
    messages: msgs.map((message) => p.fromJson(p.Any, message, 'amino', types)),
    standIn: ({ typeUrl }) => unreadable.get(typeUrl),
  };
}

/** Nothing if any message cannot be read. */
export const packedOf = ({ msgs }: AminoDoc): p.Any[] | undefined =>
  attempt(() => msgs.map((message) => p.fromJson(p.Any, message, 'amino', TYPES)));

/** Reads a document into the same form as `readTx` gives for bytes. */
export function readAminoDoc(doc: AminoDoc, chain: Pick<Chain, 'prefix'>): TxContent {
  assertSize(aminoSignBytes(doc).length);
  const { messages, standIn } = toBinary(doc.msgs);
  const { fee } = doc;
  return withSigners({
    // The raw data is the document's own, as that is what is signed.
    messages: readMessages(messages, { chain, standIn }).map((message, at) => ({
      ...message,
      fields: doc.msgs[at] as p.Json,
    })),
    memo: doc.memo,
    fee: {
      amount: fee.amount.map((coin) => ({ denom: coin.denom, amount: BigInt(coin.amount) })),
      gasLimit: BigInt(fee.gas),
      payer: fee.payer ?? '',
      granter: fee.granter ?? '',
    },
    timeoutHeight: BigInt(doc.timeout_height ?? 0),
    timeoutTimestamp: doc.timeout_timestamp === undefined ? undefined : parseTime(doc.timeout_timestamp),
    unordered: doc.unordered ?? false,
  });
}
