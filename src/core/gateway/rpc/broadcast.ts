import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { toBase64, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { isFault, Unavailable } from '../../fault.ts';
import { systemClock } from '../../time.ts';
import { NodeRefusal, parseReply } from '../errors.ts';
import { COMMIT_WAIT, POLL_INTERVAL } from '../limits.ts';
import { passOn, type Upstream } from '../upstream.ts';
import { Base64, method, nodeWord } from './method.ts';
import { findTx } from './tx.ts';

const RawBroadcast = v.looseObject({ code: v.number() });

/** The mempool's verdict is the node's word. The hash is not. */
async function broadcast(
  client: ChainClient,
  mode: 'sync' | 'async',
  tx: Uint8Array,
): Promise<{ code: number; hash: string } & Record<string, unknown>> {
  const raw = parseReply(RawBroadcast, await passOn(client, `broadcast_tx_${mode}`, { tx: toBase64(tx) }));
  return { code: raw.code, ...nodeWord(raw, 'data', 'log', 'codespace'), hash: toHex(sha256(tx)) };
}

/** A node's own `broadcast_tx_commit` gives no proof, so the transaction is sent and then looked up. */
async function broadcastAndProve(upstream: Upstream, tx: Uint8Array): Promise<object> {
  const { hash, data: _, ...check_tx } = await broadcast(upstream.client, 'sync', tx);
  // CometBFT 0.38 renamed `deliver_tx`, and a client reads the name that it knows.
  const reply = (result: object, height: string): object => ({
    check_tx,
    tx_result: result,
    deliver_tx: result,
    hash,
    height,
  });
  if (check_tx.code !== 0) return reply({ code: 0, events: [] }, '0');
  const deadline = systemClock.now() + COMMIT_WAIT;
  while (systemClock.now() < deadline) {
    await systemClock.sleep(POLL_INTERVAL);
    try {
      const { tx_result, height } = await findTx(upstream, sha256(tx), false);
      return reply(tx_result, height);
    } catch (error) {
      // "Busy" would read as if nothing had been sent.
      if (isFault(error, 'busy')) break;
      if (!(error instanceof NodeRefusal || error instanceof Unavailable)) throw error;
    }
  }
  throw new Unavailable(
    'tx-unconfirmed',
    `Transaction ${hash} was sent, but is not yet proven to be in a block. It may still run.`,
  );
}

export const BROADCAST_METHODS = {
  broadcast_tx_async: method({ tx: Base64 }, ({ client }, { tx }) => broadcast(client, 'async', tx)),
  broadcast_tx_sync: method({ tx: Base64 }, ({ client }, { tx }) => broadcast(client, 'sync', tx)),
  broadcast_tx_commit: method({ tx: Base64 }, (upstream, { tx }) => broadcastAndProve(upstream, tx)),
};
