import type { Chain } from './chains/index.ts';
import { isFault } from './fault.ts';
import type { LightClient } from './light/index.ts';
import type { Pool, QueryReply, RpcNode, RunOptions, TxReply } from './nodes/index.ts';
import { profileOf, provenQuirk } from './profiles/index.ts';
import { early, InFlight } from './promises.ts';
import {
  type ChangeRequest,
  claimByStatus,
  type Haste,
  type Heights,
  HintMemory,
  type KeyChange,
  proveBlock,
  proveChange,
  proveReceipt,
  type Reading,
  type Receipt,
  type ReceiptOptions,
  readProven,
  readReported,
  receiptFinder,
  reportedBlock,
  reportedChange,
  reportedReceipt,
  type Snapshot,
} from './proofs/index.ts';
import { type ChainState, chainState, LayoutMemory } from './state/chain-state.ts';
import { keepTrustingPeriod } from './state/unbonding-time.ts';
import { type Clock, systemClock } from './time.ts';

export interface ClientOptions {
  chain: Chain;
  pool: Pool;
  light: LightClient;
  clock?: Clock;
  /** "Trust this node": nothing is verified, and every reading's basis is `reported`. */
  trustNode?: boolean;
}

export interface ReadOptions extends Heights, Haste, RunOptions {
  /** Wraps each node that is tried, to count or end the reading's calls. */
  through?(node: RpcNode): RpcNode;
}

/** One chain, as the wallet and the gateway both see it. */
export interface ChainClient {
  readonly chain: Chain;
  readonly pool: Pool;
  readonly light: LightClient;
  readonly trustNode: boolean;
  /**
   * Runs `reader` at one height. It may run again, or twice at once, on other nodes, so it must change nothing outside
   * itself. What it asks for side by side travels together.
   */
  read<T>(reader: (state: ChainState) => Promise<T>, options?: ReadOptions): Promise<Reading<T>>;
  /** Undefined while the nodes that were asked do not know the transaction, which proves nothing. */
  receipt(hash: Uint8Array, options?: ReceiptOptions): Promise<Reading<Receipt> | undefined>;
  /** All of a block's transactions with their outcomes. The next block must exist. */
  receiptsAt(height: bigint, options?: RunOptions): Promise<Reading<Receipt[]>>;
  /** Checks one hit of a node's search, asked for with proofs. It belongs inside that node's `pool.run` task. */
  checkReceipt(node: RpcNode, claim: TxReply): Promise<Reading<Receipt>>;
  /** Whether the chain's blocks commit to their transactions in a way of their own. It belongs inside a task too. */
  hasOwnTree(node: RpcNode): Promise<boolean>;
  /** Every key of a store that one block changed. It belongs inside a task too. */
  storeChange(node: RpcNode, request: ChangeRequest): Promise<Reading<KeyChange[]>>;
}

export function createClient({
  chain,
  pool,
  light: unjudged,
  clock = systemClock,
  trustNode = false,
}: ClientOptions): ChainClient {
  const hints = new HintMemory();
  const layouts = new LayoutMemory();
  const { light, proveUnbondingTime } = keepTrustingPeriod({
    light: unjudged,
    pool,
    clock,
    async readAt(node, height, reader) {
      const run = (snapshot: Snapshot) => reader(chainState(snapshot, chain.prefix, new LayoutMemory()));
      return (await readProven({ light: unjudged, hints }, node, run, { height })).value;
    },
  });
  // By the node's object: a wrapped one may refuse its own reading's calls, and that must fail no other reading.
  const inFlight = new WeakMap<RpcNode, InFlight<QueryReply>>();
  function queriesTo(node: RpcNode): InFlight<QueryReply> {
    const queries = inFlight.get(node) ?? new InFlight();
    inFlight.set(node, queries);
    return queries;
  }

  /** Between a header's verification and the last proof, the chain may have been stopped or given another root. */
  async function underCurrentRoot<T>(prove: () => Promise<Reading<T>>): Promise<Reading<T>> {
    for (;;) {
      const reading = await prove();
      if (reading.basis.kind === 'reported' || (await light.stands(reading.basis.root))) return reading;
    }
  }

  function readFrom<T>(
    node: RpcNode,
    reader: (state: ChainState) => Promise<T>,
    heights: Heights & Haste,
  ): Promise<Reading<T>> {
    const run = async (snapshot: Snapshot): Promise<T> => {
      const state = chainState(snapshot, chain.prefix, layouts);
      const alongside = snapshot.proven && heights.height === undefined && early(proveUnbondingTime(node, state));
      const value = await reader(state);
      await alongside;
      return value;
    };
    if (trustNode) return readReported(chain.id, node, run, heights);
    return underCurrentRoot(() => readProven({ light, hints, queries: queriesTo(node) }, node, run, heights));
  }

  const hasOwnTree = async (node: RpcNode): Promise<boolean> =>
    (await readFrom(node, (state) => provenQuirk(state, 'txTree'), {})).value !== undefined;

  async function findClaim(node: RpcNode, hash: Uint8Array): Promise<TxReply | undefined> {
    // Such a node rebuilds the whole square for a proof of one transaction, which would not fix its index.
    if (!profileOf(chain.id).txTree) return node.tx(hash, { prove: !trustNode });
    try {
      return await node.tx(hash, { prove: false });
    } catch (error) {
      if (!isFault(error, 'no-index')) throw error;
      const claim = await claimByStatus(node, hash);
      return claim && trustNode
        ? { ...claim, tx: (await node.block(claim.height)).txs[claim.index] ?? claim.tx }
        : claim;
    }
  }

  async function check(node: RpcNode, hash: Uint8Array, claim: TxReply): Promise<Reading<Receipt>> {
    if (!trustNode) return underCurrentRoot(() => proveReceipt({ light, hasOwnTree }, node, hash, claim));
    return reportedReceipt(node, hash, claim, (await node.commit(claim.height)).header.time);
  }

  return {
    chain,
    pool,
    light,
    trustNode,
    hasOwnTree,
    read: (reader, { height, minHeight, recent, name, through, ...options } = {}) =>
      pool.run((node) => readFrom(through?.(node) ?? node, reader, { height, minHeight, recent, name }), {
        ...options,
        fromTip: height === undefined,
      }),
    receipt: receiptFinder(pool, async (node, hash) => {
      const claim = await findClaim(node, hash);
      return claim && check(node, hash, claim);
    }),
    receiptsAt: (height, options) =>
      pool.run(
        (node) =>
          trustNode
            ? reportedBlock(node, height)
            : underCurrentRoot(() => proveBlock({ light, hasOwnTree }, node, height)),
        options,
      ),
    checkReceipt: (node, claim) => check(node, claim.hash, claim),
    storeChange: (node, request) =>
      trustNode ? reportedChange(node, request) : underCurrentRoot(() => proveChange(light, node, request)),
  };
}
