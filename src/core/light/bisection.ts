import { Unavailable } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import type { Candidate } from './commit.ts';
import type { HashedHeader } from './header.ts';
import { MAX_BISECTION_TIME, MAX_PIVOT_BYTES, MAX_PIVOTS } from './limits.ts';
import type { Source } from './source.ts';
import { type Timing, type VerifiedBlock, verifyStep } from './step.ts';

/** About what a vote and its validator take in memory, besides the signature. */
const VOTE_BYTES = 512;

/** How one node led from a trusted header to a later one: each step verifies from the one before. [CMBC-SKIP-TRACE.1] */
export interface Trace {
  node: RpcNode;
  base: HashedHeader;
  steps: VerifiedBlock[];
  end: VerifiedBlock;
}

/** An honest chain can change its validators this often too, so what was reached is offered for keeping. */
export class BisectionLimit extends Unavailable {
  constructor(readonly reached: Trace | undefined) {
    super(
      'bisection-limit',
      `The node did not connect its block to a trusted one within the limit of ${MAX_PIVOTS} blocks, ${MAX_PIVOT_BYTES / 2 ** 20} MiB or one minute.`,
    );
  }
}

/** Steps from `base` to `target`, halving each step that lacks trust. [LCV-FUNC-MAIN.2], [LCV-FUNC-SCHEDULE.1] */
export async function bisect(
  source: Source,
  node: RpcNode,
  base: HashedHeader,
  target: Candidate,
  timing: () => Timing,
): Promise<Trace> {
  const deadline = timing().now + MAX_BISECTION_TIME;
  const steps: VerifiedBlock[] = [];
  // The blocks that are still out of reach, the highest first.
  const waiting: Candidate[] = [];
  let candidate = target;
  let pivots = 0;
  let bytes = 0;
  for (;;) {
    const last = steps.at(-1);
    const header = last?.header ?? base;
    const skipping = candidate.header.height > header.height + 1n;
    const [block, nextValidators] = await Promise.all([
      source.complete(node, candidate),
      skipping ? source.successors(node, header, candidate.commit.signatures.length) : undefined,
    ]);
    const verified = await verifyStep({ header, nextValidators }, block, timing());
    if (verified) {
      steps.push(verified);
      const next = waiting.pop();
      if (!next) return { node, base, steps, end: verified };
      candidate = next;
    } else {
      if (++pivots > MAX_PIVOTS || bytes > MAX_PIVOT_BYTES || timing().now > deadline) {
        throw new BisectionLimit(last && { node, base, steps, end: last });
      }
      waiting.push(candidate);
      candidate = await source.candidate(node, (header.height + candidate.header.height) / 2n);
      bytes += candidate.commit.signatures.reduce((sum, { signature }) => sum + VOTE_BYTES + signature.length, 0);
    }
  }
}
