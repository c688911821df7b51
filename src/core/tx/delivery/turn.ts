import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { Fault } from '../../fault.ts';
import type { Reading } from '../../proofs/index.ts';
import { Tx } from '../../proto/cosmos/tx.ts';
import { isNonceUsed, readAccount } from '../../state/account.ts';
import type { Parcel } from './parcel.ts';

type Terms = Pick<Parcel, 'address' | 'sequence' | 'timeoutHeight' | 'timeoutTime'>;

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

/** Takes in a signed transaction, if its turn is proven to be still open. `address` is its first signer. */
export async function packParcel(
  client: Pick<ChainClient, 'read'>,
  bytes: Uint8Array,
  address: string,
  now: bigint,
): Promise<Parcel> {
  const { body, authInfo, signatures } = decodeTx(bytes);
  const [signer] = authInfo.signerInfos;
  if (!signer || signatures.length !== authInfo.signerInfos.length || signatures.some(({ length }) => length === 0)) {
    throw new Fault('unsigned', 'This transaction does not have all of its signatures yet.');
  }
  // The chain reads a time of zero, in 1970 or in the year 1, as no limit.
  const timeoutTime = (body.timeoutTimestamp ?? 0n) > 0n ? body.timeoutTimestamp : undefined;
  if (body.unordered && !timeoutTime) throw new Fault('no-timeout', 'An unordered transaction needs a time limit.');
  const terms = {
    address,
    sequence: body.unordered ? undefined : signer.sequence,
    timeoutHeight: body.timeoutHeight || undefined,
    timeoutTime,
  };
  const { value, basis } = await readTurns(client, address, [terms]);
  if (value.turns[0] === 'used') {
    throw new Fault('turn-used', 'The chain has already run a transaction in this one’s place: this one, or another.');
  }
  if (value.turns[0] === 'expired') throw new Fault('timed-out', 'The time limit of this transaction has passed.');
  return {
    ...terms,
    hash: toHex(sha256(bytes)),
    bytes,
    since: basis.height,
    queuedAt: now,
    progress: { stage: 'signed' },
  };
}
