import * as v from 'valibot';
import { fromHex, fromUtf8, toBase64, toHex, toUtf8 } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { asRequest, failureOf, NodeRefusal } from '../errors.ts';

export type CallId = string | number | null;
export type Params = Record<string, unknown> | unknown[];

export interface Call {
  id: CallId;
  method: string;
  params: Params;
}

export type RpcReply = { jsonrpc: '2.0'; id: CallId } & (
  | { result: unknown }
  | { error: { code: number; message: string; data: string } }
);

const CallSchema = v.object({
  id: v.nullish(v.union([v.pipe(v.string(), v.maxLength(256)), v.number()]), null),
  method: v.string(),
  params: v.nullish(v.union([v.array(v.unknown()), v.record(v.string(), v.unknown())]), {}),
});

export function parseCall(json: unknown): Call {
  const parsed = v.safeParse(CallSchema, json, { abortEarly: true });
  if (!parsed.success) throw new Fault('not-a-call', 'A JSON-RPC call is an object with an id, a method and params.');
  return parsed.output;
}

const TITLES = new Map([
  [-32700, 'Parse error'],
  [-32600, 'Invalid Request'],
  [-32601, 'Method not found'],
  [-32602, 'Invalid params'],
]);

export const resultOf = (id: CallId, result: unknown): RpcReply => ({ jsonrpc: '2.0', id, result });

export function errorOf(id: CallId, cause: unknown): RpcReply {
  if (cause instanceof NodeRefusal) return { jsonrpc: '2.0', id, error: cause.body };
  const { rpc, code, message } = failureOf(cause);
  return {
    jsonrpc: '2.0',
    id,
    error: { code: rpc, message: TITLES.get(rpc) ?? 'Internal error', data: `${code}: ${message}` },
  };
}

const BYTES = new Set(['data', 'hash', 'tx']);
const TEXTS = new Set(['query', 'path', 'order_by']);

function uriValue(method: string, name: string, text: string): unknown {
  const value: unknown = /^".*"$|^true$|^false$/s.test(text) ? JSON.parse(text) : text;
  if (TEXTS.has(name) && /^0x/i.test(text)) return toUtf8(fromHex(text.slice(2)));
  if (!BYTES.has(name)) return value;
  const bytes = /^0x/i.test(text)
    ? fromHex(text.slice(2))
    : text.startsWith('"')
      ? fromUtf8(`${value}`)
      : fromHex(text);
  return name === 'data' || method === 'header_by_hash' ? toHex(bytes) : toBase64(bytes);
}

/**
 * A call by URI has text and bytes in quotes or as `0x…`, and the first of two values counts. This gives them as a POST
 * has them.
 */
export const paramsInUri = (method: string, search: URLSearchParams): Params =>
  asRequest(() =>
    Object.fromEntries(
      [...search]
        .reverse()
        .map(([name, text]) => [name, text && text !== 'null' ? uriValue(method, name, text) : undefined]),
    ),
  );
