import { fromHex, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { isFault } from '../../fault.ts';
import { ignore } from '../../promises.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { doublesAmong } from './likeness.ts';
import type { PendingTx, Progress } from './pending-tx.ts';
import { reasonOf } from './reasons.ts';
import { findClosing, type SequenceStatusAt } from './sequence.ts';

/** Where the states are pruned, this many blocks are looked through instead. */
const MAX_BLOCKS_SEARCHED = 100n;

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

/**
 * Looks through the whole blocks from `first` to the one at which the sequence was `closed`. It closed in one of them.
 * Whatever is in doubt ends as unknown, since "failed" and "dead" both invite the user to pay again.
 */
async function endingInBlocks(
  client: Tracer,
  pendingTx: PendingTx,
  first: bigint,
  closed: SequenceStatusAt,
): Promise<Progress> {
  let failure: Progress | undefined;
  let inDoubt = false;
  let last = closed.basis;
  for (let height = first; height <= closed.basis.height; height++) {
    if (height - first >= MAX_BLOCKS_SEARCHED) return { stage: 'unknown' };
    const { value, basis } = await client.receiptsAt(height, { key: pendingTx.address });
    const { doubles, suspect } = doublesAmong(pendingTx, value);
    const runs = doubles.map((receipt) => progressOf(receipt, basis));
    const success = runs.find(({ stage }) => stage === 'succeeded');
    if (success) return success;
    // On a chain whose blocks cannot be checked, the node could have left it out.
    inDoubt ||= suspect || (basis.kind === 'reported' && !client.trustNode);
    failure ??= runs.find((run) => run.stage === 'failed' && run.reason.code !== 'wrong-sequence');
    last = basis;
  }
  if (inDoubt) return { stage: 'unknown' };
  return failure ?? dead(pendingTx, closed.status === 'expired' ? 'expired' : 'replaced', last);
}

/**
 * How a transaction ended, once its sequence is no longer open. A node can hide a transaction, and whoever believed
 * that would pay again. So "never carried out" rests on the state's proof, or on the whole block that used the sequence.
 * `openAt` is the last height at which the sequence is known to have been open.
 */
export async function findEnding(
  client: Tracer,
  pendingTx: PendingTx,
  latest: SequenceStatusAt,
  openAt = pendingTx.since,
): Promise<Progress> {
  // A sequence never goes back, so this needs no history. An unordered transaction's mark is forgotten as it expires.
  if (latest.status === 'expired' && pendingTx.sequence !== undefined) return dead(pendingTx, 'expired', latest.basis);

  const receipt = await client.receipt(fromHex(pendingTx.hash), { key: pendingTx.address }).catch(ignore);
  if (receipt?.value.outcome?.code === 0) return progressOf(receipt.value, receipt.basis);

  let closing: SequenceStatusAt;
  try {
    closing = await findClosing(client, pendingTx, openAt, latest);
  } catch (error) {
    if (!isFault(error, 'pruned')) throw error;
    // Nodes keep blocks far longer than states.
    return endingInBlocks(client, pendingTx, openAt + 1n, latest);
  }
  const { status, basis } = closing;
  if (status === 'expired') return dead(pendingTx, 'expired', basis);
  return endingInBlocks(client, pendingTx, basis.height, closing);
}
