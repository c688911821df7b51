import { isFault, Unavailable } from '../../fault.ts';
import { RpcError, type RpcNode, type TxReply } from '../../nodes/index.ts';
import { isLastPage, type Page, type Place } from './spans.ts';

/** A load balancer's back ends keep different amounts, so a list that ends too soon is asked for this often. */
const TRIES_AT_THE_END = 4;

export interface Found extends Page {
  hits: TxReply[];
  /** Whether proofs were asked for, so that a hit without one has none. */
  withProofs: boolean;
}

/** One node's index, during one visit. */
export class Index {
  /** By query, the most hits that it has claimed. */
  readonly totals = new Map<string, number>();
  /** It cannot prove a hit at or below this height. */
  floor = 0n;
  #failsWithProofs = false;

  constructor(readonly node: RpcNode) {}

  async count(query: string): Promise<number> {
    return (await this.#ask(query, { page: 1, size: 1 }, false)).total;
  }

  /** `placeFor` is given smaller and smaller sizes while the node's reply is too large or too slow. */
  async read(query: string, sizes: number[], placeFor: (most: number) => Place, prove: boolean): Promise<Found> {
    const [most = 1, ...smaller] = sizes;
    try {
      for (let tries = 1; ; tries++) {
        const found = await this.#ask(query, placeFor(most), prove && !this.#failsWithProofs);
        const endsEarly = isLastPage(found) && found.total < (this.totals.get(query) ?? 0);
        if (!endsEarly) return found;
        if (tries < TRIES_AT_THE_END) continue;
        this.totals.set(query, found.total);
        return found;
      }
    } catch (error) {
      if (smaller.length > 0 && isFault(error, 'too-costly')) return this.read(query, smaller, placeFor, prove);
      throw error;
    }
  }

  async #ask(query: string, place: Place, prove: boolean): Promise<Found> {
    try {
      const { txs, total } = await this.node.txSearch({
        query,
        prove,
        page: place.page,
        perPage: place.size,
        order: 'desc',
      });
      const hits = txs.slice(0, place.size);
      if (hits.some(({ height }, at) => height < 1n || height > (hits[at - 1]?.height ?? height))) {
        throw new Unavailable('malformed-reply', 'The node did not list transactions from the newest down.');
      }
      this.totals.set(query, Math.max(Number(total), this.totals.get(query) ?? 0));
      return { ...place, hits, total: Number(total), withProofs: prove };
    } catch (error) {
      if (place.page > 1 && error instanceof RpcError && /page should be within/.test(error.body.data)) {
        return { ...place, hits: [], total: await this.count(query), withProofs: prove };
      }
      if (!prove || !isFault(error, 'rpc-error', 'pruned')) throw error;
      // Some versions fail a whole search if one hit's block is pruned.
      this.#failsWithProofs = true;
      return this.#ask(query, place, false);
    }
  }
}
