import * as v from 'valibot';
import type { ChainClient } from '../../client.ts';
import { Fault } from '../../fault.ts';
import { BlockEventsSchema, type RpcNode, type TxEvent } from '../../nodes/index.ts';
import { type Basis, MAX_DIFF_PROOFS } from '../../proofs/index.ts';
import { BANK } from '../../state/bank.ts';
import { type BalanceChange, balanceChangesIn, bankHints } from '../../state/bank-changes.ts';
import { ifProvable } from '../../state/chain-state.ts';
import { readArrival } from '../../state/ibc-packets.ts';
import { unprovable } from '../errors.ts';
import type { Gateway } from '../index.ts';
import { BLOCK_CHANGE_COST, BULKY_COST } from '../limits.ts';
import type { ReadBlock } from './follow.ts';
import { type Payment, paymentsIn } from './payments.ts';
import { reconcile, type Transfer } from './reconcile.ts';
import { sharing } from './shared-blocks.ts';

export interface BalanceUpdate {
  height: bigint;
  basis: Basis['kind'];
  changes: BalanceChange[];
}

export interface TransferUpdate extends BalanceUpdate {
  /** For each address and denom, the credits less the debits are its change. */
  transfers: Transfer[];
}

/** Events are only hints, so a node that gives none serves too. */
async function eventsAt(node: RpcNode, height: bigint): Promise<TxEvent[]> {
  try {
    return v.parse(BlockEventsSchema, await node.call('block_results', { height: `${height}` }, 'hint'));
  } catch (error) {
    if (error instanceof Fault || v.isValiError(error)) return [];
    throw error;
  }
}

async function readChanges(client: ChainClient, height: bigint, signal: AbortSignal): Promise<BalanceUpdate> {
  const layoutAt = async (at: bigint): Promise<number> =>
    (await client.read((state) => state.module(BANK).version(), { height: at, signal })).value;
  const [, version] = await Promise.all([layoutAt(height - 1n), layoutAt(height)]);
  const { value, basis } = await client.pool.run(
    async (node) => {
      const hints = bankHints(await eventsAt(node, height), version, MAX_DIFF_PROOFS);
      return client.storeChange(node, { store: BANK.store, height, hints, signal });
    },
    { signal },
  );
  return { height, basis: basis.kind, changes: balanceChangesIn(value, client.chain.prefix) };
}

/** A transaction that delivers a packet succeeds even if the chain refuses the packet. Only its stored answer tells. */
async function withoutRefused(client: ChainClient, payments: Payment[], height: bigint, signal: AbortSignal) {
  if (!payments.some(({ packet }) => packet)) return payments;
  const { value: arrivals } = await client.read(
    (state) =>
      Promise.all(
        payments.map(({ packet }) =>
          packet ? readArrival(state, packet.channel, packet.sequence).catch(ifProvable) : 'accepted',
        ),
      ),
    { height, signal },
  );
  return payments.filter((_, at) => arrivals[at] === 'accepted');
}

async function readPayments({ client, unproven }: Gateway, height: bigint, signal: AbortSignal) {
  const { value: receipts, basis } = await client.receiptsAt(height, { signal });
  if (basis.kind !== 'proven' && !unproven) throw unprovable('What this chain’s blocks hold');
  const payments = receipts.flatMap((receipt) => paymentsIn(receipt, client.chain.prefix));
  return { basis: basis.kind, payments: await withoutRefused(client, payments, height, signal) };
}

interface Blocks {
  changes: ReadBlock<BalanceUpdate>;
  transfers: ReadBlock<TransferUpdate>;
}

function createBlocks(gateway: Gateway): Blocks {
  const { client, load } = gateway;
  const changes = sharing(
    (height, signal) => load.bearWhenFree(BLOCK_CHANGE_COST, () => readChanges(client, height, signal), signal),
    (update) => update.changes.length,
  );
  const transfers = sharing(
    async (height, signal): Promise<TransferUpdate> => {
      const [update, { basis, payments }] = await Promise.all([
        changes(height, signal),
        load.bearWhenFree(2 * BULKY_COST, () => readPayments(gateway, height, signal), signal),
      ]);
      const weakest = basis === 'proven' ? update.basis : basis;
      return { ...update, basis: weakest, transfers: reconcile(height, payments, update.changes) };
    },
    (update) => update.transfers.length,
  );
  return { changes, transfers };
}

const shared = new WeakMap<Gateway, Blocks>();

/** All that each block did to all balances, read once for every stream and page of a gateway. */
export function blocksOf(gateway: Gateway): Blocks {
  const blocks = shared.get(gateway) ?? createBlocks(gateway);
  shared.set(gateway, blocks);
  return blocks;
}
