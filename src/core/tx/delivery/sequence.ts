import { sha256 } from '@noble/hashes/sha2.js';
import { max } from '../../bigint.ts';
import { toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { Fault } from '../../fault.ts';
import type { Basis, Reading } from '../../proofs/index.ts';
import { Tx } from '../../proto/cosmos/tx.ts';
import { isNonceUsed, readAccount } from '../../state/account.ts';
import type { PendingTx } from './pending-tx.ts';

const FIRST_PROVABLE = 2n;

export type Terms = Pick<PendingTx, 'address' | 'sequence' | 'timeoutHeight' | 'timeoutTime'>;

/** Of a transaction's sequence, or an unordered one's nonce, after some block. Once not `open`, it never is again. */
export type SequenceStatus = 'open' | 'used' | 'expired';

export const decodeTx = (bytes: Uint8Array): ReturnType<typeof Tx.decode> => Tx.decode(bytes, { unknown: 'skip' });

/** Proves the status of each of one account's transactions, and the account's sequence, at one height. */
export function readSequenceStatuses(
  client: Pick<ChainClient, 'read'>,
  address: string,
  pendingTxs: readonly Terms[],
  height?: bigint,
): Promise<Reading<{ sequence: bigint; statuses: SequenceStatus[] }>> {
  return client.read(
    async (state) => {
      const nonces = pendingTxs.map(({ sequence, timeoutTime }) =>
        sequence === undefined && timeoutTime !== undefined ? isNonceUsed(state, address, timeoutTime) : false,
      );
      const [account, block, ...nonceUsed] = await Promise.all([readAccount(state, address), state.block(), ...nonces]);
      const next = account?.sequence ?? 0n;
      const statuses = pendingTxs.map(({ sequence, timeoutHeight, timeoutTime }, index): SequenceStatus => {
        if (sequence === undefined ? nonceUsed[index] : sequence < next) return 'used';
        // The time is that of the next block, the first that could still hold it.
        const late = (timeoutHeight ?? Infinity) <= block.height || (timeoutTime ?? Infinity) < block.time;
        return late ? 'expired' : 'open';
      });
      return { sequence: next, statuses };
    },
    { key: address, height },
  );
}

export interface SequenceStatusAt {
  status: SequenceStatus;
  basis: Basis;
}

export async function readSequenceStatus(
  client: Pick<ChainClient, 'read'>,
  terms: Terms,
  height?: bigint,
): Promise<SequenceStatusAt> {
  const { value, basis } = await readSequenceStatuses(client, terms.address, [terms], height);
  return { status: value.statuses[0] ?? 'open', basis };
}

/** Halves the range from `since`, when the sequence was open, until it finds the block that closed it. */
export async function findClosing(
  client: Pick<ChainClient, 'read'>,
  terms: Terms,
  since: bigint,
  closed: SequenceStatusAt,
): Promise<SequenceStatusAt> {
  const { timeoutHeight } = terms;
  let closing = closed;
  for (let open = since; closing.basis.height - open > 1n; ) {
    const middle = (open + closing.basis.height) / 2n;
    const height = timeoutHeight && timeoutHeight > open && timeoutHeight < middle ? timeoutHeight : middle;
    const read = await readSequenceStatus(client, terms, height);
    if (read.status === 'open') open = height;
    else closing = read;
  }
  return closing;
}

/** Goes back in growing steps to a block before the sequence closed. */
export async function findEarlierClosing(
  client: Pick<ChainClient, 'read'>,
  terms: Terms,
  closed: SequenceStatusAt,
): Promise<SequenceStatusAt | undefined> {
  for (let [closing, step] = [closed, 1n]; closing.basis.height > FIRST_PROVABLE; step *= 2n) {
    const since = max(closing.basis.height - step, FIRST_PROVABLE);
    const read = await readSequenceStatus(client, terms, since);
    if (read.status === 'open') return findClosing(client, terms, since, closing);
    closing = read;
  }
  return undefined;
}

/** `address` is the first signer, and `sequence` that signer's. */
export function termsFor(
  body: { unordered: boolean; timeoutHeight: bigint; timeoutTimestamp?: bigint | undefined },
  address: string,
  sequence: bigint,
): Terms {
  // The chain reads a time of zero, in 1970 or in the year 1, as no limit.
  const timeoutTime = (body.timeoutTimestamp ?? 0n) > 0n ? body.timeoutTimestamp : undefined;
  return {
    address,
    sequence: body.unordered ? undefined : sequence,
    timeoutHeight: body.timeoutHeight || undefined,
    timeoutTime,
  };
}

/** `address` is the transaction's first signer. */
export function termsOf(bytes: Uint8Array, address: string): Terms {
  const { body, authInfo, signatures } = decodeTx(bytes);
  const [signer] = authInfo.signerInfos;
  if (!signer || signatures.length !== authInfo.signerInfos.length || signatures.some(({ length }) => length === 0)) {
    throw new Fault('unsigned', 'This transaction does not have all of its signatures yet.');
  }
  const terms = termsFor(body, address, signer.sequence);
  if (body.unordered && !terms.timeoutTime)
    throw new Fault('no-timeout', 'An unordered transaction needs a time limit.');
  return terms;
}

/** Takes in a signed transaction, if its sequence is proven to be still open. */
export async function toPendingTx(
  client: Pick<ChainClient, 'read'>,
  bytes: Uint8Array,
  address: string,
  now: bigint,
): Promise<PendingTx> {
  const terms = termsOf(bytes, address);
  const { status, basis } = await readSequenceStatus(client, terms);
  if (status === 'used') {
    throw new Fault('turn-used', 'The chain has already run a transaction in this one’s place: this one, or another.');
  }
  if (status === 'expired') throw new Fault('timed-out', 'The time limit of this transaction has passed.');
  return {
    ...terms,
    hash: toHex(sha256(bytes)),
    bytes,
    since: basis.height,
    queuedAt: now,
    progress: { stage: 'signed' },
  };
}
