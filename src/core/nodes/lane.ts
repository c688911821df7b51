import type { Unavailable } from '../fault.ts';
import type { CallKind } from './types.ts';

export interface Call {
  id: number;
  method: string;
  params: Record<string, unknown>;
  json: string;
  kind: CallKind;
  alone: boolean;
  /** Goes as a GET, whatever the node's other calls do. */
  byUri: boolean;
  /** Lower turns leave first. */
  turn: number;
  /** How often it has been sent again, for each reason. */
  repeats: { lost: number; overdue: number; refused: number };
  settled: boolean;
  /** Told when a request with it may have reached the node, though no answer has come. */
  onDoubt: (() => void) | undefined;
  resolve(result: unknown): void;
  reject(fault: Unavailable): void;
}

export type Batch = [Call, ...Call[]];

/**
 * Calls that wait for the same few connections. Calls that are made together take successive turns from the present
 * one, so a balance or a broadcast does not wait behind the hundred proofs of a list.
 */
export class Lane {
  inFlight = 0;
  #queue: Call[] = [];
  #present = 0;
  #madeTogether = 0;

  constructor(readonly room: number) {}

  get length(): number {
    return this.#queue.length;
  }

  nextTurn(): number {
    const [head] = this.#queue;
    if (this.#madeTogether === 0 && head) this.#present = head.turn + 1;
    return this.#present + this.#madeTogether++;
  }

  /** Ends a group of calls that were made together, and forgets those that another copy has answered. */
  tidy(): void {
    this.#madeTogether = 0;
    this.#queue = this.#queue.filter(({ settled }) => !settled);
  }

  /** A call that is sent again keeps its turn. */
  add(call: Call): void {
    if (call.settled || this.#queue.includes(call)) return;
    this.#queue.splice(this.#queue.findLastIndex(({ turn }) => turn <= call.turn) + 1, 0, call);
  }

  take(limit: number): Batch {
    const batch: Batch = [this.#queue.shift() as Call];
    while (!batch[0].alone && batch.length < limit) {
      const next = this.#queue.findIndex(({ alone }) => !alone);
      if (next < 0) break;
      batch.push(...this.#queue.splice(next, 1));
    }
    this.#present = batch[0].turn;
    return batch;
  }

  takeAll(): Call[] {
    return this.#queue.splice(0);
  }
}
