import { max } from '../bigint.ts';
import type { Header } from '../nodes/index.ts';
import { type Clock, MINUTE } from '../time.ts';
import { MAX_FORECAST } from './limits.ts';

type Dated = Pick<Header, 'height' | 'time'>;

/** Single blocks take longer or shorter, so the pace is taken over at least this many where they are known. */
const PACE_SPAN = 30n;
/** From this many blocks on, the pace's own error can put a guess above the tip. */
const FAR = 10n;
/** A wrong guess wastes its proofs, so a node on which they keep failing is given none for a while. */
const MISSES = { inARow: 3, pause: 2n * MINUTE };

/** The time that a block takes, by verified headers in ascending order. */
export function blockTimeOf(anchors: readonly Dated[]): bigint | undefined {
  const tip = anchors.at(-1);
  // A chain's first block carries the time of its genesis file, which may be long past.
  const earlier = anchors.slice(0, -1).filter(({ height }) => height > 1n);
  const base = earlier.findLast(({ height }) => tip && tip.height - height >= PACE_SPAN) ?? earlier[0];
  return tip && base && max(1n, (tip.time - base.time) / (tip.height - base.height));
}

/** Works out a height that the chain has very likely reached. It only saves time: nothing is believed for it. */
export class Forecast {
  #sighting: { height: bigint; at: bigint } | undefined;
  readonly #misses = new Map<string, { count: number; at: bigint }>();

  constructor(private readonly clock: Pick<Clock, 'now'>) {}

  /** A node's newest block, since verified, had this height at that moment of the local clock. */
  saw(height: bigint, at: bigint): void {
    if (height !== this.#sighting?.height) this.#sighting = { height, at };
  }

  scored(url: string, hit: boolean): void {
    if (hit) this.#misses.delete(url);
    else this.#misses.set(url, { count: (this.#misses.get(url)?.count ?? 0) + 1, at: this.clock.now() });
  }

  /** Never below the highest verified header, so that a reading includes every result that has been proven. */
  heightFor(url: string, anchors: readonly Dated[]): bigint | undefined {
    const [tip, blockTime, now] = [anchors.at(-1), blockTimeOf(anchors), this.clock.now()];
    const misses = this.#misses.get(url);
    if (!tip || !blockTime || (misses && misses.count >= MISSES.inARow && now - misses.at < MISSES.pause)) return;
    // After a restart there is only the tip's date, which is that of the votes for the block before it.
    const { height, at } = this.#sighting ?? { height: tip.height, at: tip.time + (3n * blockTime) / 2n };
    if (now - at > MAX_FORECAST) return;
    const blocks = (now - at) / blockTime;
    return max(tip.height, height + (blocks < FAR ? blocks : blocks - 1n));
  }
}
