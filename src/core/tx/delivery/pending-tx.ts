import * as v from 'valibot';
import { storedCode } from '../../failures/stored-code.ts';
import type { Basis } from '../../proofs/index.ts';

const Bytes = v.custom<Uint8Array>((value) => value instanceof Uint8Array);
const ReasonSchema = v.object({ code: storedCode(), message: v.string(), log: v.string() });
const BasisSchema = v.custom<Basis>((basis) =>
  v.is(v.looseObject({ kind: v.picklist(['proven', 'reported']) }), basis),
);

/** Under amino, anyone can re-encode a transaction, so the hash in the block may not be the one that was sent. */
const inBlock = { hash: v.string(), height: v.bigint(), basis: BasisSchema };

const ProgressSchema = v.variant('stage', [
  /** No node has taken it yet. */
  v.object({ stage: v.literal('signed') }),
  v.object({ stage: v.literal('sent'), node: v.string() }),
  /** Only nodes' word. They hold the signed bytes, so it can land until its time limit. */
  v.object({ stage: v.literal('refused'), node: v.string(), reason: ReasonSchema }),
  v.object({ stage: v.literal('included'), ...inBlock }),
  v.object({ stage: v.literal('succeeded'), ...inBlock, gasUsed: v.bigint() }),
  /** The fee was paid, and nothing else happened. */
  v.object({ stage: v.literal('failed'), ...inBlock, gasUsed: v.bigint(), reason: ReasonSchema }),
  /** It was never carried out, and never can be. `reason` is a refusal that came before. */
  v.object({
    stage: v.literal('dead'),
    cause: v.picklist(['expired', 'replaced']),
    basis: BasisSchema,
    reason: v.optional(ReasonSchema),
  }),
  /** Its sequence is no longer open, and no node keeps what would prove how it ended. */
  v.object({ stage: v.literal('unknown') }),
]);

/** A signed transaction on its way. */
export const PendingTxSchema = v.object({
  hash: v.string(),
  bytes: Bytes,
  /** The first signer. */
  address: v.string(),
  /** Undefined for an unordered transaction. */
  sequence: v.optional(v.bigint()),
  timeoutHeight: v.optional(v.bigint()),
  timeoutTime: v.optional(v.bigint()),
  /** A height at which it was proven not to have been carried out. */
  since: v.bigint(),
  queuedAt: v.bigint(),
  progress: ProgressSchema,
});

export type Progress = v.InferOutput<typeof ProgressSchema>;
export type PendingTx = v.InferOutput<typeof PendingTxSchema>;

const RANKS: Record<Progress['stage'], number> = {
  signed: 0,
  sent: 1,
  refused: 1,
  included: 2,
  unknown: 3,
  succeeded: 4,
  failed: 4,
  dead: 4,
};

export const isPending = ({ progress }: Pick<PendingTx, 'progress'>): boolean => RANKS[progress.stage] < RANKS.unknown;

/** News can arrive out of order. A node's word never undoes a proof, and an ending is never changed. */
export function isNews(next: Progress, current: Progress): boolean {
  return (
    next.stage !== current.stage && RANKS[current.stage] < RANKS.succeeded && RANKS[next.stage] >= RANKS[current.stage]
  );
}

/** A refused transaction gives up its sequence: whatever takes that can land only instead of it, never as well. */
export const holdsSequence = ({ progress }: Pick<PendingTx, 'progress'>): boolean =>
  !['refused', 'dead', 'unknown'].includes(progress.stage);

/** The lowest sequence, from the proven one up, that no transaction holds, whether queued or `saved`. */
export function nextSequence(proven: bigint, pendingTxs: readonly PendingTx[], saved: readonly bigint[] = []): bigint {
  const held = new Set([...pendingTxs.filter(holdsSequence).map(({ sequence }) => sequence), ...saved]);
  let next = proven;
  while (held.has(next)) next++;
  return next;
}

/**
 * Whether one more attempt at a payment could never be carried out as well as these. Each must be proven not to have
 * paid, or else be refused and hold the very sequence that the new one takes.
 */
export function mayTryAgain(attempts: readonly PendingTx[], sequence: bigint | undefined): boolean {
  return attempts.every(({ progress: { stage }, sequence: taken }) =>
    stage === 'refused' ? taken !== undefined && taken === sequence : stage === 'dead' || stage === 'failed',
  );
}
