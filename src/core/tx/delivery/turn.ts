import { sha256 } from '@noble/hashes/sha2.js';
import { max } from '../../bigint.ts';
import { toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { Fault } from '../../fault.ts';
import type { Basis, Reading } from '../../proofs/index.ts';
import { Tx } from '../../proto/cosmos/tx.ts';
import { isNonceUsed, readAccount } from '../../state/account.ts';
import type { Parcel } from './parcel.ts';

const FIRST_PROVABLE = 2n;

export type Terms = Pick<Parcel, 'address' | 'sequence' | 'timeoutHeight' | 'timeoutTime'>;

/** A transaction's one chance, after some block. Once it is not `open`, it never is again. */
export type Turn = 'open' | 'used' | 'expired';

export const decodeTx = (bytes: Uint8Array): ReturnType<typeof Tx.decode> => Tx.decode(bytes, { unknown: 'skip' });

/** Proves the turn of each of one account's transactions, and the account's sequence, at one height. */
export function readTurns(
  client: Pick<ChainClient, 'read'>,
  address: string,
  parcels: readonly Terms[],
  height?: bigint,
): Promise<Reading<{ sequence: bigint; turns: Turn[] }>> {
  return client.read(
    async (state) => {
      const nonces = parcels.map(({ sequence, timeoutTime }) =>
        sequence === undefined && timeoutTime !== undefined ? isNonceUsed(state, address, timeoutTime) : false,
      );
      const [account, block, ...nonceUsed] = await Promise.all([readAccount(state, address), state.block(), ...nonces]);
      const next = account?.sequence ?? 0n;
      const turns = parcels.map(({ sequence, timeoutHeight, timeoutTime }, index): Turn => {
        if (sequence === undefined ? nonceUsed[index] : sequence < next) return 'used';
        // The time is that of the next block, the first that could still hold it.
        const late = (timeoutHeight ?? Infinity) <= block.height || (timeoutTime ?? Infinity) < block.time;
        return late ? 'expired' : 'open';
      });
      return { sequence: next, turns };
    },
    { key: address, height },
  );
}

export interface TurnAt {
  turn: Turn;
  basis: Basis;
}

export async function readTurn(client: Pick<ChainClient, 'read'>, terms: Terms, height?: bigint): Promise<TurnAt> {
  const { value, basis } = await readTurns(client, terms.address, [terms], height);
  return { turn: value.turns[0] ?? 'open', basis };
}

/** Halves the range from `since`, when the turn was open, until it finds the block that closed it. */
export async function findClosing(
  client: Pick<ChainClient, 'read'>,
  terms: Terms,
  since: bigint,
  closed: TurnAt,
): Promise<TurnAt> {
  const { timeoutHeight } = terms;
  let closing = closed;
  for (let open = since; closing.basis.height - open > 1n; ) {
    const middle = (open + closing.basis.height) / 2n;
    const height = timeoutHeight && timeoutHeight > open && timeoutHeight < middle ? timeoutHeight : middle;
    const read = await readTurn(client, terms, height);
    if (read.turn === 'open') open = height;
    else closing = read;
  }
  return closing;
}

/** Goes back in growing steps to a block before the turn closed. */
export async function findEarlierClosing(
  client: Pick<ChainClient, 'read'>,
  terms: Terms,
  closed: TurnAt,
): Promise<TurnAt | undefined> {
  for (let [closing, step] = [closed, 1n]; closing.basis.height > FIRST_PROVABLE; step *= 2n) {
    const since = max(closing.basis.height - step, FIRST_PROVABLE);
    const read = await readTurn(client, terms, since);
    if (read.turn === 'open') return findClosing(client, terms, since, closing);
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

/** Takes in a signed transaction, if its turn is proven to be still open. */
export async function packParcel(
  client: Pick<ChainClient, 'read'>,
  bytes: Uint8Array,
  address: string,
  now: bigint,
): Promise<Parcel> {
  const terms = termsOf(bytes, address);
  const { turn, basis } = await readTurn(client, terms);
  if (turn === 'used') {
    throw new Fault('turn-used', 'The chain has already run a transaction in this one’s place: this one, or another.');
  }
  if (turn === 'expired') throw new Fault('timed-out', 'The time limit of this transaction has passed.');
  return {
    ...terms,
    hash: toHex(sha256(bytes)),
    bytes,
    since: basis.height,
    queuedAt: now,
    progress: { stage: 'signed' },
  };
}
