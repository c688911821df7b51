import { fromHex, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { ignore } from '../../promises.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { doublesAmong } from './likeness.ts';
import type { Parcel, Progress } from './parcel.ts';
import { reasonOf } from './reasons.ts';
import { findClosing, type TurnAt } from './turn.ts';

type Tracer = Pick<ChainClient, 'read' | 'receipt' | 'receiptsAt' | 'trustNode'>;

/** What one run in a block came to. A failure is not yet an ending: it may not have used up the turn. */
export function progressOf({ hash, height, outcome, reported }: Receipt, basis: Basis): Progress {
  const inBlock = { hash: toHex(hash), height, basis };
  if (!outcome) return { stage: 'included', ...inBlock };
  const { code, gasUsed } = outcome;
  if (code === 0) return { stage: 'succeeded', ...inBlock, gasUsed };
  return { stage: 'failed', ...inBlock, gasUsed, reason: reasonOf({ ...reported, code }) };
}

function dead({ progress }: Parcel, cause: 'expired' | 'replaced', basis: Basis): Progress {
  return { stage: 'dead', cause, basis, reason: progress.stage === 'refused' ? progress.reason : undefined };
}

/** Whatever is in doubt ends as unknown, since "failed" and "dead" both invite the user to pay again. */
async function endingInBlock(client: Tracer, parcel: Parcel, height: bigint): Promise<Progress> {
  const { value, basis } = await client.receiptsAt(height, { key: parcel.address });
  const { doubles, suspect } = doublesAmong(parcel, value);
  const runs = doubles.map((receipt) => progressOf(receipt, basis));
  const success = runs.find(({ stage }) => stage === 'succeeded');
  if (success) return success;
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
export async function findEnding(client: Tracer, parcel: Parcel, latest: TurnAt): Promise<Progress> {
  // A sequence never goes back, so this needs no history. An unordered transaction's mark is forgotten as it expires.
  if (latest.turn === 'expired' && parcel.sequence !== undefined) return dead(parcel, 'expired', latest.basis);

  const receipt = await client.receipt(fromHex(parcel.hash), { key: parcel.address }).catch(ignore);
  if (receipt?.value.outcome?.code === 0) return progressOf(receipt.value, receipt.basis);

  const { turn, basis } = await findClosing(client, parcel, parcel.since, latest);
  return turn === 'expired' ? dead(parcel, 'expired', basis) : endingInBlock(client, parcel, basis.height);
}
