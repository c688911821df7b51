import * as v from 'valibot';
import { Tx } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { asRequest, badRequest, parseRequest } from '../errors.ts';
import type { Gateway } from '../index.ts';
import { Base64 } from '../rpc/method.ts';
import { BroadcastMode, badMode, broadcastTx } from '../services/tx.ts';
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

export function simulateRest(gateway: Gateway, body: unknown, signal: AbortSignal): Promise<object> {
  const tx = bytesIn(parseRequest(Submission, body));
  return gateway.run({ work: ({ client }) => simulateAsJson(client, tx) }, signal);
}

function modeOf(json: unknown): number {
  try {
    return p.fromJson(BroadcastMode, json, 'sdk');
  } catch {
    throw badMode();
  }
}

export async function broadcastRest(gateway: Gateway, body: unknown): Promise<p.Json> {
  const submission = parseRequest(Submission, body);
  const request = { mode: modeOf(submission.mode), txBytes: bytesIn(submission) };
  const { response } = await gateway.run({ work: (upstream) => broadcastTx.answer(upstream, request) });
  return p.toJson(broadcastTx.response, response, 'sdk');
}
