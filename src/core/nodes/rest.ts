import { clamp } from '../bigint.ts';
import { type Fault, type Problem, problemOf } from '../fault.ts';
import { type Clock, SECOND } from '../time.ts';
import { DEAD_AFTER, FIRST_REST, MAX_DEAD_REST, MAX_REST } from './limits.ts';

export interface Period {
  since: bigint;
  until: bigint;
}

/** A clock that was set back ends the period, which would otherwise grow by as much. */
export const leftOf = (period: Period | undefined, now: bigint): bigint =>
  period && now >= period.since && now < period.until ? period.until - now : 0n;

/** How long a node, or one of its services, is left alone after failures. */
export class Rest {
  failedAt = 0n;
  #failures = 0n;
  /** A node that was silent is well once it answers. One whose answers were of no use has to sit its rest out. */
  #rest: (Period & { problem: Problem; endsOnAnswer: boolean }) | undefined;
  #throttle: Period | undefined;

  constructor(protected readonly clock: Clock) {}

  /** Its last failure, until it has done better. */
  get problem(): Problem | undefined {
    return this.#rest?.problem;
  }

  get restLeft(): bigint {
    return leftOf(this.#rest, this.clock.now());
  }

  /** How much longer the node has asked not to be called at all. */
  get throttleLeft(): bigint {
    return leftOf(this.#throttle, this.clock.now());
  }

  /** It failed to answer, and has not answered since. */
  get isSilent(): boolean {
    return this.#rest?.endsOnAnswer ?? false;
  }

  /** It has been silent time after time. */
  get isDead(): boolean {
    return !!this.#rest?.endsOnAnswer && this.#rest.until - this.#rest.since >= DEAD_AFTER;
  }

  answered(sentAt: bigint): void {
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
    const since = this.clock.now();
    this.failedAt = since;
    // Requests that fail together count once.
    if (this.#rest && this.restLeft > 0n) {
      this.#rest.problem = problem;
      return;
    }
    const most = endsOnAnswer ? MAX_DEAD_REST : MAX_REST;
    const length = clamp(FIRST_REST << this.#failures, FIRST_REST, most);
    if (length < most) this.#failures++;
    this.#rest = { problem, since, until: since + length, endsOnAnswer };
  }

  /** With no word on how long, the node is left alone for its rest. */
  throttled(fault: Fault, retryAfter: bigint | undefined): void {
    this.failed(fault, { endsOnAnswer: true });
    const since = this.clock.now();
    this.#throttle = { since, until: since + clamp(retryAfter ?? this.restLeft, SECOND, MAX_REST) };
  }
}
