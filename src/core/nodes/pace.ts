import { max } from '../bigint.ts';
import { type Clock, fromMillis, SECOND, toMillis } from '../time.ts';
import { PACE } from './limits.ts';

export interface Departure {
  readonly at: bigint;
  /** The limit under which it left. Requests that are refused together lower it once. */
  readonly limit: Limit | undefined;
  refused: boolean;
}

interface Limit {
  learntAt: bigint;
  ceiling: number;
  /** The last second's requests. Which of them passed is known only as their replies come in. */
  sample: Departure[];
}

/** When the next request may leave for one node. There is no limit until the node refuses one for its rate. */
export class Pace {
  /** The calls that have yet to leave. */
  waiting = 0;
  #limit: Limit | undefined;
  #recent: Departure[] = [];
  #pause = { since: 0n, until: 0n };

  constructor(private readonly clock: Clock) {}

  /** Requests a second. It grows back, since a limit may have been shared with others or have passed. */
  get rate(): number {
    if (!this.#limit) return Infinity;
    const { learntAt, ceiling, sample } = this.#limit;
    const passed = sample.filter(({ refused }) => !refused).length;
    const learnt = Math.min(ceiling, Math.max(passed * PACE.margin, PACE.leastGuess));
    const rate = learnt * 2 ** (toMillis(max(this.clock.now() - learntAt, 0n)) / toMillis(PACE.doublesIn));
    return rate > PACE.most ? Infinity : rate;
  }

  get isLimited(): boolean {
    return this.rate < Infinity;
  }

  /** How long until the next request may leave. A clock that was set back ends the wait. */
  get delay(): bigint {
    const now = this.clock.now();
    const last = this.#recent.at(-1);
    const spacing = last && now >= last.at ? last.at + this.#interval - now : 0n;
    return max(now >= this.#pause.since ? this.#pause.until - now : 0n, max(spacing, 0n));
  }

  /** How long the calls that wait will take to leave, if each goes alone. */
  get backlog(): bigint {
    return this.delay + BigInt(this.waiting) * this.#interval;
  }

  get #interval(): bigint {
    return fromMillis(1000 / this.rate);
  }

  depart(): Departure {
    const departure = { at: this.clock.now(), limit: this.#limit, refused: false };
    this.#recent = [...this.#recent.filter(({ at }) => departure.at - at < PACE.memory), departure];
    return departure;
  }

  pause(duration: bigint): void {
    const since = this.clock.now();
    this.#pause = { since, until: since + max(duration, this.delay) };
  }

  slowDown(departure: Departure): void {
    departure.refused = true;
    if (departure.limit !== this.#limit) return;
    this.#limit = {
      learntAt: this.clock.now(),
      ceiling: Math.max(this.rate * PACE.backOff, PACE.least),
      sample: this.#recent.filter(({ at }) => at > departure.at - SECOND),
    };
  }
}
