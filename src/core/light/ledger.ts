import { Fault } from '../fault.ts';
import type { Clock } from '../time.ts';
import { contradict, type HashedHeader } from './header.ts';
import { MAX_ANCHORS, MAX_CLOCK_DRIFT } from './limits.ts';
import { trustingPeriodOf } from './period.ts';
import type { TrustRecord } from './record.ts';
import { hasExpired, type Timing, trustLapsed } from './step.ts';
import type { Anchor, Root } from './trusted-header.ts';
import type { ForkSide, TrustStatus } from './types.ts';
import type { ValidatorSet } from './validator-set.ts';

/** The newest anchors are those that receipts and fresh proofs ask for again. */
const RECENT_ANCHORS = 8;

export const chainHalted = (): Fault =>
  new Fault('chain-halted', 'This chain’s validators signed two conflicting blocks, so Sextant has stopped using it.');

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

export interface LedgerHost {
  clock: Clock;
  save(ledger: Ledger): Promise<void>;
  onHalt?(): void;
}

/** What has been verified from one root. A new root gets a new ledger, so no work from the old one can reach it. */
export class Ledger {
  constructor(
    public record: TrustRecord,
    private readonly host: LedgerHost,
  ) {}

  get tip(): Anchor {
    return this.record.anchors.reduce((_, later) => later);
  }

  timing(): Timing {
    const trustingPeriod = trustingPeriodOf(this.record.chainId, this.record.unbondingTime);
    return { now: this.host.clock.now(), trustingPeriod, drift: MAX_CLOCK_DRIFT };
  }

  state(): 'active' | 'lapsed' | 'halted' {
    const { halt, root } = this.record;
    if (halt) return 'halted';
    const timing = this.timing();
    // A root is taken before the unbonding time is proven, which may then show that it was already too old.
    const tooOldWhenTaken = hasExpired(root.time, { ...timing, now: root.adoptedAt });
    return tooOldWhenTaken || hasExpired(this.tip.time, timing) ? 'lapsed' : 'active';
  }

  assertUsable(): void {
    const state = this.state();
    if (state === 'halted') throw chainHalted();
    if (state === 'lapsed') throw trustLapsed();
  }

  status(): TrustStatus {
    const { root, halt, unbondingTime } = this.record;
    const { trustingPeriod } = this.timing();
    const { height, hash, time, witnesses } = this.tip;
    const tip = { height, hash, time, witnesses, expiresAt: time + trustingPeriod };
    return { state: this.state(), root, tip, halt, trustingPeriod, unbondingTime };
  }

  at(height: bigint): Anchor | undefined {
    return this.record.anchors.find((anchor) => anchor.height === height);
  }

  above(height: bigint): Anchor | undefined {
    return this.record.anchors.find((anchor) => anchor.height > height);
  }

  /** The nearest anchor that a step up to `height` may start from. */
  baseFor(height: bigint): Anchor | undefined {
    return this.#basesFor(height).at(-1);
  }

  /** The same for when recent anchors are in doubt: the nearest that a witness confirmed, or else the oldest. */
  confirmedBaseFor(height: bigint): Anchor | undefined {
    const bases = this.#basesFor(height);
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

  async add(anchor: Anchor, successors?: ValidatorSet): Promise<void> {
    if (this.at(anchor.height)) return;
    const anchors = [...this.record.anchors, anchor].sort((a, b) => (a.height < b.height ? -1 : 1));
    await this.#update({ anchors: thinned(anchors, anchor), ...(anchors.at(-1) === anchor && { successors }) });
  }

  /** Moves to a better root on the same chain. What was verified only from the weaker one is forgotten. */
  async strengthen(root: Root, anchor: Anchor, successors?: ValidatorSet): Promise<void> {
    await this.#update({ root, anchors: [anchor], successors, unbondingTime: undefined });
  }

  async setUnbondingTime(unbondingTime: bigint): Promise<void> {
    if (unbondingTime !== this.record.unbondingTime) await this.#update({ unbondingTime });
  }

  /** Holds at once, whether or not it can be written. */
  async halt(sides: [ForkSide, ForkSide]): Promise<void> {
    const saved = this.#update({ halt: { at: this.host.clock.now(), sides } });
    this.host.onHalt?.();
    await saved;
  }

  async noteEvidence(side: 0 | 1, evidence: ForkSide['evidence']): Promise<void> {
    const { halt } = this.record;
    if (!halt) return;
    const sides: [ForkSide, ForkSide] = [...halt.sides];
    sides[side] = { ...sides[side], evidence };
    await this.#update({ halt: { ...halt, sides } });
  }

  #basesFor(height: bigint): Anchor[] {
    const timing = this.timing();
    return this.record.anchors.filter((anchor) => anchor.height < height && !hasExpired(anchor.time, timing));
  }

  #update(change: Partial<TrustRecord>): Promise<void> {
    this.record = { ...this.record, ...change };
    return this.host.save(this);
  }
}
