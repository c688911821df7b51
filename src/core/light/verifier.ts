import { max } from '../bigint.ts';
import { equalBytes } from '../bytes.ts';
import { Fault } from '../fault.ts';
import type { Header, RpcNode } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import { Audit } from './audit.ts';
import { PAGE_SIZE, Walker } from './backwards.ts';
import { BisectionLimit, type Trace } from './bisection.ts';
import type { Candidate } from './commit.ts';
import { Detector, isPruned, rootMismatch } from './detector.ts';
import { blockTimeOf } from './forecast.ts';
import type { Branch, Context } from './forks.ts';
import { MAX_BACKWARD_HEADERS, MAX_BLOCKS_BEHIND, WITNESS_WAIT } from './limits.ts';
import { agreedRoot, anchorOf, operatorsOf, type RootOfTrust } from './roots.ts';
import type { TrustStore } from './trust-store.ts';
import type { Anchor, Root } from './trusted-header.ts';
import type { ValidatorSet } from './validator-set.ts';
import { waitAtMost } from './waiting.ts';
import type { CrossCheck, EarlyReplies, Rota, Witnesses } from './witnesses.ts';

/** How a node was asked for its newest block, which witnesses may then show to be stale. */
export interface Asking {
  askedAt: bigint;
  early?: EarlyReplies;
  /** Told the highest block that a witness claimed to have. */
  onClaim?(height: bigint): void;
}

/**
 * Extends one trust store: verifies a node's header, has witnesses confirm it, and only then keeps it.
 * [LC-FUNC-MAIN-VERIF-DETECT.1]
 */
export class Verifier {
  readonly #audit: Audit;
  readonly #walker = new Walker();
  /** The past headers that are being verified by their signatures. Those just below one can hang from it. */
  readonly #admitting = new Set<{ url: string; height: bigint; done: Promise<unknown> }>();
  /** The newest header that a witness confirmed, and when. */
  #witnessed: { hash: Uint8Array; at: bigint } | undefined;
  readonly detector: Detector;

  constructor(
    readonly store: TrustStore,
    private readonly context: Context,
    private readonly witnesses: Witnesses,
    /** Three operators have confirmed a newer header than a root from few. Nothing else of this trust store moves on. */
    private readonly onBetterRoot: (found: RootOfTrust) => Promise<void>,
  ) {
    const { source } = context;
    this.detector = new Detector(store, context, witnesses);
    this.#audit = new Audit(store, context, {
      atAnchor: (node, anchor) => this.detector.blame(node, anchor, rootMismatch()),
      belowAnchor: async (node, height) => this.detector.trace(node, await source.candidate(node, height)),
    });
  }

  /** For a node that is being asked for its newest block. The headers that it has yet to confirm share that request. */
  catchUp(node: RpcNode): void {
    if (this.context.sparing) this.#audit.catchUp(node);
  }

  /** Asks the witnesses about the heights around a guess, before the newest header is known. */
  askEarly(primary: RpcNode, guess: bigint): EarlyReplies {
    const lowest = max(this.store.tip.height, guess - MAX_BLOCKS_BEHIND);
    return this.witnesses.askEarly(primary, lowest, lowest + PAGE_SIZE - 1n, this.#rota());
  }

  /** Every witness is due where they may better a root or judge a step, or if `newest` looks stale. */
  #rota(newest?: Header): Rota | undefined {
    const { root, periodProven, anchors } = this.store.record;
    if (!this.context.sparing) return undefined;
    // A header is dated a block before it is made, and stays the newest for another.
    const usualAge = (MAX_BLOCKS_BEHIND + 2n) * (blockTimeOf(anchors) ?? 0n);
    const looksStale = newest && this.context.time.now() - newest.time > usualAge;
    if (root.kind !== 'few' && periodProven && !looksStale) return this.#audit;
    return { isDue: () => true, asked: (node, status) => this.#audit.asked(node, status) };
  }

  /** Whether a witness had this as good as its newest less than a block ago. */
  #isJustWitnessed({ hash }: Anchor): boolean {
    const { sparing, clock } = this.context;
    if (!sparing || !this.#witnessed || !equalBytes(this.#witnessed.hash, hash)) return false;
    const since = clock.now() - this.#witnessed.at;
    return since >= 0n && since < (blockTimeOf(this.store.record.anchors) ?? 0n);
  }

  async #crossCheck(
    node: RpcNode,
    { header }: Candidate,
    verified: Promise<Branch>,
    asking?: Asking,
  ): Promise<CrossCheck> {
    const { askedAt, early, onClaim } = asking ?? {};
    const rota = this.#rota(asking && header);
    const check = await this.detector.crossCheck(node, header, verified, { askedAt, early, rota });
    onClaim?.(check.highestClaim);
    const isNewest = check.confirmedBy.length > 0 && !check.contested && check.highestClaim <= header.height + 1n;
    if (askedAt !== undefined && isNewest) this.#witnessed = { hash: header.hash, at: askedAt };
    return check;
  }

  /** `asking` is given when the candidate is the node's newest block. */
  async admit(node: RpcNode, candidate: Candidate, asking?: Asking): Promise<Anchor> {
    const { store } = this;
    const { header } = candidate;
    const held = store.at(header.height);
    if (held && equalBytes(held.hash, header.hash)) {
      if (!asking?.early && this.#isJustWitnessed(held)) return held;
      this.#followUp(node, held, await this.#crossCheck(node, candidate, Promise.resolve(held), asking));
      return held;
    }
    const traced = this.detector.trace(node, candidate);
    const isTip = header.height > store.tip.height;
    const successors = isTip ? this.context.source.successorsIfServed(node, candidate) : undefined;
    // Its failure counts only once the header that names the set has verified.
    successors?.catch(ignore);
    try {
      const check = await this.#crossCheck(node, candidate, traced, asking);
      return await this.#keep(await traced, check, await successors, asking !== undefined);
    } catch (error) {
      if (error instanceof BisectionLimit && error.reached) await this.#keepProgress(error.reached);
      throw error;
    }
  }

  async at(node: RpcNode, height: bigint): Promise<Anchor> {
    const { store } = this;
    const held = store.at(height);
    if (held?.witnesses.length === 0) for (const each of this.context.pool.nodes()) this.#audit.consider(each);
    if (held) return held;
    const above = store.above(height);
    if (above && (above.height - height <= PAGE_SIZE || !store.baseFor(height))) return this.#back(node, above, height);
    const isNext = (other: { url: string; height: bigint }): boolean =>
      other.url === node.url && other.height > height && other.height - height <= PAGE_SIZE;
    const next = [...this.#admitting].find(isNext);
    if (next) return next.done.then(() => this.at(node, height));
    try {
      return await this.#admitAt(node, height);
    } catch (error) {
      // The node may still have this height, though not the validators of the anchor below it.
      const isNear = above && above.height - height <= MAX_BACKWARD_HEADERS;
      if (isNear && isPruned(error)) return this.#back(node, above, height);
      throw error;
    }
  }

  #admitAt(node: RpcNode, height: bigint): Promise<Anchor> {
    const admitted = this.context.source.candidate(node, height).then((candidate) => this.admit(node, candidate));
    // A block above the tip may not exist yet, and nothing must wait for it.
    if (height > this.store.tip.height) return admitted;
    const entry = {
      url: node.url,
      height,
      done: admitted.catch(ignore).then((): unknown => this.#admitting.delete(entry)),
    };
    this.#admitting.add(entry);
    return admitted;
  }

  /** The header at `height` by the hash chain, without keeping it: a fork there is a fork at `from`, which is kept. */
  async linked(node: RpcNode, from: Anchor, height: bigint, atHand?: Header[]): Promise<Anchor> {
    const header = await this.#walker
      .walkBack(node, from, height, atHand)
      .catch((error) => this.detector.blameIfDiscontinuous(node, from, error));
    const anchor = { ...from, ...header, node: node.url };
    return this.detector.haltIfRivalled(anchor) ?? anchor;
  }

  /** The one place where a header that was verified by its signatures enters the trust store. [LCV-SEQ-SAFE.1] */
  async #keep(trace: Trace, check: CrossCheck, successors?: ValidatorSet, isNewest = false): Promise<Anchor> {
    const { store } = this;
    const anchor = anchorOf(trace.end, trace.node, check.confirmedBy);
    const vouching = [trace.node, ...check.confirmedBy];
    const offered = isNewest && !check.contested ? this.#betterRoot(anchor, vouching) : undefined;
    const betterRoot = offered && (await this.#isUnopposed(check, vouching)) ? offered : undefined;

    // From here to the write nothing is awaited, so no rival can be kept in between.
    const halting = this.detector.haltIfRivalled(trace);
    if (halting) return halting;
    if (betterRoot && anchor.height > store.tip.height) {
      // An invented chain can end by appointing the real validators. Nobody will be asked about its headers again.
      if (vouching.some(({ url }) => store.unconfirmedBy(url).length > 0)) store.doubt();
      await this.onBetterRoot({ root: betterRoot, anchors: [anchor], successors });
    } else {
      await store.add(anchor, trace.base, successors);
      this.#followUp(trace.node, anchor, check);
    }
    return anchor;
  }

  /** An agreed root at `anchor`, if ours is from few and three operators have that header. */
  #betterRoot(anchor: Anchor, vouching: RpcNode[]): Root | undefined {
    const root = agreedRoot(anchor, operatorsOf(vouching), this.context.clock.now());
    return this.store.record.root.kind === 'few' && root.kind === 'agreed' ? root : undefined;
  }

  /**
   * One dissenter counts against a root from few, but not against an agreed one. So the slower witnesses are heard out
   * first, while the vouching nodes are asked about the kept headers.
   */
  async #isUnopposed({ replies }: CrossCheck, vouching: RpcNode[]): Promise<boolean> {
    let unopposed = true;
    const heard = [...replies.values()].map(async (reply) => {
      const { verdict, status } = await reply;
      if (verdict === 'conflict' || (status && this.store.isOvertakenBy(status))) unopposed = false;
    });
    const asked = vouching.map((node) => this.#audit.askAbout(node, this.store.unconfirmedBy(node.url)));
    await waitAtMost(this.context.clock, WITNESS_WAIT, Promise.all([...heard, ...asked]));
    return unopposed;
  }

  /** Sees to it that every node is asked about `anchor`, and about those that it missed before. */
  #followUp(primary: RpcNode, anchor: Anchor, { replies }: CrossCheck): void {
    this.store.confirm(anchor, primary.url);
    this.#audit.catchUp(primary);
    for (const node of this.context.pool.others(primary)) {
      const asked = replies.get(node)?.then(({ verdict, status }) => {
        if (status) this.#audit.noteStatus(node, status);
        if (verdict !== 'match') return this.#audit.followUp(node, { answered: verdict !== 'silent' });
        this.store.confirm(anchor, node.url);
        this.#audit.catchUp(node);
      });
      if (!asked) this.#audit.consider(node);
    }
  }

  /** Keeps the furthest block of a bisection that was cut short, so that the next attempt goes on from there. */
  async #keepProgress(reached: Trace): Promise<void> {
    await this.#keep(
      reached,
      await this.detector.crossCheck(reached.node, reached.end.header, Promise.resolve(reached)),
    );
  }

  /** [LCV-FUNC-BACKWARDS.2] */
  async #back(node: RpcNode, from: Anchor, height: bigint): Promise<Anchor> {
    if (from.height - height > MAX_BACKWARD_HEADERS) {
      throw new Fault(
        'height-too-old',
        `Block ${height} is too old to check: it is more than ${MAX_BACKWARD_HEADERS} blocks before any that Sextant has verified.`,
        { values: { height, limit: MAX_BACKWARD_HEADERS } },
      );
    }
    const anchor = await this.linked(node, from, height);
    await (this.detector.haltIfRivalled(anchor) ?? this.store.add(anchor));
    return anchor;
  }
}
