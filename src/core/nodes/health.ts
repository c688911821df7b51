import { clamp } from '../bigint.ts';
import { type Fault, type Problem, problemOf } from '../fault.ts';
import { type Clock, SECOND } from '../time.ts';
import { FIRST_REST, HEDGE_AFTER, MAX_REST } from './limits.ts';

interface Rest {
  problem: Problem;
  since: bigint;
  until: bigint;
  /** A node that was silent is well once it answers. One whose answers were of no use has to sit its rest out. */
  endsOnAnswer: boolean;
}

/** What is known of one node's speed and failures. */
export class Health {
  /** The height that the node last claimed as its latest. */
  height: bigint | undefined;
  #latency: bigint | undefined;
  #failures = 0n;
  #rest: Rest | undefined;
  #throttle = { since: 0n, until: 0n };
  readonly #waiting = new Set<{ since: bigint }>();

  constructor(private readonly clock: Clock) {}

  /** A moving average of its round trips. */
  get latency(): bigint | undefined {
    return this.#latency;
  }

  /** Its last failure, until it has done better. */
  get problem(): Problem | undefined {
    return this.#rest?.problem;
  }

  get restLeft(): bigint {
    return this.#left(this.#rest);
  }

  /** How much longer the node has asked not to be called at all. */
  get throttleLeft(): bigint {
    return this.#left(this.#throttle);
  }

  /** How long its oldest open request has waited. */
  get silence(): bigint {
    const [oldest] = this.#waiting;
    return oldest ? this.clock.now() - oldest.since : 0n;
  }

  /** The silence after which another node is worth asking. */
  get patience(): bigint {
    if (this.#latency === undefined) return HEDGE_AFTER.unknown;
    return clamp(4n * this.#latency, HEDGE_AFTER.least, HEDGE_AFTER.most);
  }

  /** Counts `request` as open until it ends. */
  async watch<T>(request: Promise<T>): Promise<T> {
    const entry = { since: this.clock.now() };
    this.#waiting.add(entry);
    try {
      return await request;
    } finally {
      this.#waiting.delete(entry);
    }
  }

  answered(sentAt: bigint): void {
    const took = clamp(this.clock.now() - sentAt, 0n, MAX_REST);
    this.#latency = this.#latency === undefined ? took : (2n * this.#latency + took) / 3n;
    // An answer to a request from before the failure says nothing about now.
    if (this.#rest && sentAt >= (this.#rest.endsOnAnswer ? this.#rest.since : this.#rest.until)) this.#rest = undefined;
  }

  /** A whole task, with its checks, went well. */
  succeeded(): void {
    this.#failures = 0n;
    this.#rest = undefined;
  }

  failed(fault: Fault, { endsOnAnswer }: { endsOnAnswer: boolean }): void {
    const problem = problemOf(fault);
    // Requests that fail together count once.
    if (this.#rest && this.restLeft > 0n) {
      this.#rest.problem = problem;
      return;
    }
    const since = this.clock.now();
    const length = clamp(FIRST_REST << this.#failures, FIRST_REST, MAX_REST);
    if (length < MAX_REST) this.#failures++;
    this.#rest = { problem, since, until: since + length, endsOnAnswer };
  }

  /** With no word on how long, the node is left alone for its rest. */
  throttled(fault: Fault, retryAfter: bigint | undefined): void {
    this.failed(fault, { endsOnAnswer: true });
    const since = this.clock.now();
    this.#throttle = { since, until: since + clamp(retryAfter ?? this.restLeft, SECOND, MAX_REST) };
  }

  /** A clock that was set back ends the period, which would otherwise grow by as much. */
  #left(period: { since: bigint; until: bigint } | undefined): bigint {
    const now = this.clock.now();
    return period && now >= period.since && now < period.until ? period.until - now : 0n;
  }
}
