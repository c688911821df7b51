import { equalBytes } from '../bytes.ts';
import { type FailureCode, hasCode, Lie, Unavailable } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import { bisect, type Trace } from './bisection.ts';
import type { Candidate } from './commit.ts';
import { Dissent } from './dissent.ts';
import { type Branch, type Context, haltChain, headOf } from './forks.ts';
import { nodeBehind, outdates } from './freshness.ts';
import { contradict, type HashedHeader } from './header.ts';
import { chainHalted, rootDisputed, type TrustStore } from './trust-store.ts';
import type { Anchor } from './trusted-header.ts';
import type { CrossCheck, CrossCheckRequest, Witnesses } from './witnesses.ts';

/** The checks that an honest node fails too, if the header that we trust is the forged one. */
const DISCONTINUITIES: FailureCode[] = ['block-order', 'next-validators', 'broken-link'];
const isDiscontinuity = (error: unknown): boolean => error instanceof Lie && hasCode(error, ...DISCONTINUITIES);

export const isPruned = (error: unknown): boolean => error instanceof Unavailable && error.code === 'pruned';

export const rootMismatch = (): Unavailable =>
  new Unavailable('root-mismatch', 'The node has another history of this chain than the one Sextant has followed.');

/**
 * The attack detector: what it means when a node's block differs from one that has verified. If the node's verifies too,
 * the chain halts [LCD-DIST-TERM-ATTACK.1]. If the node contradicts itself, it is a liar [LCD-DIST-SAFE-BOGUS.1].
 * Otherwise it has another history, which only a root from nodes has to answer for.
 */
export class Detector {
  readonly #dissent: Dissent;

  constructor(
    private readonly store: TrustStore,
    private readonly context: Context,
    private readonly witnesses: Witnesses,
  ) {
    this.#dissent = new Dissent(store, context.pool);
  }

  /** Verifies a block from the anchor below it, and halts the chain if it contradicts `other` or any anchor. */
  async trace(node: RpcNode, candidate: Candidate, other?: Branch): Promise<Trace> {
    const base = this.store.baseFor(candidate.header.height);
    if (!base) return this.#otherHistory(node);
    const trace = await this.#bisect(node, base, candidate).catch((error) =>
      this.blameIfDiscontinuous(node, base, error),
    );
    await this.haltIfRivalled(trace, other);
    return trace;
  }

  #bisect(node: RpcNode, base: Anchor, candidate: Candidate): Promise<Trace> {
    return bisect(this.context.source, node, base, candidate, () => this.store.timing());
  }

  /** Undefined, at once, when there is no rival: nothing may come between this check and keeping the header. */
  haltIfRivalled(branch: Branch, other?: Branch): Promise<never> | undefined {
    const header = headOf(branch);
    const rival = other && contradict(headOf(other), header) ? other : this.store.rivalOf(header);
    return rival && haltChain(this.context, this.store, [rival, branch]);
  }

  /**
   * A check that rests on `anchor` has failed. That is a lie only if the node has that header too, or an honest node
   * would be banned for a fork that we kept. [LCD-DIST-SAFE-SECONDARY.1]
   */
  async blame(node: RpcNode, anchor: Anchor, lie: unknown): Promise<never> {
    const theirs = await this.context.source.candidate(node, anchor.height);
    if (equalBytes(theirs.header.hash, anchor.hash)) throw lie;
    return this.#confront(node, anchor, theirs);
  }

  /** For the failure of a step up from `anchor`, or of a walk down from it. */
  async blameIfDiscontinuous(node: RpcNode, anchor: Anchor, error: unknown): Promise<never> {
    if (!isDiscontinuity(error)) throw error;
    return this.blame(node, anchor, error);
  }

  /** Has a node prove its rival to `anchor`, from where its history and ours were last the same. */
  async #confront(node: RpcNode, anchor: Anchor, theirs: Candidate): Promise<never> {
    const base = await this.#commonBase(node, anchor.height);
    if (!base) return this.#otherHistory(node);
    const trace = await this.#bisect(node, base, theirs).catch((error) => {
      if (!isDiscontinuity(error)) throw error;
      return this.#otherHistory(node);
    });
    return haltChain(this.context, this.store, [anchor, trace]);
  }

  /**
   * The highest anchor below `height` that the node has too. Who else confirmed one says little, as they may be the
   * forger's nodes. If it has pruned all that it shares, those that it does not contradict are the best guess.
   */
  async #commonBase(node: RpcNode, height: bigint): Promise<Anchor | undefined> {
    const compared = await Promise.all(
      this.store.basesFor(height).map(async (base) => {
        const theirs = await this.context.source.header(node, base.height).catch(ignore);
        return { base, same: theirs && equalBytes(theirs.hash, base.hash) };
      }),
    );
    const unknown = compared.filter(({ same }) => same === undefined).map(({ base }) => base);
    const shared = compared.findLast(({ same }) => same)?.base;
    return shared ?? unknown.findLast(({ witnesses }) => witnesses.length > 0) ?? unknown[0];
  }

  /** A root that nodes gave can be disputed by nodes that were not heard at the time. */
  async #otherHistory(node: RpcNode): Promise<never> {
    const { root } = this.store.record;
    if (root.kind === 'pinned') throw rootMismatch();
    const theirs = await this.context.source.header(node, root.height).catch(ignore);
    if (theirs && equalBytes(theirs.hash, root.hash)) throw rootMismatch();
    await this.#dissent.hear(node);
    throw this.store.state() === 'disputed' ? rootDisputed() : rootMismatch();
  }

  /** Compares a header with the witnesses, and has each that differs prove its own. [LCD-FUNC-DETECTOR.2] */
  async crossCheck(
    node: RpcNode,
    header: HashedHeader,
    verified: Promise<Branch>,
    { askedAt, ...asking }: Pick<CrossCheckRequest, 'rota' | 'early'> & { askedAt?: bigint } = {},
  ): Promise<CrossCheck> {
    const { source, clock } = this.context;
    const check = await this.witnesses.crossCheck({
      ...asking,
      primary: node,
      header,
      verified,
      isChallengedBy: (claim) =>
        this.store.isOvertakenBy(claim) || (askedAt !== undefined && outdates(claim, header, clock.now() - askedAt)),
      examine: async (witness, height) => {
        const elapsed = clock.now() - (askedAt ?? 0n);
        try {
          const { end } = await this.trace(witness, await source.candidate(witness, height), await verified);
          return outdates(end.header, header, elapsed) ? nodeBehind(header, end.header) : undefined;
        } catch (error) {
          if (askedAt !== undefined) await this.#disputeIfUnrelated(witness, header, error);
          const state = this.store.state();
          if (state === 'halted') return chainHalted();
          if (state === 'disputed') return rootDisputed();
          throw error;
        }
      },
    });
    if (check.objection) throw check.objection;
    return check;
  }

  /**
   * A chain that was invented far below the real tip lies in blocks that honest nodes have pruned. It shows in a
   * witness whose validators are strangers, and which no longer has what is said to be the newest block.
   */
  async #disputeIfUnrelated(witness: RpcNode, newest: HashedHeader, error: unknown): Promise<void> {
    if (this.store.record.root.kind === 'pinned' || !isPruned(error)) return;
    if ((await witness.status()).earliestHeight > newest.height) await this.#dissent.hear(witness);
  }
}
