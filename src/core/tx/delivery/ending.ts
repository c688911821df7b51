import { equalBytes, fromHex, toHex } from '../../bytes.ts';
import { decodeAddress } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { Fault } from '../../fault.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { Any } from '../../proto/index.ts';
import { readMessages } from '../read-message.ts';
import type { Parcel, Progress } from './parcel.ts';
import { reasonOf } from './reasons.ts';
import { decodeTx, readTurns, type Turn } from './turn.ts';

export type Tracer = Pick<ChainClient, 'read' | 'receipt' | 'receiptsAt'>;

interface Closing {
  turn: Turn;
  basis: Basis;
}

/** What one run in a block came to. A failure is not yet an ending: it may not have used up the turn. */
export function progressOf({ hash, height, outcome, reported }: Receipt, basis: Basis): Progress {
  const inBlock = { hash: toHex(hash), height, basis };
  if (!outcome) return { stage: 'included', ...inBlock };
  const { code, gasUsed } = outcome;
  if (code === 0) return { stage: 'succeeded', ...inBlock, gasUsed };
  return { stage: 'failed', ...inBlock, gasUsed, reason: reasonOf({ ...reported, code }) };
}

const equalLists = (a: Uint8Array[], b: Uint8Array[]): boolean =>
  a.length === b.length && a.every((each, at) => equalBytes(each, b[at] as Uint8Array));

/**
 * The same transaction, or its double: an amino signature stays valid when a stranger encodes the bytes afresh. A
 * stranger can also make up a key that the signature fits, so the double must act for the same account.
 */
function isSame({ bytes, address }: Parcel, candidate: Uint8Array): boolean {
  if (equalBytes(bytes, candidate)) return true;
  try {
    const [ours, other] = [decodeTx(bytes), decodeTx(candidate)];
    if (!equalLists(ours.signatures, other.signatures)) return false;
    const first = ({ body }: typeof ours): Uint8Array[] =>
      body.messages.slice(0, 1).map((message) => Any.encode(message));
    const chain = { prefix: decodeAddress(address).prefix };
    return (
      equalLists(first(ours), first(other)) || readMessages(other.body.messages, { chain })[0]?.signers[0] === address
    );
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** Halves the range until it finds the block that closed the turn. */
async function findClosing(client: Tracer, parcel: Parcel, latest: Closing): Promise<Closing> {
  let closing = latest;
  for (let open = parcel.since; closing.basis.height - open > 1n; ) {
    const middle = (open + closing.basis.height) / 2n;
    const height =
      parcel.timeoutHeight && parcel.timeoutHeight > open && parcel.timeoutHeight < middle
        ? parcel.timeoutHeight
        : middle;
    const { value, basis } = await readTurns(client, parcel.address, [parcel], height);
    const [turn = 'open'] = value.turns;
    if (turn === 'open') open = height;
    else closing = { turn, basis };
  }
  return closing;
}

function dead({ progress }: Parcel, cause: 'expired' | 'replaced', basis: Basis): Progress {
  return { stage: 'dead', cause, basis, reason: progress.stage === 'refused' ? progress.reason : undefined };
}

async function endingInBlock(client: Tracer, parcel: Parcel, closing: Basis): Promise<Progress> {
  const { value, basis } = await client.receiptsAt(closing.height, { key: parcel.address });
  const runs = value.filter(({ tx }) => isSame(parcel, tx)).map((receipt) => progressOf(receipt, basis));
  return (
    runs.find(({ stage }) => stage === 'succeeded') ??
    runs.find((run) => run.stage === 'failed' && run.reason.code !== 'wrong-sequence') ??
    // Where blocks cannot be checked though state can, a node could have left it out.
    (basis.kind === closing.kind ? dead(parcel, 'replaced', basis) : { stage: 'unknown' })
  );
}

/**
 * How a transaction ended, once its turn is no longer open. A node can hide a transaction, and whoever believed that
 * would pay again. So "never carried out" rests on the state's proof, or on the whole of the block that used the turn.
 */
export async function findEnding(client: Tracer, parcel: Parcel, latest: Closing): Promise<Progress> {
  // A sequence never goes back, so this needs no history. An unordered transaction's mark is forgotten as it expires.
  if (latest.turn === 'expired' && parcel.sequence !== undefined) return dead(parcel, 'expired', latest.basis);

  const receipt = await client.receipt(fromHex(parcel.hash), { key: parcel.address }).catch(() => undefined);
  if (receipt?.value.outcome?.code === 0) return progressOf(receipt.value, receipt.basis);

  const { turn, basis } = await findClosing(client, parcel, latest);
  return turn === 'expired' ? dead(parcel, 'expired', basis) : endingInBlock(client, parcel, basis);
}
