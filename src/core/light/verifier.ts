import { equalBytes } from '../bytes.ts';
import { type FailureCode, Fault, hasCode, Lie, Unavailable } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { Audit } from './audit.ts';
import { PAGE_SIZE, walkBack } from './backwards.ts';
import { BisectionLimit, bisect, type Trace } from './bisection.ts';
import type { Candidate } from './commit.ts';
import { Dissent } from './dissent.ts';
import { type Branch, haltChain, headOf, type Surroundings } from './forks.ts';
import { nodeBehind, outdates } from './freshness.ts';
import { contradict, type HashedHeader } from './header.ts';
import { chainHalted, type Ledger, rootDisputed } from './ledger.ts';
import { MAX_BACKWARD_HEADERS, WITNESS_WAIT } from './limits.ts';
import { agreedRoot, anchorOf, type Beginning, operatorsOf } from './roots.ts';
import type { Anchor } from './trusted-header.ts';
import type { ValidatorSet } from './validator-set.ts';
import { ignore, waitAtMost } from './waiting.ts';
import type { Hearing, Witnesses } from './witnesses.ts';

/** The checks that an honest node fails too, if the header that we trust is the forged one. */
const DISCONTINUITIES: FailureCode[] = ['block-order', 'next-validators', 'broken-link'];
const isDiscontinuity = (error: unknown): boolean => error instanceof Lie && hasCode(error, ...DISCONTINUITIES);

const isPruned = (error: unknown): boolean => error instanceof Unavailable && error.code === 'pruned';

export const rootMismatch = (): Unavailable =>
  new Unavailable('root-mismatch', 'The node has another history of this chain than the one Sextant has followed.');

/** Extends one ledger: verifies a node's header, has witnesses confirm it, and only then keeps it. */
export class Verifier {
  readonly #audit: Audit;
  readonly #dissent: Dissent;

  constructor(
    readonly ledger: Ledger,
    private readonly around: Surroundings,
    private readonly witnesses: Witnesses,
    /** Three operators have confirmed a newer header than a root from few. Nothing else of this ledger moves on. */
    private readonly onBetterRoot: (beginning: Beginning) => Promise<void>,
  ) {
    const { source } = around;
    this.#dissent = new Dissent(ledger, around.pool);
    this.#audit = new Audit(ledger, around, {
      atAnchor: (node, anchor) => this.blame(node, anchor, rootMismatch()),
      belowAnchor: async (node, height) => this.trace(node, await source.candidate(node, height)),
    });
  }

  /** `askedAt` is given when the candidate is the node's newest block, which witnesses may then show to be stale. */
  async admit(node: RpcNode, candidate: Candidate, askedAt?: bigint): Promise<Anchor> {
    const { ledger } = this;
    const { header } = candidate;
    const held = ledger.at(header.height);
    if (held && equalBytes(held.hash, header.hash)) {
      this.#followUp(node, held, await this.#crossCheck(node, header, Promise.resolve(held), askedAt));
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
    if (held?.witnesses.length === 0) for (const each of this.around.pool.nodes()) this.#audit.consider(each);
    if (held) return held;
    const above = ledger.above(height);
    if (above && (above.height - height <= PAGE_SIZE || !ledger.baseFor(height)))
      return this.#back(node, above, height);
    try {
      return await this.admit(node, await this.around.source.candidate(node, height));
    } catch (error) {
      // The node may still have this height, though not the validators of the anchor below it.
      const isNear = above && above.height - height <= MAX_BACKWARD_HEADERS;
      if (isNear && isPruned(error)) return this.#back(node, above, height);
      throw error;
    }
  }

  /** Verifies a block from the anchor below it, and halts the chain if it contradicts `other` or any anchor. */
  async trace(node: RpcNode, candidate: Candidate, other?: Branch): Promise<Trace> {
    const base = this.ledger.baseFor(candidate.header.height);
    if (!base) return this.#otherHistory(node);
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

  /** A check that rests on `anchor` has failed. That is a lie only if the node has that header too. */
  async blame(node: RpcNode, anchor: Anchor, lie: unknown): Promise<never> {
    const theirs = await this.around.source.candidate(node, anchor.height);
    if (equalBytes(theirs.header.hash, anchor.hash)) throw lie;
    return this.#confront(node, anchor, theirs);
  }

  async #assignBlame(node: RpcNode, anchor: Anchor, error: unknown): Promise<never> {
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
    return haltChain(this.around, this.ledger, [anchor, trace]);
  }

  /**
   * The highest anchor below `height` that the node has too. Who else confirmed one says little, as they may be the
   * forger's nodes. If it has pruned all that it shares, those that it does not contradict are the best guess.
   */
  async #commonBase(node: RpcNode, height: bigint): Promise<Anchor | undefined> {
    const compared = await Promise.all(
      this.ledger.basesFor(height).map(async (base) => {
        const theirs = await this.around.source.header(node, base.height).catch(ignore);
        return { base, same: theirs && equalBytes(theirs.hash, base.hash) };
      }),
    );
    const unknown = compared.filter(({ same }) => same === undefined).map(({ base }) => base);
    const shared = compared.findLast(({ same }) => same)?.base;
    return shared ?? unknown.findLast(({ witnesses }) => witnesses.length > 0) ?? unknown[0];
  }

  /** A root that nodes gave can be disputed by nodes that were not heard at the time. */
  async #otherHistory(node: RpcNode): Promise<never> {
    const { root } = this.ledger.record;
    if (root.kind === 'pinned') throw rootMismatch();
    const theirs = await this.around.source.header(node, root.height).catch(ignore);
    if (theirs && equalBytes(theirs.hash, root.hash)) throw rootMismatch();
    await this.#dissent.hear(node);
    throw this.ledger.state() === 'disputed' ? rootDisputed() : rootMismatch();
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
          if (askedAt !== undefined) await this.#disputeIfUnrelated(witness, header, error);
          const state = this.ledger.state();
          if (state === 'halted') return chainHalted();
          if (state === 'disputed') return rootDisputed();
          throw error;
        }
      },
    });
    if (hearing.objection) throw hearing.objection;
    return hearing;
  }

  /**
   * A chain that was invented far below the real tip lies in blocks that honest nodes have pruned. It shows in a
   * witness whose validators are strangers, and which no longer has what is said to be the newest block.
   */
  async #disputeIfUnrelated(witness: RpcNode, newest: HashedHeader, error: unknown): Promise<void> {
    if (this.ledger.record.root.kind === 'pinned' || !isPruned(error)) return;
    if ((await witness.status()).earliestHeight > newest.height) await this.#dissent.hear(witness);
  }

  async #keep(trace: Trace, hearing: Hearing, successors?: ValidatorSet, isNewest = false): Promise<Anchor> {
    const { ledger } = this;
    const anchor = anchorOf(trace.end, trace.node, hearing.confirmedBy);
    const root = agreedRoot(anchor, operatorsOf([trace.node, ...hearing.confirmedBy]), this.around.clock.now());
    const isBetterRoot = ledger.record.root.kind === 'few' && root.kind === 'agreed' && !hearing.contested && isNewest;
    const vouching = [trace.node, ...hearing.confirmedBy];
    if (isBetterRoot) {
      const asked = vouching.map((node) => this.#audit.askAbout(node, ledger.unconfirmedBy(node.url)));
      await waitAtMost(this.around.clock, WITNESS_WAIT, Promise.all(asked));
    }
    const halting = this.#haltIfRivalled(trace);
    if (halting) return halting;
    if (isBetterRoot && anchor.height > ledger.tip.height) {
      // An invented chain can end by appointing the real validators. Nobody will be asked about its headers again.
      if (vouching.some(({ url }) => ledger.unconfirmedBy(url).length > 0)) ledger.doubt();
      await this.onBetterRoot({ root, anchors: [anchor], successors });
      return anchor;
    }
    await ledger.add(anchor, trace.base, successors);
    this.#followUp(trace.node, anchor, hearing);
    return anchor;
  }

  /** Sees to it that every node is asked about `anchor`, and about those that it missed before. */
  #followUp(primary: RpcNode, anchor: Anchor, { verdicts }: Hearing): void {
    this.ledger.confirm(anchor, primary.url);
    this.#audit.catchUp(primary);
    for (const node of this.around.pool.others(primary)) {
      const asked = verdicts.get(node)?.then((verdict) => {
        if (verdict !== 'match') return this.#audit.followUp(node, { answered: verdict !== 'silent' });
        this.ledger.confirm(anchor, node.url);
        this.#audit.catchUp(node);
      });
      if (!asked) this.#audit.consider(node);
    }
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
        { values: { height, limit: MAX_BACKWARD_HEADERS } },
      );
    }
    const header = await walkBack(node, from, height).catch((error) => this.#assignBlame(node, from, error));
    const anchor = { ...from, ...header, node: node.url };
    await (this.#haltIfRivalled(anchor) ?? this.ledger.add(anchor));
    return anchor;
  }
}
