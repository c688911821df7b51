import type { RpcNode } from '../nodes/index.ts';
import { bisect, type Trace } from './bisection.ts';
import { type Courier, sendEvidence } from './evidence.ts';
import type { HashedHeader } from './header.ts';
import { chainHalted, type Ledger } from './ledger.ts';
import type { Anchor } from './trusted-header.ts';
import type { ForkSide, LightOptions } from './types.ts';
import { ignore } from './waiting.ts';

/** A verified header: with the signed blocks that led to it, or only as it was stored. */
export type Branch = Trace | Anchor;

export interface Surroundings extends Courier {
  pool: LightOptions['pool'];
}

export const headOf = (branch: Branch): HashedHeader => ('steps' in branch ? branch.end.header : branch);

function sideOf(branch: Branch): ForkSide {
  if ('steps' in branch) return { node: branch.node.url, header: branch.end.header, evidence: 'unsent' };
  const { node, signedPower: _signed, totalPower: _total, witnesses: _witnesses, ...header } = branch;
  return { node, header, evidence: 'unsent' };
}

async function report(around: Surroundings, ledger: Ledger, branches: [Branch, Branch]): Promise<void> {
  const nodeOf = (branch: Branch): RpcNode | undefined =>
    'steps' in branch ? branch.node : around.pool.nodes().find(({ url }) => url === branch.node);

  /** Commits are not stored, so those behind a stored header are fetched again from its node. */
  async function traceOf(branch: Branch): Promise<Trace | undefined> {
    if ('steps' in branch) return branch;
    const [node, base] = [nodeOf(branch), ledger.confirmedBaseFor(branch.height)];
    if (!node || !base) return undefined;
    const candidate = await around.source.candidate(node, branch.height);
    return bisect(around.source, node, base, candidate, () => ledger.timing());
  }

  async function inform(side: 0 | 1, other: Branch): Promise<void> {
    const [judge, against] = [nodeOf(branches[side]), await traceOf(other)];
    if (judge && against) await ledger.noteEvidence(side, await sendEvidence(around, against, judge));
  }
  await Promise.allSettled([inform(0, branches[1]), inform(1, branches[0])]);
}

/** Stops the chain's use for good, and then sends each side the evidence against the other. */
export async function haltChain(around: Surroundings, ledger: Ledger, branches: [Branch, Branch]): Promise<never> {
  if (ledger.state() !== 'halted') {
    const saved = ledger.halt([sideOf(branches[0]), sideOf(branches[1])]);
    report(around, ledger, branches).catch(ignore);
    await saved;
  }
  throw chainHalted();
}
