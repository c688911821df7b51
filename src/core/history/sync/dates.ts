import { clamp, max } from '../../bigint.ts';
import type { ChainClient } from '../../client.ts';
import { isFault } from '../../fault.ts';
import type { NodeStatus, RpcNode } from '../../nodes/index.ts';
import { ignore } from '../../promises.ts';
import { type Clock, SECOND } from '../../time.ts';

const USUAL_BLOCK_TIME = 6n * SECOND;

export interface BlockDate {
  time: bigint;
  isEstimate: boolean;
}

/** Dates blocks that cannot be verified, on the word of a node that has their headers. An index can outlast those. */
export class Dates {
  readonly #statuses = new Map<string, Promise<NodeStatus>>();
  readonly #times = new Map<string, Promise<bigint | undefined>>();

  constructor(
    private readonly client: Pick<ChainClient, 'pool' | 'light'>,
    private readonly clock: Clock,
  ) {}

  async of(node: RpcNode, height: bigint): Promise<BlockDate> {
    let time = await this.#timeAt(node, height);
    for (const other of time === undefined ? this.client.pool.others(node) : []) {
      time ??= await this.#timeAt(other, height).catch(ignore);
    }
    const isEstimate = time === undefined;
    return { time: clamp(time ?? (await this.#estimate(node, height)), 0n, this.clock.now()), isEstimate };
  }

  #status(node: RpcNode): Promise<NodeStatus> {
    const status = this.#statuses.get(node.url) ?? node.status();
    this.#statuses.set(node.url, status);
    return status;
  }

  #timeAt(node: RpcNode, height: bigint): Promise<bigint | undefined> {
    const ask = async (): Promise<bigint | undefined> => {
      if (height < (await this.#status(node)).earliestHeight) return undefined;
      // CometBFT words a range that it has pruned as one that it has not reached.
      const headers = await node
        .blockchain(height, height, { guess: true })
        .catch((error: unknown) => (isFault(error, 'pruned', 'height-ahead') ? [] : Promise.reject(error)));
      return headers.find((header) => header.height === height)?.time;
    };
    const key = `${node.url} ${height}`;
    const time = this.#times.get(key) ?? ask();
    this.#times.set(key, time);
    return time;
  }

  /** Back from the node's newest block, at the rate of those that it keeps. */
  async #estimate(node: RpcNode, height: bigint): Promise<bigint> {
    const tip = await this.#status(node);
    const earliest = max(1n, tip.earliestHeight);
    const then = earliest < tip.height ? await this.#timeAt(node, earliest) : undefined;
    const measured = then === undefined ? undefined : (tip.time - then) / (tip.height - earliest);
    return tip.time - (tip.height - height) * (measured ?? this.client.light.timing().blockTime ?? USUAL_BLOCK_TIME);
  }
}
