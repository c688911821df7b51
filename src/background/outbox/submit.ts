import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../../core/bytes.ts';
import { Fault } from '../../core/fault.ts';
import { TxRaw } from '../../core/proto/cosmos/tx.ts';
import { systemClock } from '../../core/time.ts';
import { readTx } from '../../core/tx/content.ts';
import { holdsSequence, isPending, toPendingTx } from '../../core/tx/delivery/index.ts';
import { clientFor } from '../chains/index.ts';
import { dispatch, type Waiting } from './follow.ts';
import { type Entry, enqueue, entriesOf, type Sender } from './outbox.ts';

export type Sent = Entry & Sender;

/** Queues and follows a transaction that was signed elsewhere. Giving the same one twice sends it once. */
export async function submitSigned(chainId: string, bytes: Uint8Array, waiting: Waiting): Promise<Sent> {
  const client = await clientFor(chainId);
  const { messages } = readTx(TxRaw.decode(bytes), client.chain);
  const address = messages[0]?.signers[0];
  if (!address)
    throw new Fault('unknown-signer', 'Sextant cannot tell whose transaction this is, so it cannot follow it.');
  const sender = { chainId, address };
  const hash = toHex(sha256(bytes));
  const known = (await entriesOf(sender)).find((entry) => entry.hash === hash);
  if (known && !isPending(known) && known.progress.stage !== 'unknown') return { ...known, chainId };
  const entry =
    known && holdsSequence(known)
      ? known
      : await enqueue(sender, await toPendingTx(client, bytes, address, systemClock.now()));
  return { ...(await dispatch(sender, entry, waiting)), chainId };
}
