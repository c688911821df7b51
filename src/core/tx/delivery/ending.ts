import { fromHex, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { ignore } from '../../promises.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { doublesAmong } from './likeness.ts';
import type { PendingTx, Progress } from './pending-tx.ts';
import { reasonOf } from './reasons.ts';
import { findClosing, type SequenceStatusAt } from './sequence.ts';

type Tracer = Pick<ChainClient, 'read' | 'receipt' | 'receiptsAt' | 'trustNode'>;

/** What one run in a block came to. A failure is not yet an ending: it may not have used up the sequence. */
export function progressOf({ hash, height, outcome, reported }: Receipt, basis: Basis): Progress {
  const inBlock = { hash: toHex(hash), height, basis };
  if (!outcome) return { stage: 'included', ...inBlock };
  const { code, gasUsed } = outcome;
  if (code === 0) return { stage: 'succeeded', ...inBlock, gasUsed };
  return { stage: 'failed', ...inBlock, gasUsed, reason: reasonOf({ ...reported, code }) };
}

function dead({ progress }: PendingTx, cause: 'expired' | 'replaced', basis: Basis): Progress {
  return { stage: 'dead', cause, basis, reason: progress.stage === 'refused' ? progress.reason : undefined };
}

/** Whatever is in doubt ends as unknown, since "failed" and "dead" both invite the user to pay again. */
async function endingInBlock(client: Tracer, pendingTx: PendingTx, height: bigint): Promise<Progress> {
  const { value, basis } = await client.receiptsAt(height, { key: pendingTx.address });
  const { doubles, suspect } = doublesAmong(pendingTx, value);
  const runs = doubles.map((receipt) => progressOf(receipt, basis));
  const success = runs.find(({ stage }) => stage === 'succeeded');
  if (success) return success;
  // On a chain whose blocks cannot be checked, the node could have left it out.
  if (suspect || (basis.kind === 'reported' && !client.trustNode)) return { stage: 'unknown' };
  return (
    runs.find((run) => run.stage === 'failed' && run.reason.code !== 'wrong-sequence') ??
    dead(pendingTx, 'replaced', basis)
  );
}

/**
 * How a transaction ended, once its sequence is no longer open. A node can hide a transaction, and whoever believed
 * that would pay again. So "never carried out" rests on the state's proof, or on the whole block that used the sequence.
 */
export async function findEnding(client: Tracer, pendingTx: PendingTx, latest: SequenceStatusAt): Promise<Progress> {
  // A sequence never goes back, so this needs no history. An unordered transaction's mark is forgotten as it expires.
  if (latest.status === 'expired' && pendingTx.sequence !== undefined) return dead(pendingTx, 'expired', latest.basis);

  const receipt = await client.receipt(fromHex(pendingTx.hash), { key: pendingTx.address }).catch(ignore);
  if (receipt?.value.outcome?.code === 0) return progressOf(receipt.value, receipt.basis);

  const { status, basis } = await findClosing(client, pendingTx, pendingTx.since, latest);
  return status === 'expired' ? dead(pendingTx, 'expired', basis) : endingInBlock(client, pendingTx, basis.height);
}
