import { type FailureCode, hasCode, Unavailable } from '../../fault.ts';
import type { Pool, RpcNode } from '../../nodes/index.ts';
import { ignore } from '../../promises.ts';
import type { PendingTx, Progress } from './pending-tx.ts';
import { claimedSequence, reasonOf } from './reasons.ts';

/** One node's refusal may be its own fee setting, or a lie. */
const NODES_TO_REFUSE = 3;
const IN_MEMPOOL = 19;
const MEMPOOL_FULL = 20;
/** A node says these of a transaction that has already succeeded, too. Only a proof can tell. */
const NO_VERDICT: FailureCode[] = ['wrong-sequence', 'timed-out'];

export type BroadcastMode = 'async' | 'sync';

interface Offered {
  node: RpcNode;
  verdicts: Map<PendingTx, Progress>;
  refused: boolean;
}

/** One at a time and to one node, since a node takes a sequence only after the one before it. */
async function offerTo(node: RpcNode, pendingTxs: readonly PendingTx[], mode: BroadcastMode): Promise<Offered> {
  const verdicts = new Map<PendingTx, Progress>();
  let refused = false;
  let blocked = false;
  for (const pendingTx of pendingTxs) {
    const { sequence } = pendingTx;
    if (blocked && sequence !== undefined) continue;
    const reply = await node.broadcast(mode, pendingTx.bytes);
    const sdkCode = reply.codespace === 'sdk' ? reply.code : undefined;
    if (sdkCode === MEMPOOL_FULL) throw new Unavailable('mempool-full', 'The node has no room for transactions now.');
    if (reply.code === 0 || sdkCode === IN_MEMPOOL) {
      verdicts.set(pendingTx, { stage: 'sent', node: node.url });
      continue;
    }
    const reason = reasonOf(reply);
    if (!hasCode(reason, ...NO_VERDICT)) {
      verdicts.set(pendingTx, { stage: 'refused', node: node.url, reason });
      refused = true;
    }
    blocked ||= sequence !== undefined && (claimedSequence(reply.log) ?? sequence) <= sequence;
  }
  return { node, verdicts, refused };
}

/**
 * Hands one account's transactions to a node, in order, and gives each node's verdict. The same bytes may be offered
 * any number of times: a chain carries them out at most once. Nodes in `avoid` are used only if no other answers.
 */
export async function offer(
  pool: Pool,
  pendingTxs: readonly PendingTx[],
  { mode = 'sync', avoid = [] }: { mode?: BroadcastMode; avoid?: string[] } = {},
): Promise<Map<PendingTx, Progress>> {
  const inOrder = pendingTxs.toSorted((a, b) => Number((a.sequence ?? 0n) - (b.sequence ?? 0n)));
  const ask = (skipped: RpcNode[]): Promise<Offered> =>
    pool.run((node) => offerTo(node, inOrder, mode), { key: pendingTxs[0]?.address, hedge: false, avoid: skipped });

  const tired = pool.nodes().filter(({ url }) => avoid.includes(url));
  let last = await (tired.length ? ask(tired).catch(() => ask([])) : ask([]));
  const verdicts = last.verdicts;
  for (const asked = [last.node]; last.refused && asked.length < NODES_TO_REFUSE; asked.push(last.node)) {
    const other = await ask(asked).catch(ignore);
    if (!other) break;
    last = other;
    for (const [pendingTx, verdict] of other.verdicts) {
      if (verdict.stage === 'sent' || !verdicts.has(pendingTx)) verdicts.set(pendingTx, verdict);
    }
  }
  return verdicts;
}
