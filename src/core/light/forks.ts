import type { RpcNode } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import { bisect, type Trace } from './bisection.ts';
import type { ChainTime } from './chain-time.ts';
import { type EvidenceContext, sendEvidence } from './evidence.ts';
import type { HashedHeader } from './header.ts';
import { chainHalted, type TrustStore } from './trust-store.ts';
import type { Anchor } from './trusted-header.ts';
import type { ForkSide, LightOptions } from './types.ts';

/** A verified header: with the signed blocks that led to it, or only as it was stored. */
export type Branch = Trace | Anchor;

/** What the parts of one chain's light client share. */
export interface Context extends EvidenceContext {
  pool: LightOptions['pool'];
  time: Pick<ChainTime, 'now' | 'drift'>;
  sparing?: boolean;
}

export const headOf = (branch: Branch): HashedHeader => ('steps' in branch ? branch.end.header : branch);

function sideOf(branch: Branch): ForkSide {
  if ('steps' in branch) return { node: branch.node.url, header: branch.end.header, evidence: 'unsent' };
  const { node, signedPower: _signed, totalPower: _total, witnesses: _witnesses, ...header } = branch;
  return { node, header, evidence: 'unsent' };
}

async function report(context: Context, store: TrustStore, branches: [Branch, Branch]): Promise<void> {
  const nodeOf = (branch: Branch): RpcNode | undefined =>
    'steps' in branch ? branch.node : context.pool.nodes().find(({ url }) => url === branch.node);

  /** Commits are not stored, so those behind a stored header are fetched again from its node. */
  async function traceOf(branch: Branch): Promise<Trace | undefined> {
    if ('steps' in branch) return branch;
    const [node, base] = [nodeOf(branch), store.confirmedBaseFor(branch.height)];
    if (!node || !base) return undefined;
    const candidate = await context.source.candidate(node, branch.height);
    return bisect(context.source, node, base, candidate, () => store.timing());
  }

  async function inform(side: 0 | 1, other: Branch): Promise<void> {
    const [peer, against] = [nodeOf(branches[side]), await traceOf(other)];
    if (peer && against) await store.noteEvidence(side, await sendEvidence(context, against, peer));
  }
  await Promise.allSettled([inform(0, branches[1]), inform(1, branches[0])]);
}

/** Stops the chain's use for good, and then sends each side the evidence against the other. [LC-DIST-TERM.1] */
export async function haltChain(context: Context, store: TrustStore, branches: [Branch, Branch]): Promise<never> {
  if (store.state() !== 'halted') {
    const saved = store.halt([sideOf(branches[0]), sideOf(branches[1])]);
    report(context, store, branches).catch(ignore);
    await saved;
  }
  throw chainHalted();
}
