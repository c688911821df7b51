import { Fault } from '../fault.ts';
import { BULKY_COST, MAX_BULKY_JOBS } from './limits.ts';
import { Load } from './load.ts';
import { Meter, NodeCalls } from './meter.ts';
import type { Upstream } from './upstream.ts';

export interface Job<T> {
  /** Jobs with the same key have the same answer. One that changes anything has none. */
  key?: string;
  /** It is about a given height, so its answer does not depend on when it began. */
  pinned?: boolean;
  /** It fetches whole blocks or their results. */
  bulky?: boolean;
  work(upstream: Upstream): Promise<T>;
}

interface Run {
  meter: Meter;
  callers: number;
  begun: boolean;
  result: Promise<unknown>;
}

const OVER = new Fault('read-over', 'Nobody is waiting for the answer.');

/** Runs requests within the gateway's capacity, identical ones together, and only while somebody waits. */
export class Jobs {
  readonly calls = new NodeCalls();
  readonly #bulky = new Load(MAX_BULKY_JOBS);
  readonly #newest = new Map<string, Run>();

  constructor(
    private readonly upstream: Upstream,
    private readonly load: Load,
  ) {}

  run<T>(job: Job<T>, signal?: AbortSignal): Promise<T> {
    if (signal?.aborted) return Promise.reject(OVER);
    const newest = job.key === undefined ? undefined : this.#newest.get(job.key);
    const same = newest?.meter.stopped ? undefined : newest;
    // A read of the latest state that began earlier may lack what its caller has seen since, so those who come during
    // one share the next.
    const run = same && (job.pinned || !same.begun) ? same : this.#start(job, same?.result);
    run.callers++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        if (--run.callers === 0) run.meter.stop(OVER);
        reject(OVER);
      };
      signal?.addEventListener('abort', leave);
      (run.result as Promise<T>).finally(() => signal?.removeEventListener('abort', leave)).then(resolve, reject);
    });
  }

  #start({ key, bulky, work }: Job<unknown>, after: Promise<unknown> | undefined): Run {
    const { upstream, load } = this;
    const meter = new Meter(this.calls);
    const metered = async (): Promise<unknown> => {
      const value = await work({ ...upstream, client: meter.around(upstream.client) });
      // A reader may do without a call that failed, but not because the gateway was busy.
      if (meter.stopped) throw meter.stopped;
      return value;
    };
    const begin = async (): Promise<unknown> => {
      run.begun = true;
      try {
        return await (bulky ? this.#bulky.bear(1, () => load.bear(BULKY_COST, metered)) : load.bear(1, metered));
      } finally {
        meter.stop(OVER);
        if (key !== undefined && this.#newest.get(key) === run) this.#newest.delete(key);
      }
    };
    const run = { meter, callers: 0, begun: false } as Run;
    if (key !== undefined) this.#newest.set(key, run);
    run.result = after ? after.then(begin, begin) : begin();
    return run;
  }
}
