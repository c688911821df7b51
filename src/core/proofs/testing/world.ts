import { sha256 } from '@noble/hashes/sha2.js';
import { equalBytes } from '../../bytes.ts';
import type { Chain } from '../../chains/index.ts';
import { createClient } from '../../client.ts';
import { Lie, Unavailable } from '../../fault.ts';
import { merkleRoot } from '../../light/index.ts';
import { CHAIN_ID, type FakeChain, fakeChain, team, timeAt } from '../../light/testing/chain.ts';
import { checkpointAt, FakeNode, world } from '../../light/testing/network.ts';
import type { Header, Pool, Query, QueryReply, RpcNode, TxReply, TxResult } from '../../nodes/index.ts';
import { systemClock } from '../../time.ts';
import { Outcome } from '../receipt.ts';
import type { Entry } from '../snapshot.ts';
import { auntsOf, buildApp } from './tree.ts';

export const TIP = 10n;
/** The block that holds the transactions. */
export const TX_HEIGHT = 8n;

type Stores = Record<string, Entry[]>;
export interface Included {
  tx: Uint8Array;
  result: TxResult;
}

/** A node with an app behind it. Tests change its answers by spying on its methods. */
export class AppNode extends FakeNode {
  readonly queries: Query[] = [];

  constructor(
    name: string,
    chain: FakeChain,
    readonly appAt: (height: bigint) => ReturnType<typeof buildApp>,
    public included: Included[],
  ) {
    super(name, chain, TIP);
  }

  async abciQuery(query: Query): Promise<QueryReply> {
    this.queries.push(query);
    return this.appAt(query.height ?? this.tip).query(query);
  }

  async call() {
    return { response: { last_block_height: `${this.tip}` } };
  }

  async tx(hash: Uint8Array): Promise<TxReply | undefined> {
    const hashes = this.included.map(({ tx }) => sha256(tx));
    const index = hashes.findIndex((each) => equalBytes(each, hash));
    if (index < 0) return undefined;
    const proof = { index: BigInt(index), total: BigInt(hashes.length), aunts: auntsOf(hashes, index) };
    return { ...this.included[index], hash, height: TX_HEIGHT, index, proof };
  }

  async block(height: bigint) {
    return { header: this.chain.header(height), txs: this.included.map(({ tx }) => tx) };
  }

  async blockResults(height: bigint) {
    return { height, results: this.included.map(({ result }) => result) };
  }
}

export interface WorldOptions {
  nodes?: number;
  trustNode?: boolean;
  sparing?: boolean;
  included?: Included[];
  /** The stores that blocks above `TIP` leave. */
  later?: Stores;
  header?: Partial<Header>;
  /** How much later than usual the blocks above `TIP` are dated. */
  pause?: bigint;
}

/** A client with a real light client, over a signed chain in memory whose stores are `stores`. */
export function appWorld(
  stores: Stores,
  { nodes: count = 1, trustNode, sparing, included = [], later, header, pause = 0n }: WorldOptions = {},
) {
  const [app, laterApp] = [stores, later].map((each) => each && buildApp(trustNode ? each : { upgrade: [], ...each }));
  const appAt = (height: bigint) => (height > TIP && laterApp) || app;
  const chain = fakeChain({
    validatorsAt: () => team('a'),
    change: (height) => ({
      time: timeAt(height) + (height > TIP ? pause : 0n),
      appHash: appAt(height - 1n).appHash,
      dataHash: merkleRoot(height === TX_HEIGHT ? included.map(({ tx }) => sha256(tx)) : []),
      lastResultsHash: merkleRoot(
        height === TX_HEIGHT + 1n ? included.map(({ result }) => Outcome.encode(result)) : [],
      ),
      ...header,
    }),
  });
  const nodes = Array.from({ length: count }, (_, index) => new AppNode(`node${index}`, chain, appAt, included));
  const around = world(nodes, checkpointAt(chain, 2n), undefined, sparing);

  async function run<T>(task: (node: RpcNode) => Promise<T>): Promise<T> {
    const faults: unknown[] = [];
    for (const { rpc, url } of nodes.filter((node) => !around.bans.has(node.url))) {
      try {
        return await task(rpc);
      } catch (error) {
        if (error instanceof Lie) around.bans.set(url, error.code);
        else if (!(error instanceof Unavailable)) throw error;
        faults.push(error);
      }
    }
    throw faults[0];
  }

  // Apart from the light client's, so that it can run ahead without the chain making more blocks.
  const clientClock = { ...systemClock, time: around.clock.time, now: () => clientClock.time };
  const client = createClient({
    chain: { id: CHAIN_ID, prefix: 'cosmos' } as Chain,
    pool: { run, nodes: () => nodes.map(({ rpc }) => rpc), report: around.pool.report } as Pool,
    light: around.light,
    clock: clientClock,
    trustNode,
  });
  return { ...around, client, clientClock, nodes, node: nodes[0], chain };
}
