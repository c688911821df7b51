import { equalBytes } from '../bytes.ts';
import { Fault } from '../fault.ts';
import type { Clock } from '../time.ts';
import { contradict, type HashedHeader } from './header.ts';
import {
  MAX_ANCHORS,
  MAX_CLOCK_DRIFT,
  MAX_TRUSTING_PERIOD,
  MAX_UNJUDGED_STEP,
  MIN_DEPENDABLE_PERIOD,
} from './limits.ts';
import { trustingPeriodOf } from './period.ts';
import type { TrustRecord } from './record.ts';
import { hasExpired, type Timing, trustLapsed } from './step.ts';
import type { Anchor } from './trusted-header.ts';
import type { ForkSide, TrustStatus } from './types.ts';
import type { ValidatorSet } from './validator-set.ts';

/** The newest anchors are those that receipts and fresh proofs ask for again. */
const RECENT_ANCHORS = 8;

export const chainHalted = (): Fault =>
  new Fault('chain-halted', 'This chain’s validators signed two conflicting blocks, so Sextant has stopped using it.');

/** It names no node, since either side may be the honest one. */
export const rootDisputed = (): Fault =>
  new Fault(
    'nodes-disagree',
    'The nodes give different histories of this chain, and Sextant cannot tell which is real.',
  );

/** Drops the anchor that leaves the smallest gap, so that those kept stay spread over the chain's history. */
function thinned(anchors: Anchor[], keep: Anchor): Anchor[] {
  if (anchors.length <= MAX_ANCHORS) return anchors;
  const gaps = anchors.slice(0, -RECENT_ANCHORS).flatMap((anchor, index) => {
    const [lower, higher] = [anchors[index - 1], anchors[index + 1]];
    return lower && higher && anchor !== keep ? [{ anchor, gap: higher.height - lower.height }] : [];
  });
  const dropped = gaps.reduce((least, each) => (each.gap < least.gap ? each : least)).anchor;
  return anchors.filter((anchor) => anchor !== dropped);
}

export interface TrustStoreHost {
  clock: Clock;
  drift?(): bigint;
  save(store: TrustStore): Promise<void>;
  onHalt?(): void;
}

/**
 * What has been verified from one root: the specification's light store [LCV-DATA-LIGHTSTORE.2]. A new root gets a new
 * one, so no work from the old root can reach it.
 */
export class TrustStore {
  #doubted = false;

  constructor(
    public record: TrustRecord,
    private readonly host: TrustStoreHost,
  ) {}

  get tip(): Anchor {
    return this.record.anchors.reduce((_, later) => later);
  }

  timing(): Timing {
    const trustingPeriod = trustingPeriodOf(this.record.chainId, this.record.unbondingTime);
    return { now: this.host.clock.now(), trustingPeriod, drift: this.host.drift?.() ?? MAX_CLOCK_DRIFT };
  }

  state(): 'active' | 'lapsed' | 'halted' | 'disputed' {
    if (this.record.halt) return 'halted';
    if (this.record.dispute) return 'disputed';
    return this.#overreached() || hasExpired(this.tip.time, this.timing()) ? 'lapsed' : 'active';
  }

  assertUsable(): void {
    const state = this.state();
    if (state === 'halted') throw chainHalted();
    if (state === 'disputed') throw rootDisputed();
    if (state !== 'lapsed') return;
    // A forged root can state a period of minutes, and so lapse before any honest node is asked about it.
    if (!this.#doubted && this.timing().trustingPeriod < MIN_DEPENDABLE_PERIOD) this.doubt();
    throw trustLapsed();
  }

  status(): TrustStatus {
    const { root, halt, dispute, unbondingTime, periodProven, longestStep } = this.record;
    const { trustingPeriod } = this.timing();
    const { height, hash, time, witnesses } = this.tip;
    const tip = { height, hash, time, witnesses, expiresAt: time + trustingPeriod };
    const period = { trustingPeriod, unbondingTime, periodProven, periodNeeded: longestStep > MAX_UNJUDGED_STEP };
    return { state: this.state(), root, tip, halt, dispute, ...period };
  }

  at(height: bigint): Anchor | undefined {
    return this.record.anchors.find((anchor) => anchor.height === height);
  }

  above(height: bigint): Anchor | undefined {
    return this.record.anchors.find((anchor) => anchor.height > height);
  }

  /** The anchors that a step up to `height` may start from, in ascending order. */
  basesFor(height: bigint): Anchor[] {
    const timing = this.timing();
    const { anchors, root, periodProven } = this.record;
    // Only a proven period can tell that the validators of a header below the root still have something to lose.
    const lowest = periodProven ? 1n : root.height;
    return anchors.filter(
      (anchor) => anchor.height >= lowest && anchor.height < height && !hasExpired(anchor.time, timing),
    );
  }

  /** The nearest anchor that a step up to `height` may start from. */
  baseFor(height: bigint): Anchor | undefined {
    return this.basesFor(height).at(-1);
  }

  /** The same for when recent anchors are in doubt: the nearest that a witness confirmed, or else the oldest. */
  confirmedBaseFor(height: bigint): Anchor | undefined {
    const bases = this.basesFor(height);
    return bases.findLast(({ witnesses }) => witnesses.length > 0) ?? bases[0];
  }

  rivalOf(header: HashedHeader): Anchor | undefined {
    return this.record.anchors.find((anchor) => contradict(anchor, header));
  }

  /**
   * Whether a block has reached an anchor's date at a lower height. A forger can date each new header just ahead of
   * the real chain, so that honest nodes seem merely behind, but the real chain soon passes those that were kept.
   */
  isOvertakenBy({ height, time }: Pick<HashedHeader, 'height' | 'time'>): boolean {
    return this.record.anchors.some((anchor) => height < anchor.height && time >= anchor.time);
  }

  /** The anchors that a node could still show to be forged. A strong root, and what hangs below it, is past that. */
  unconfirmedBy(url: string): Anchor[] {
    const { root, anchors } = this.record;
    if (this.state() !== 'active') return [];
    const lowest = root.kind === 'few' ? root.height : root.height + 1n;
    return anchors.filter(
      ({ height, node, witnesses }) => height >= lowest && node !== url && !witnesses.includes(url),
    );
  }

  /** Written with the next change. If that never comes, the node is only asked once more. */
  confirm({ hash }: HashedHeader, url: string): void {
    const anchors = this.record.anchors.map((anchor) =>
      equalBytes(anchor.hash, hash) && anchor.node !== url && !anchor.witnesses.includes(url)
        ? { ...anchor, witnesses: [...anchor.witnesses, url] }
        : anchor,
    );
    this.record = { ...this.record, anchors };
  }

  /** `base` is the header that signatures led from. A header that was reached by the hash chain has none. */
  async add(anchor: Anchor, base?: HashedHeader, successors?: ValidatorSet): Promise<void> {
    if (this.at(anchor.height)) return;
    const anchors = [...this.record.anchors, anchor].sort((a, b) => (a.height < b.height ? -1 : 1));
    const step = base ? this.host.clock.now() - base.time : 0n;
    await this.#update({
      anchors: thinned(anchors, anchor),
      ...(anchors.at(-1) === anchor && { successors }),
      ...(step > this.record.longestStep && { longestStep: step }),
    });
  }

  async setUnbondingTime(unbondingTime: bigint | undefined, provenAt: 'root' | 'tip'): Promise<void> {
    const period = trustingPeriodOf(this.record.chainId, unbondingTime);
    // A fork could state minutes, so that the headers from which honest nodes would prove it have all expired.
    if (this.record.periodProven && period < MIN_DEPENDABLE_PERIOD && period < this.timing().trustingPeriod) {
      const saved = this.#update({ longestStep: MAX_TRUSTING_PERIOD, unbondingTime: undefined, periodProven: false });
      this.doubt();
      return saved;
    }
    const isNews = unbondingTime !== this.record.unbondingTime || !this.record.periodProven;
    this.record = { ...this.record, unbondingTime, periodProven: true };
    if (this.#overreached()) this.doubt();
    // The steps so far have passed. A value from the root must leave them to be judged by the tip's as well.
    else if (provenAt === 'tip') this.record = { ...this.record, longestStep: 0n };
    if (isNews) await this.host.save(this);
  }

  /** Has the owner drop what rests on this trust store's headers. */
  doubt(): void {
    this.#doubted = true;
    this.host.onHalt?.();
  }

  /** Holds at once, whether or not it can be written. */
  async dispute(url: string): Promise<void> {
    const { at = this.host.clock.now(), nodes = [] } = this.record.dispute ?? {};
    if (nodes.includes(url)) return;
    const saved = this.#update({ dispute: { at, nodes: [...nodes, url] } });
    this.doubt();
    await saved;
  }

  /** Holds at once, whether or not it can be written. */
  async halt(sides: [ForkSide, ForkSide]): Promise<void> {
    const saved = this.#update({ halt: { at: this.host.clock.now(), sides } });
    this.doubt();
    await saved;
  }

  async noteEvidence(side: 0 | 1, evidence: ForkSide['evidence']): Promise<void> {
    const { halt } = this.record;
    if (!halt) return;
    const sides: [ForkSide, ForkSide] = [...halt.sides];
    sides[side] = { ...sides[side], evidence };
    await this.#update({ halt: { ...halt, sides } });
  }

  /** A root is taken, and steps are made, before the unbonding time is proven, which may show that they were too old. */
  #overreached(): boolean {
    const { root, longestStep } = this.record;
    const { trustingPeriod } = this.timing();
    return longestStep >= trustingPeriod || hasExpired(root.time, { trustingPeriod, now: root.adoptedAt });
  }

  #update(change: Partial<TrustRecord>): Promise<void> {
    this.record = { ...this.record, ...change };
    return this.host.save(this);
  }
}
