import { amountOf } from '../../coins.ts';
import { isFault } from '../../fault.ts';
import type { Reading } from '../../proofs/index.ts';
import type { Coin } from '../../proto/index.ts';
import { MAX_BALANCES, readBalances, readCoin } from '../../state/bank.ts';
import type { ChainState } from '../../state/index.ts';
import { badRequest } from '../errors.ts';
import type { Gateway } from '../index.ts';
import { MAX_WATCHED_PAIRS } from '../limits.ts';
import { listTooLong } from '../queries/paging.ts';
import { type BalanceUpdate, blocksOf } from './blocks.ts';
import { followBlocks, patiently, type ReadBlock } from './follow.ts';
import { type Selection, selectionOf, type Watch } from './selection.ts';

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

async function* watchNamed(
  gateway: Gateway,
  addresses: string[],
  { denoms, includes }: Selection,
  { after, signal }: Watch,
): AsyncGenerator<BalanceUpdate> {
  const { client, load } = gateway;
  const readAll = (state: ChainState): Promise<Coin[][]> =>
    Promise.all(addresses.map((address) => readWatched(state, address, denoms)));
  // A read that has begun is not given the signal: its calls stay queued for the node, so they must stay counted.
  const readAt = (height?: bigint, left = signal): Promise<Reading<Coin[][]>> =>
    load.bearWhenFree(addresses.length, () => client.read(readAll, { height, key: addresses[0] }), left);
  const update = (old: Coin[][], { value, basis }: Reading<Coin[][]>): BalanceUpdate => ({
    height: basis.height,
    basis: basis.kind,
    changes: addresses.flatMap((address, at) => changesOf(address, old[at], value[at])),
  });
  /** For a block that changed too much, and for a trusted node, which may give no proofs to search by. */
  const oneByOne: ReadBlock<BalanceUpdate> = async (height, left) =>
    update((await readAt(height - 1n, left)).value, await readAt(height, left));

  const fromWholeChange: ReadBlock<BalanceUpdate> = async (height, left) => {
    try {
      const block = await blocksOf(gateway).changes(height, left);
      const changes = block.changes.filter(includes);
      return { ...block, changes: changes.sort((a, b) => addresses.indexOf(a.address) - addresses.indexOf(b.address)) };
    } catch (error) {
      if (isFault(error, 'too-costly')) return oneByOne(height, left);
      throw error;
    }
  };

  const first = after === undefined ? update([], await patiently(client, readAt, signal)) : undefined;
  const last = first?.height ?? after;
  if (first) yield first;
  yield* followBlocks(client, last, client.trustNode ? oneByOne : fromWholeChange, signal);
}

/**
 * One update for every block, in order, from the proven change of the whole bank store. Where addresses are named and
 * `after` is not, the first gives all their balances as changes from 0. A bad `watch` throws at once.
 */
export function watchBalances(gateway: Gateway, watch: Watch): AsyncGenerator<BalanceUpdate> {
  const selection = selectionOf(watch, gateway.client.chain.prefix);
  const { named, denoms, includes } = selection;
  if (named && named.length * denoms.length > MAX_WATCHED_PAIRS) {
    throw badRequest(`A stream watches at most ${MAX_WATCHED_PAIRS} pairs of an address and a denom.`);
  }
  if (named) return watchNamed(gateway, named, selection, watch);
  return (async function* () {
    for await (const block of followBlocks(gateway.client, watch.after, blocksOf(gateway).changes, watch.signal)) {
      yield { ...block, changes: block.changes.filter(includes) };
    }
  })();
}
