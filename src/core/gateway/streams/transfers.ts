import { Fault } from '../../fault.ts';
import { SECOND, systemClock } from '../../time.ts';
import { badRequest } from '../errors.ts';
import type { Gateway } from '../index.ts';
import { MAX_PAGE_BLOCKS, MAX_PAGE_TRANSFERS } from '../limits.ts';
import { newestHeight } from '../upstream.ts';
import { blocksOf, type TransferUpdate } from './blocks.ts';
import { assertCursor, followBlocks, readBlocks } from './follow.ts';
import type { Transfer } from './reconcile.ts';
import { type Selection, selectionOf, type Watch } from './selection.ts';

/** A page ends with the block that it has reached after this long. */
const PAGE_TIME = 10n * SECOND;

export interface TransferPage {
  /** The last block that the page covers, from which to go on. Its transfers are all there. */
  height: bigint;
  basis: TransferUpdate['basis'];
  /** Whether later blocks can be read at once. */
  more: boolean;
  transfers: Transfer[];
}

const selected = (block: TransferUpdate, { includes }: Selection): TransferUpdate => ({
  ...block,
  changes: block.changes.filter(includes),
  transfers: block.transfers.filter(includes),
});

/** One update for every block above `after`, or else from the newest. A bad `watch` throws at once. */
export function watchTransfers(gateway: Gateway, watch: Watch): AsyncGenerator<TransferUpdate> {
  const selection = selectionOf(watch, gateway.client.chain.prefix);
  return (async function* () {
    for await (const block of followBlocks(gateway.client, watch.after, blocksOf(gateway).transfers, watch.signal)) {
      yield selected(block, selection);
    }
  })();
}

/** Whole blocks above `after`, up to the one that brings it to `limit` transfers. It waits for no new block. */
export async function pageOfTransfers(gateway: Gateway, watch: Watch & { limit?: number }): Promise<TransferPage> {
  const { client } = gateway;
  const { after, limit = MAX_PAGE_TRANSFERS, signal } = watch;
  const selection = selectionOf(watch, client.chain.prefix);
  if (after === undefined) throw badRequest('A page needs the height after which it starts.');
  if (!Number.isInteger(limit) || limit < 1 || limit > MAX_PAGE_TRANSFERS) {
    throw badRequest(`A page’s limit is 1 to ${MAX_PAGE_TRANSFERS}.`);
  }
  const deadline = systemClock.now() + PAGE_TIME;
  const tip = await newestHeight(client);
  assertCursor(after, tip);
  const end = tip - after > MAX_PAGE_BLOCKS ? after + MAX_PAGE_BLOCKS + 1n : tip;

  let [height, transfers]: [bigint, Transfer[]] = [after, []];
  let basis: TransferPage['basis'] = client.trustNode ? 'reported' : 'proven';
  try {
    for await (const block of readBlocks(after, end, blocksOf(gateway).transfers, signal)) {
      [height, transfers] = [block.height, transfers.concat(selected(block, selection).transfers)];
      if (block.basis !== 'proven') basis = block.basis;
      if (transfers.length >= limit || systemClock.now() > deadline) break;
    }
  } catch (error) {
    // The blocks before it stand, and the next page meets the failure at its start.
    if (height === after || !(error instanceof Fault)) throw error;
  }
  return { height, basis, more: height + 1n < tip, transfers };
}
