import { equalBytes } from '../bytes.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { PAGE_SIZE, walkBack } from './backwards.ts';
import { BisectionLimit, bisect, type Trace } from './bisection.ts';
import type { Candidate } from './commit.ts';
import { type Branch, haltChain, headOf, type Surroundings } from './forks.ts';
import { nodeBehind, outdates } from './freshness.ts';
import { contradict, type HashedHeader } from './header.ts';
import { chainHalted, type Ledger } from './ledger.ts';
import { MAX_BACKWARD_HEADERS } from './limits.ts';
import { agreedRoot, anchorOf, nodesDisagree, operatorsOf } from './roots.ts';
import type { Anchor } from './trusted-header.ts';
import type { ValidatorSet } from './validator-set.ts';
import { ignore } from './waiting.ts';
import type { Hearing, Witnesses } from './witnesses.ts';

/** The checks that an honest node fails too, if the header that we trust is the forged one. */
const DISCONTINUITIES = ['block-order', 'next-validators', 'broken-link'];
const isDiscontinuity = (error: unknown): boolean => error instanceof Lie && DISCONTINUITIES.includes(error.code);

const rootMismatch = (): Unavailable =>
  new Unavailable('root-mismatch', 'The node has another history of this chain than the one Sextant has followed.');

/** Extends one ledger: verifies a node's header, has witnesses confirm it, and only then keeps it. */
export class Verifier {
  constructor(
    readonly ledger: Ledger,
    private readonly around: Surroundings,
    private readonly witnesses: Witnesses,
  ) {}

  /** `askedAt` is given when the candidate is the node's newest block, which witnesses may then show to be stale. */
  async admit(node: RpcNode, candidate: Candidate, askedAt?: bigint): Promise<Anchor> {
    const { ledger } = this;
    const { header } = candidate;
    const held = ledger.at(header.height);
    if (held && equalBytes(held.hash, header.hash)) {
      await this.#crossCheck(node, header, Promise.resolve(held), askedAt);
      return held;
    }
    const traced = this.trace(node, candidate);
    const isTip = header.height > ledger.tip.height;
    const successors = isTip ? this.around.source.successorsIfServed(node, candidate) : undefined;
    // Its failure counts only once the header that names the set has verified.
    successors?.catch(ignore);
    try {
      const hearing = await this.#crossCheck(node, header, traced, askedAt);
      return await this.#keep(await traced, hearing, await successors, askedAt !== undefined);
    } catch (error) {
      if (error instanceof BisectionLimit && error.reached) await this.#keepProgress(error.reached);
      throw error;
    }
  }

  async at(node: RpcNode, height: bigint): Promise<Anchor> {
    const { ledger } = this;
    const held = ledger.at(height);
    if (held) return held;
    const above = ledger.above(height);
    if (above && (above.height - height <= PAGE_SIZE || !ledger.baseFor(height)))
      return this.#back(node, above, height);
    try {
      return await this.admit(node, await this.around.source.candidate(node, height));
    } catch (error) {
      // The node may still have this height, though not the validators of the anchor below it.
      const pruned = error instanceof Unavailable && error.code === 'pruned';
      if (pruned && above && above.height - height <= MAX_BACKWARD_HEADERS) return this.#back(node, above, height);
      throw error;
    }
  }

  /** Verifies a block from the anchor below it, and halts the chain if it contradicts `other` or any anchor. */
  async trace(node: RpcNode, candidate: Candidate, other?: Branch): Promise<Trace> {
    const base = this.ledger.baseFor(candidate.header.height);
    if (!base) throw rootMismatch();
    const trace = await this.#bisect(node, base, candidate).catch((error) => this.#assignBlame(node, base, error));
    await this.#haltIfRivalled(trace, other);
    return trace;
  }

  #bisect(node: RpcNode, base: Anchor, candidate: Candidate): Promise<Trace> {
    return bisect(this.around.source, node, base, candidate, () => this.ledger.timing());
  }

  /** Undefined, at once, when there is no rival: nothing may come between this check and keeping the header. */
  #haltIfRivalled(branch: Branch, other?: Branch): Promise<never> | undefined {
    const header = headOf(branch);
    const rival = other && contradict(headOf(other), header) ? other : this.ledger.rivalOf(header);
    return rival && haltChain(this.around, this.ledger, [rival, branch]);
  }

  /** A node that does not continue from our anchor is a liar only if it has that anchor too. */
  async #assignBlame(node: RpcNode, anchor: Anchor, error: unknown): Promise<never> {
    if (!isDiscontinuity(error)) throw error;
    const theirs = await this.around.source.candidate(node, anchor.height);
    if (equalBytes(theirs.header.hash, anchor.hash)) throw error;
    const base = this.ledger.confirmedBaseFor(anchor.height);
    if (!base) throw rootMismatch();
    const trace = await this.#bisect(node, base, theirs).catch((again) => {
      throw isDiscontinuity(again) ? rootMismatch() : again;
    });
    return haltChain(this.around, this.ledger, [anchor, trace]);
  }

  async #crossCheck(
    node: RpcNode,
    header: HashedHeader,
    verified: Promise<Branch>,
    askedAt?: bigint,
  ): Promise<Hearing> {
    const { source, clock } = this.around;
    const hearing = await this.witnesses.consult({
      primary: node,
      header,
      verified,
      isChallengedBy: (claim) =>
        this.ledger.isOvertakenBy(claim) || (askedAt !== undefined && outdates(claim, header, clock.now() - askedAt)),
      examine: async (witness, height) => {
        const elapsed = clock.now() - (askedAt ?? 0n);
        try {
          const { end } = await this.trace(witness, await source.candidate(witness, height), await verified);
          return outdates(end.header, header, elapsed) ? nodeBehind(header.height) : undefined;
        } catch (error) {
          if (this.ledger.state() === 'halted') return chainHalted();
          if (await this.#disownsWeakRoot(witness, error)) return nodesDisagree(this.ledger.record.root.height);
          throw error;
        }
      },
    });
    if (hearing.objection) throw hearing.objection;
    return hearing;
  }

  /** A root that few nodes gave is worth no more than the word of a node that was not heard at the time. */
  async #disownsWeakRoot(witness: RpcNode, error: unknown): Promise<boolean> {
    const { root } = this.ledger.record;
    if (root.kind !== 'few' || !(error instanceof Fault) || error.code !== 'root-mismatch') return false;
    const theirs = await this.around.source.header(witness, root.height).catch(ignore);
    return !theirs || !equalBytes(theirs.hash, root.hash);
  }

  async #keep(trace: Trace, hearing: Hearing, successors?: ValidatorSet, isNewest = false): Promise<Anchor> {
    const { ledger } = this;
    const anchor = anchorOf(trace.end, trace.node, hearing.confirmedBy);
    const root = agreedRoot(anchor, operatorsOf([trace.node, ...hearing.confirmedBy]), this.around.clock.now());
    const stronger = ledger.record.root.kind === 'few' && root.kind === 'agreed' && !hearing.contested;
    await (this.#haltIfRivalled(trace) ??
      (stronger && isNewest && anchor.height > ledger.tip.height
        ? ledger.strengthen(root, anchor, successors)
        : ledger.add(anchor, successors)));
    return anchor;
  }

  /** Keeps the furthest block of a bisection that was cut short, so that the next attempt goes on from there. */
  async #keepProgress(reached: Trace): Promise<void> {
    await this.#keep(reached, await this.#crossCheck(reached.node, reached.end.header, Promise.resolve(reached)));
  }

  async #back(node: RpcNode, from: Anchor, height: bigint): Promise<Anchor> {
    if (from.height - height > MAX_BACKWARD_HEADERS) {
      throw new Fault(
        'height-too-old',
        `Block ${height} is too old to check: it is more than ${MAX_BACKWARD_HEADERS} blocks before any that Sextant has verified.`,
      );
    }
    const header = await walkBack(node, from, height).catch((error) => this.#assignBlame(node, from, error));
    const anchor = { ...from, ...header, node: node.url };
    await (this.#haltIfRivalled(anchor) ?? this.ledger.add(anchor));
    return anchor;
  }
}
