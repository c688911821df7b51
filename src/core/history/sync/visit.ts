import { contractOf } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import type { RpcNode } from '../../nodes/index.ts';
import { type Clock, systemClock } from '../../time.ts';
import { searchesFor } from '../read.ts';
import { Dates } from './dates.ts';
import { Index } from './search.ts';
import type { Change, HistoryStore } from './store.ts';

export interface SyncOptions {
  signal?: AbortSignal;
  clock?: Clock;
  /** Searches even if the account's sequence and balances are as they were. */
  force?: boolean;
  /** Reads every node's whole list, and tries again to prove all that is not proven. */
  everyNode?: boolean;
}

/** One run of `syncHistory`. */
export class Visit {
  readonly clock: Clock;
  readonly queries: string[];
  readonly dates: Dates;
  /** The newest block that was provable when the searches last began. */
  height = 0n;
  readonly #indexes = new Map<string, Index>();

  constructor(
    readonly client: ChainClient,
    readonly address: string,
    readonly store: HistoryStore,
    readonly options: SyncOptions,
  ) {
    this.clock = options.clock ?? systemClock;
    this.queries = searchesFor(address, { contracts: client.chain.assets.some(({ denom }) => contractOf(denom)) });
    this.dates = new Dates(client, this.clock);
  }

  /** For whatever is asked of the pool. */
  get asking(): { key: string; signal: AbortSignal | undefined } {
    return { key: this.address, signal: this.options.signal };
  }

  /** Runs a search on the first of the nodes that are `allowed` to answer. */
  search<T>(allowed: (url: string) => boolean, task: (index: Index) => Promise<T>): Promise<T> {
    const { pool } = this.client;
    const avoid = pool.nodes().filter(({ url }) => !allowed(url));
    return pool.run((node) => task(this.#indexOf(node)), { ...this.asking, avoid, hedge: false, searches: true });
  }

  /** A visit that was stopped changes nothing more. */
  save(change: Change): Promise<void> {
    this.options.signal?.throwIfAborted();
    return this.store.save(change);
  }

  #indexOf(node: RpcNode): Index {
    const index = this.#indexes.get(node.url) ?? new Index(node);
    this.#indexes.set(node.url, index);
    return index;
  }
}
