import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { toBase64, toHex } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { HeaderSchema, TxReplySchema } from '../../nodes/index.ts';
import { Tx } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { formatTime, SECOND } from '../../time.ts';
import { asRequest, badRequest, NodeRefusal, parseReply, parseRequest } from '../errors.ts';
import type { Gateway } from '../index.ts';
import { Base64, Hex, Raw } from '../rpc/method.ts';
import { simulateAsJson } from '../simulation.ts';
import { KNOWN_TYPES } from './known-types.ts';

const Submission = v.object({
  tx_bytes: v.optional(Base64),
  txBytes: v.optional(Base64),
  tx: v.optional(v.unknown()),
  mode: v.optional(v.unknown()),
});

function bytesIn({ tx_bytes, txBytes = tx_bytes, tx }: v.InferOutput<typeof Submission>): Uint8Array {
  const bytes = txBytes ?? (tx ? asRequest(() => Tx.encode(p.fromJson(Tx, tx, 'sdk', KNOWN_TYPES))) : undefined);
  if (!bytes?.length) throw badRequest('"tx_bytes" is missing.');
  return bytes;
}

export function simulateRest(gateway: Gateway, body: unknown): Promise<object> {
  return gateway.load.bear(1, async () => simulateAsJson(gateway.client, bytesIn(parseRequest(Submission, body))));
}

const MODES = new Map<unknown, 'sync' | 'async'>([
  ['BROADCAST_MODE_SYNC', 'sync'],
  [2, 'sync'],
  ['BROADCAST_MODE_ASYNC', 'async'],
  [3, 'async'],
]);

export async function broadcastRest(gateway: Gateway, body: unknown): Promise<object> {
  const submission = parseRequest(Submission, body);
  const mode = MODES.get(submission.mode);
  if (!mode) throw badRequest('"mode" is BROADCAST_MODE_SYNC or BROADCAST_MODE_ASYNC.');
  const tx = bytesIn(submission);
  const { code, codespace, log } = await gateway.load.bear(1, () =>
    gateway.client.pool.run((node) => node.broadcast(mode, tx), { hedge: false }),
  );
  const unknownYet = {
    height: '0',
    data: '',
    logs: [],
    info: '',
    gas_wanted: '0',
    gas_used: '0',
    tx: null,
    timestamp: '',
    events: [],
  };
  return { tx_response: { ...unknownYet, txhash: toHex(sha256(tx)), code, codespace, raw_log: log } };
}

const Found = v.object({ tx_result: Raw });
const Headed = v.object({ header: HeaderSchema });

/** As JSON-RPC's `tx`: the events and the log remain the node's word, and so does "not found". */
export async function transactionRest(gateway: Gateway, typed: string): Promise<{ json: object; height: bigint }> {
  const hash = parseRequest(Hex, typed.replace(/^0x/i, ''));
  const reply = await gateway.call('tx', { hash: toBase64(hash) }).catch((error: unknown) => {
    const unknown = error instanceof NodeRefusal && error.saysNotFound;
    throw unknown ? new Fault('tx-unknown', `tx not found: ${toHex(hash)}`) : error;
  });
  const { height, result, tx: bytes } = parseReply(TxReplySchema, reply);
  const { log = '', info = '', events } = parseReply(Found, reply).tx_result;
  const { time } = parseReply(Headed, await gateway.call('header', { height: `${height}` })).header;
  const tx = p.toJson(Tx, Tx.decode(bytes), 'sdk', KNOWN_TYPES) as object;
  const tx_response = {
    height: `${height}`,
    txhash: toHex(hash),
    codespace: result.codespace,
    code: result.code,
    data: toHex(result.data),
    raw_log: log,
    logs: [],
    info,
    gas_wanted: `${result.gasWanted}`,
    gas_used: `${result.gasUsed}`,
    tx: { '@type': Tx.typeUrl, ...tx },
    timestamp: formatTime(time - (time % SECOND)),
    events: events ?? [],
  };
  return { json: { tx, tx_response }, height };
}
