import type { ChainClient } from '../client.ts';
import type { Fault } from '../fault.ts';
import type { CallKind, Pool, RpcNode } from '../nodes/index.ts';
import { CALLS_IN_FLIGHT, INCLUDED_CALLS, MAX_EXTRA_CALLS, MAX_LONG_JOBS } from './limits.ts';
import { busy } from './load.ts';

interface Waiting {
  send(): void;
  refuse(reason: Fault): void;
}

/** The calls to one node. They wait here and not in its transport, so they can be reordered and withdrawn. */
class Lane {
  #inFlight = 0;
  readonly included = new Set<Waiting>();
  readonly extra = new Set<Waiting>();

  constructor(private readonly width: number) {}

  advance(): void {
    for (const queue of [this.included, this.extra]) {
      for (const waiting of queue) {
        if (this.#inFlight >= this.width) return;
        queue.delete(waiting);
        this.#inFlight++;
        waiting.send();
      }
    }
  }

  readonly release = (): void => {
    this.#inFlight--;
    this.advance();
  };
}

/** What one gateway's requests ask of its nodes. */
export class NodeCalls {
  /** The calls that requests under way have made beyond those included. */
  extra = 0;
  /** Those requests, the oldest first. */
  readonly spenders = new Set<Meter>();
  readonly #lanes = new Map<string, Lane>();

  laneOf(url: string, kind: CallKind | undefined): Lane {
    const speed = kind === 'costly' ? 'costly' : 'ordinary';
    const name = `${speed} ${url}`;
    const lane = this.#lanes.get(name) ?? new Lane(CALLS_IN_FLIGHT[speed]);
    this.#lanes.set(name, lane);
    return lane;
  }
}

/** Counts one request's calls to nodes, and ends them. */
export class Meter {
  stopped: Fault | undefined;
  #extra = 0;
  readonly #waiting = new Map<Waiting, Set<Waiting>>();

  constructor(private readonly calls: NodeCalls) {}

  /** Calls that have left run on. All others fail with `reason`. */
  stop(reason: Fault): void {
    if (this.stopped) return;
    this.stopped = reason;
    this.calls.extra -= this.#extra;
    this.calls.spenders.delete(this);
    for (const [waiting, queue] of this.#waiting) {
      queue.delete(waiting);
      waiting.refuse(reason);
    }
    this.#waiting.clear();
  }

  /** The light client's own calls are left alone, since all requests share them. */
  around(client: ChainClient): ChainClient {
    const run: Pool['run'] = (task, options) =>
      this.stopped ? Promise.reject(this.stopped) : client.pool.run((node) => task(this.#through(node)), options);
    const through = (node: RpcNode): RpcNode => this.#through(node);
    return {
      ...client,
      pool: new Proxy(client.pool, {
        get: (pool, name) => (name === 'run' ? run : Reflect.get(pool, name).bind(pool)),
      }),
      read: (reader, options) =>
        this.stopped ? Promise.reject(this.stopped) : client.read(reader, { ...options, through }),
    };
  }

  /** Each attempt has its own included calls, so that waiting for a block does not make a request a long one. */
  #through(node: RpcNode): RpcNode {
    let made = 0;
    const ask = <T>(kind: CallKind | undefined, call: () => Promise<T>): Promise<T> =>
      this.#ask(this.calls.laneOf(node.url, kind), ++made > INCLUDED_CALLS, call);
    return {
      ...node,
      abciQuery: (query) => ask(query.kind, () => node.abciQuery(query)),
      blockResults: (height) => ask(undefined, () => node.blockResults(height)),
      call: (method, params, kind) =>
        // A transaction goes out even if its sender does not wait for the verdict.
        method.startsWith('broadcast')
          ? node.call(method, params, kind)
          : ask(kind, () => node.call(method, params, kind)),
    };
  }

  #spend(): void {
    const { calls } = this;
    calls.spenders.add(this);
    calls.extra++;
    this.#extra++;
    // The oldest goes on regardless, so that one always finishes.
    const [oldest] = calls.spenders;
    const isFull = calls.extra > MAX_EXTRA_CALLS || calls.spenders.size > MAX_LONG_JOBS;
    if (isFull && oldest !== this) this.stop(busy());
  }

  #ask<T>(lane: Lane, isExtra: boolean, call: () => Promise<T>): Promise<T> {
    if (isExtra && !this.stopped) this.#spend();
    if (this.stopped) return Promise.reject(this.stopped);
    const queue = isExtra ? lane.extra : lane.included;
    return new Promise((resolve, refuse) => {
      const send = (): void => {
        this.#waiting.delete(waiting);
        (async () => call())().finally(lane.release).then(resolve, refuse);
      };
      const waiting = { send, refuse };
      this.#waiting.set(waiting, queue);
      queue.add(waiting);
      lane.advance();
    });
  }
}
