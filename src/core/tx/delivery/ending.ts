import { fromHex, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { isDouble, mayBeDouble } from './likeness.ts';
import type { Parcel, Progress } from './parcel.ts';
import { reasonOf } from './reasons.ts';
import { readTurns, type Turn } from './turn.ts';

type Tracer = Pick<ChainClient, 'read' | 'receipt' | 'receiptsAt' | 'trustNode'>;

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

/** Whatever is in doubt ends as unknown, since "failed" and "dead" both invite the user to pay again. */
async function endingInBlock(client: Tracer, parcel: Parcel, height: bigint): Promise<Progress> {
  const { value, basis } = await client.receiptsAt(height, { key: parcel.address });
  const doubles = value.filter(({ tx }) => isDouble(parcel, tx));
  const runs = doubles.map((receipt) => progressOf(receipt, basis));
  const success = runs.find(({ stage }) => stage === 'succeeded');
  if (success) return success;
  const suspect = value.some((receipt) => !doubles.includes(receipt) && mayBeDouble(parcel, receipt.tx));
  // On a chain whose blocks cannot be checked, the node could have left it out.
  if (suspect || (basis.kind === 'reported' && !client.trustNode)) return { stage: 'unknown' };
  return (
    runs.find((run) => run.stage === 'failed' && run.reason.code !== 'wrong-sequence') ??
    dead(parcel, 'replaced', basis)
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
  return turn === 'expired' ? dead(parcel, 'expired', basis) : endingInBlock(client, parcel, basis.height);
}
