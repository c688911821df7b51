import { sha256 } from '@noble/hashes/sha2.js';
import type { ChainClient } from '../../core/client.ts';
import { Fault } from '../../core/fault.ts';
import { ignore, keyedMutex } from '../../core/promises.ts';
import { SECOND, systemClock } from '../../core/time.ts';
import type { PageCall } from '../approvals/queue.ts';
import { clientFor } from '../chains/index.ts';

/** How long `block` mode waits for a proven result. */
export const BLOCK_WAIT_SECONDS = 60n;
const MAX_LOG_LENGTH = 2000;
/** The node has these bytes already, as it does when the relay repeats a call. */
const IN_MEMPOOL = 19;

const exclusively = keyedMutex();

const refusal = (log: string, code: number): Fault =>
  new Fault('tx-refused', log.slice(0, MAX_LOG_LENGTH) || `The transaction failed with code ${code}`);

async function awaitSuccess(client: ChainClient, hash: Uint8Array, signal: AbortSignal): Promise<void> {
  const deadline = systemClock.now() + BLOCK_WAIT_SECONDS * SECOND;
  while (systemClock.now() < deadline) {
    await systemClock.sleep(SECOND, signal);
    // A node's trouble says nothing about the transaction.
    const receipt = (await client.receipt(hash).catch(ignore))?.value;
    if (!receipt?.outcome) continue;
    if (receipt.outcome.code !== 0) throw refusal(receipt.reported.log, receipt.outcome.code);
    return;
  }
  throw new Fault(
    'tx-unconfirmed',
    'The transaction was sent, but is not yet proven to be in a block. It may still run',
  );
}

/** Hands a site's signed bytes to the wallet's nodes. The hash is worked out here, and is not the node's word. */
export async function broadcast(
  { origin, signal }: PageCall,
  chainId: string,
  tx: Uint8Array,
  mode: 'async' | 'sync' | 'block',
): Promise<Uint8Array> {
  const client = await clientFor(chainId);
  // One at a time, which keeps a site's sequences in order and its pace within what nodes allow the user.
  const { code, codespace, log } = await exclusively(origin, () =>
    client.pool.run((node) => node.broadcast(mode === 'async' ? mode : 'sync', tx), { hedge: false, signal }),
  );
  if (code !== 0 && !(codespace === 'sdk' && code === IN_MEMPOOL)) throw refusal(log, code);
  const hash = sha256(tx);
  if (mode === 'block') await awaitSuccess(client, hash, signal);
  return hash;
}
