import { clamp } from '../bigint.ts';
import type { Fault } from '../fault.ts';
import { type Clock, SECOND } from '../time.ts';
import { HEDGE_AFTER, MAX_REST } from './limits.ts';
import { Pace } from './pace.ts';
import { leftOf, type Period, Rest } from './rest.ts';

/** What is known of one node's speed and failures. */
export class Health extends Rest {
  /** The height that the node last claimed as its latest. */
  height: bigint | undefined;
  readonly pace: Pace;
  /** Many nodes refuse searches and serve all else, so those have a rest of their own. */
  readonly searches: Rest;
  #latency: bigint | undefined;
  #lastAnswer: Period | undefined;
  #keepsRefusing = false;
  readonly #waiting = new Set<{ since: bigint }>();
  readonly #searchFaults = new WeakSet<Fault>();

  constructor(clock: Clock) {
    super(clock);
    this.pace = new Pace(clock);
    this.searches = new Rest(clock);
  }

  /** A moving average of its round trips. */
  get latency(): bigint | undefined {
    return this.#latency;
  }

  /** How long its oldest open request has waited. */
  get silence(): bigint {
    const [oldest] = this.#waiting;
    return oldest ? this.clock.now() - oldest.since : 0n;
  }

  /** How long a new call would wait to leave. */
  get backlog(): bigint {
    return this.pace.backlog;
  }

  get answeredJustNow(): boolean {
    return leftOf(this.#lastAnswer, this.clock.now()) > 0n;
  }

  /** Whether another node is worth asking: this one is much later than usual, or a pause has not satisfied it. */
  get isOverdue(): boolean {
    const { least, unknown, most } = HEDGE_AFTER;
    const patience = this.#latency === undefined ? unknown : clamp(4n * this.#latency, least, most);
    return this.#keepsRefusing || this.silence >= patience;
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

  override answered(sentAt: bigint): void {
    const now = this.clock.now();
    const took = clamp(now - sentAt, 0n, MAX_REST);
    this.#latency = this.#latency === undefined ? took : (2n * this.#latency + took) / 3n;
    this.#lastAnswer = { since: now, until: now + SECOND };
    this.#keepsRefusing = false;
    super.answered(sentAt);
  }

  refusedAgain(): void {
    this.#keepsRefusing = true;
  }

  searchRefused(fault: Fault): void {
    this.#searchFaults.add(fault);
    this.searches.failed(fault, { endsOnAnswer: false });
  }

  /** A task ended in `fault` on this node. */
  taskFailed(fault: Fault): void {
    if (fault.handling !== 'pass-over' && !this.#searchFaults.has(fault)) this.failed(fault, { endsOnAnswer: false });
  }
}
