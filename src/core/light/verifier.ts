import { equalBytes } from '../bytes.ts';
import { Fault } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import { Audit } from './audit.ts';
import { PAGE_SIZE, walkBack } from './backwards.ts';
import { BisectionLimit, type Trace } from './bisection.ts';
import type { Candidate } from './commit.ts';
import { Detector, isPruned, rootMismatch } from './detector.ts';
import type { Context } from './forks.ts';
import { MAX_BACKWARD_HEADERS, WITNESS_WAIT } from './limits.ts';
import { agreedRoot, anchorOf, operatorsOf, type RootOfTrust } from './roots.ts';
import type { TrustStore } from './trust-store.ts';
import type { Anchor, Root } from './trusted-header.ts';
import type { ValidatorSet } from './validator-set.ts';
import { waitAtMost } from './waiting.ts';
import type { CrossCheck, Witnesses } from './witnesses.ts';

/**
 * Extends one trust store: verifies a node's header, has witnesses confirm it, and only then keeps it.
 * [LC-FUNC-MAIN-VERIF-DETECT.1]
 */
export class Verifier {
  readonly #audit: Audit;
  readonly detector: Detector;

  constructor(
    readonly store: TrustStore,
    private readonly context: Context,
    witnesses: Witnesses,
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

  /** `askedAt` is given when the candidate is the node's newest block, which witnesses may then show to be stale. */
  async admit(node: RpcNode, candidate: Candidate, askedAt?: bigint): Promise<Anchor> {
    const { store } = this;
    const { header } = candidate;
    const held = store.at(header.height);
    if (held && equalBytes(held.hash, header.hash)) {
      this.#followUp(node, held, await this.detector.crossCheck(node, header, Promise.resolve(held), askedAt));
      return held;
    }
    const traced = this.detector.trace(node, candidate);
    const isTip = header.height > store.tip.height;
    const successors = isTip ? this.context.source.successorsIfServed(node, candidate) : undefined;
    // Its failure counts only once the header that names the set has verified.
    successors?.catch(ignore);
    try {
      const check = await this.detector.crossCheck(node, header, traced, askedAt);
      return await this.#keep(await traced, check, await successors, askedAt !== undefined);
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
    try {
      return await this.admit(node, await this.context.source.candidate(node, height));
    } catch (error) {
      // The node may still have this height, though not the validators of the anchor below it.
      const isNear = above && above.height - height <= MAX_BACKWARD_HEADERS;
      if (isNear && isPruned(error)) return this.#back(node, above, height);
      throw error;
    }
  }

  /** The one place where a header that was verified by its signatures enters the trust store. [LCV-SEQ-SAFE.1] */
  async #keep(trace: Trace, check: CrossCheck, successors?: ValidatorSet, isNewest = false): Promise<Anchor> {
    const { store } = this;
    const anchor = anchorOf(trace.end, trace.node, check.confirmedBy);
    const vouching = [trace.node, ...check.confirmedBy];
    const betterRoot = isNewest && !check.contested ? this.#betterRoot(anchor, vouching) : undefined;
    if (betterRoot) await this.#askAboutKept(vouching);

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

  #askAboutKept(nodes: RpcNode[]): Promise<void> {
    const asked = nodes.map((node) => this.#audit.askAbout(node, this.store.unconfirmedBy(node.url)));
    return waitAtMost(this.context.clock, WITNESS_WAIT, Promise.all(asked));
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
    const header = await walkBack(node, from, height).catch((error) =>
      this.detector.blameIfDiscontinuous(node, from, error),
    );
    const anchor = { ...from, ...header, node: node.url };
    await (this.detector.haltIfRivalled(anchor) ?? this.store.add(anchor));
    return anchor;
  }
}
