import { decodeAddress } from '../chains/index.ts';
import { amountOf } from '../coins.ts';
import type { Basis, Reading } from '../proofs/index.ts';
import type { Coin } from '../proto/index.ts';
import { MAX_BALANCES, readBalances, readCoin } from '../state/bank.ts';
import type { ChainState } from '../state/index.ts';
import { asRequest, badRequest } from './errors.ts';
import type { Gateway } from './index.ts';
import { MAX_WATCHED_ADDRESSES, MAX_WATCHED_PAIRS } from './limits.ts';
import { listTooLong } from './queries/paging.ts';
import { assertDenom } from './queries/query.ts';
import { onceProvable, provableHeights } from './upstream.ts';

export interface Watch {
  addresses: readonly string[];
  /** Every denom when left out. */
  denoms?: readonly string[];
  /** The last height that the caller has seen. Without it, the first update gives all balances as changes from 0. */
  after?: bigint;
  signal?: AbortSignal;
}

export interface BalanceUpdate {
  height: bigint;
  basis: Basis['kind'];
  changes: { address: string; denom: string; before: bigint; after: bigint }[];
}

async function readWatched(state: ChainState, address: string, denoms: readonly string[]): Promise<Coin[]> {
  if (denoms.length > 0) return Promise.all(denoms.map((denom) => readCoin(state, address, denom)));
  const { coins, complete } = await readBalances(state, address);
  if (!complete) throw listTooLong(MAX_BALANCES, `Name the denoms to watch: ${address} holds too many.`);
  return coins;
}

function changesOf(address: string, old: Coin[] = [], now: Coin[] = []): BalanceUpdate['changes'] {
  return [...new Set([...old, ...now].map(({ denom }) => denom))]
    .sort()
    .map((denom) => ({ address, denom, before: amountOf(old, denom), after: amountOf(now, denom) }))
    .filter(({ before, after }) => before !== after);
}

/**
 * One update for every block, in order, from the proven balances after it. No event is believed. A failure ends the
 * stream, so a block is never skipped. A bad `watch` throws at once.
 */
export function watchBalances({ client, load }: Gateway, watch: Watch): AsyncGenerator<BalanceUpdate> {
  const addresses = [...new Set(watch.addresses.map((address) => address.toLowerCase()))];
  const denoms = [...new Set(watch.denoms)];
  if (addresses.length === 0 || addresses.length > MAX_WATCHED_ADDRESSES) {
    throw badRequest(`A stream watches 1 to ${MAX_WATCHED_ADDRESSES} addresses.`);
  }
  if (addresses.length * denoms.length > MAX_WATCHED_PAIRS) {
    throw badRequest(`A stream watches at most ${MAX_WATCHED_PAIRS} pairs of an address and a denom.`);
  }
  if (addresses.some((address) => asRequest(() => decodeAddress(address)).prefix !== client.chain.prefix)) {
    throw badRequest('That is no account address of this chain.');
  }
  denoms.forEach(assertDenom);

  const readAll = (state: ChainState): Promise<Coin[][]> =>
    Promise.all(addresses.map((address) => readWatched(state, address, denoms)));
  // A read that has begun is not given the signal: its calls stay queued for the node, so they must stay counted.
  const readAt = (height?: bigint): Promise<Reading<Coin[][]>> =>
    onceProvable(client, height, () =>
      load.bearWhenFree(addresses.length, () => client.read(readAll, { height, key: addresses[0] }), watch.signal),
    );
  const update = (old: Coin[][], { value, basis }: Reading<Coin[][]>): BalanceUpdate => ({
    height: basis.height,
    basis: basis.kind,
    changes: addresses.flatMap((address, at) => changesOf(address, old[at], value[at])),
  });

  return (async function* () {
    let last = await readAt(watch.after);
    if (watch.after === undefined) yield update([], last);
    for await (const height of provableHeights(client, last.basis.height, watch.signal)) {
      const now = await readAt(height);
      yield update(last.value, now);
      last = now;
    }
  })();
}
