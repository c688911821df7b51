import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { toBase64, toHex } from '../bytes.ts';
import { BlockSchema } from '../nodes/index.ts';
import { parseReply } from './errors.ts';
import type { EventMap } from './event-query.ts';
import type { Gateway } from './index.ts';
import { BULKY_COST } from './limits.ts';
import { methodNamed } from './rpc/index.ts';
import { Raw } from './rpc/method.ts';
import { followBlocks, type ReadBlock } from './streams/follow.ts';
import { newestHeight } from './upstream.ts';

export const EVENT_KINDS = ['NewBlock', 'NewBlockHeader', 'Tx'] as const;

/** As CometBFT sends it to a subscriber, but for the query. */
interface ChainEvent {
  data: { type: string; value: object };
  events: EventMap;
}

const text = v.nullish(v.string(), '');
const Events = v.fallback(
  v.nullish(
    v.array(v.object({ type: text, attributes: v.nullish(v.array(v.object({ key: text, value: text })), []) })),
    [],
  ),
  [],
);
const BlockReply = v.object({ block_id: v.unknown(), block: Raw });
const ResultsReply = v.looseObject({ txs_results: v.nullish(v.array(Raw), []) });

/** No event of the node's can pass for one of the three names that are proven. */
function eventOf(
  kind: (typeof EVENT_KINDS)[number],
  value: object,
  reported: unknown[],
  proven: EventMap = {},
): ChainEvent {
  const events: EventMap = {};
  for (const { type, attributes } of reported.flatMap((list) => v.parse(Events, list))) {
    for (const { key, value: said } of attributes) {
      const name = `${type}.${key}`;
      if (name === 'tx.hash' || name === 'tx.height') continue;
      events[name] ??= [];
      events[name].push(said);
    }
  }
  return { data: { type: `tendermint/event/${kind}`, value }, events: { ...events, ...proven, 'tm.event': [kind] } };
}

async function eventsAt(gateway: Gateway, height: bigint): Promise<ChainEvent[]> {
  const ask = (name: string): Promise<unknown> =>
    methodNamed(name, gateway.client.trustNode).run(gateway, { height: `${height}` });
  const [rawBlock, rawResults] = await Promise.all([ask('block'), ask('block_results')]);
  const { block, block_id } = parseReply(BlockReply, rawBlock);
  const { txs_results, begin_block_events, end_block_events, finalize_block_events, ...rest } = parseReply(
    ResultsReply,
    rawResults,
  );
  const { validator_updates, consensus_param_updates, app_hash } = rest;
  const ending = { validator_updates: validator_updates ?? [], consensus_param_updates };
  const results =
    finalize_block_events === undefined
      ? {
          result_begin_block: { events: begin_block_events },
          result_end_block: { events: end_block_events, ...ending },
        }
      : { result_finalize_block: { events: finalize_block_events, tx_results: txs_results, ...ending, app_hash } };
  const ofBlock = [begin_block_events, end_block_events, finalize_block_events];
  return [
    eventOf('NewBlock', { block, block_id, ...results }, ofBlock),
    eventOf('NewBlockHeader', { header: block.header }, []),
    ...parseReply(BlockSchema, rawBlock).txs.map((tx, index) => {
      const result = txs_results[index];
      const proven = { 'tx.hash': [toHex(sha256(tx))], 'tx.height': [`${height}`] };
      return eventOf(
        'Tx',
        { TxResult: { height: `${height}`, index, tx: toBase64(tx), result } },
        [result?.events],
        proven,
      );
    }),
  ];
}

export interface Listener {
  hear(event: ChainEvent): void;
  /** The feed never skips a block: if no node can ever serve one, it ends for all. */
  end(cause: unknown): void;
}

/** New blocks and their transactions, verified once for all listeners. It asks nothing while there are none. */
export class Feed {
  readonly #listeners = new Set<Listener>();
  #running: { stop: AbortController; started: Promise<unknown> } | undefined;

  constructor(private readonly gateway: Gateway) {}

  /** Resolves once every later block is sure to be heard. */
  async add(listener: Listener): Promise<void> {
    this.#listeners.add(listener);
    if (!this.#running) {
      const [stop, started] = [new AbortController(), newestHeight(this.gateway.client)];
      this.#running = { stop, started };
      void this.#follow(started, stop.signal);
    }
    await this.#running.started;
  }

  remove(listener: Listener): void {
    this.#listeners.delete(listener);
    if (this.#listeners.size > 0) return;
    this.#running?.stop.abort();
    this.#running = undefined;
  }

  async #follow(started: Promise<bigint>, signal: AbortSignal): Promise<void> {
    const read: ReadBlock<ChainEvent[]> = (height, left) =>
      this.gateway.load.bearWhenFree(2 * BULKY_COST, () => eventsAt(this.gateway, height), left);
    try {
      for await (const events of followBlocks(this.gateway.client, (await started) - 1n, read, signal)) {
        signal.throwIfAborted();
        for (const event of events) for (const listener of this.#listeners) listener.hear(event);
      }
    } catch (error) {
      if (signal.aborted) return;
      for (const listener of [...this.#listeners]) {
        this.remove(listener);
        listener.end(error);
      }
    }
  }
}
