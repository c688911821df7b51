import type { ChainNode } from '../chains/chain.ts';
import type { Strategy } from '../chains/strategy.ts';
import type { Lie, LieCode, Problem } from '../fault.ts';
import type {
  Block,
  BlockResults,
  BroadcastReply,
  Header,
  NodeStatus,
  QueryReply,
  SignedHeader,
  TxReply,
  TxSearchReply,
  Validator,
} from './claims.ts';

/**
 * Only an ordinary call shares a batch, or counts towards a node's speed. A `hint` can be done without, and its failure
 * is its own. A `costly` call, such as a search, may keep a well node busy for as long as its author likes, so those
 * have a few connections to themselves, and one that passes a limit fails as `too-costly`.
 */
export type CallKind = 'ordinary' | 'hint' | 'costly';

export interface Guess {
  /** The height may not exist yet. The call is not repeated for it, and a wrong guess fails at once. */
  guess?: boolean;
}

export interface Query extends Guess {
  path: string;
  data: Uint8Array;
  /** The node's latest state when left out. */
  height?: bigint;
  prove?: boolean;
  kind?: CallKind;
}

export interface TxSearch {
  query: string;
  prove?: boolean;
  page?: number;
  perPage?: number;
  order?: 'asc' | 'desc';
}

/**
 * One node's JSON-RPC. Calls that are made together travel together. A call that fails throws `Unavailable`, or `Lie`
 * when the reply is for another height than was asked for (`wrong-height`) or claims `too-many-validators`.
 */
export interface RpcNode {
  readonly url: string;
  readonly operator: string;
  status(): Promise<NodeStatus>;
  /** The latest when `height` is left out, from a back end that has all that the node has shown. */
  commit(height?: bigint, options?: Guess): Promise<SignedHeader>;
  /** All pages. With `expected`, the size of the set (a commit has one entry for each), they take one round trip. */
  validators(height: bigint, expected?: number): Promise<Validator[]>;
  /** At most 20 headers, the highest first. */
  blockchain(min: bigint, max: bigint, options?: Guess): Promise<Header[]>;
  abciQuery(query: Query): Promise<QueryReply>;
  /** With its proof unless `prove` is false. Undefined when the node does not know it, which proves nothing. */
  tx(hash: Uint8Array, options?: { prove?: boolean }): Promise<TxReply | undefined>;
  /** A `costly` call. */
  txSearch(search: TxSearch): Promise<TxSearchReply>;
  block(height: bigint): Promise<Block>;
  blockResults(height: bigint): Promise<BlockResults>;
  /**
   * "Already in the mempool" and "mempool is full" come back as the SDK's codes 19 and 20.
   * A refusal that a lost request of our own may have caused fails as `tx-unconfirmed`.
   */
  broadcast(mode: 'sync' | 'async', tx: Uint8Array): Promise<BroadcastReply>;
  /** `evidence` is `{ type, value }` in CometBFT's JSON. */
  broadcastEvidence(evidence: unknown): Promise<void>;
  /** The unparsed result, under the same limits. `params` are as a POST has them. */
  call(method: string, params?: Record<string, unknown>, kind?: CallKind): Promise<unknown>;
}

export interface RunOptions {
  /** An address. The hash strategy sends all of one key's work to one node. */
  key?: string;
  /** False for a task that must not run on two nodes at once. */
  hedge?: boolean;
  /** The task begins with a search, so nodes that have lately refused one come last. */
  searches?: boolean;
  /** The task reads the newest state. If that is pruned under it, it starts again from a newer one. */
  fromTip?: boolean;
  /** Nodes to leave out. If that leaves none, the run fails with `no-nodes`. */
  avoid?: RpcNode[];
  /** Ends the run. Requests that are already on their way run on to their time limit. */
  signal?: AbortSignal;
}

export interface Ban {
  url: string;
  code: LieCode;
  message: string;
  at: bigint;
}

export interface NodeReport extends ChainNode {
  state: 'untried' | 'ready' | 'resting' | 'banned';
  /** The highest block that it claimed last. */
  height: bigint | undefined;
  latencyMs: number | undefined;
  /** Why it rests, or why it is banned. */
  problem: Problem | undefined;
  bannedAt: bigint | undefined;
}

export interface Pool {
  /**
   * Runs `task` on one node after another until it succeeds. Verify inside the task: a `Lie` bans that node, and
   * `Unavailable` rests it, unless its `handling` is `pass-over`. Any other
   * error ends the run. When no node is left, the most telling fault is thrown, a lie first, with its `node` set.
   */
  run<T>(task: (node: RpcNode) => Promise<T>, options?: RunOptions): Promise<T>;
  /** Every node that is not banned, the most promising first. */
  nodes(): RpcNode[];
  /** Witnesses for `node`: the same without it, and with other operators' nodes first. */
  others(node: RpcNode): RpcNode[];
  /** The nodes that may be told `key` outside a run, in the strategy's order. The hash strategy allows just one. */
  nodesFor(key: string): RpcNode[];
  ban(node: RpcNode, lie: Lie): void;
  /** Lifts a ban, at the user's word. */
  pardon(url: string): void;
  /** Changes the nodes or the strategy. What is known of the nodes that stay is kept. */
  configure(nodes: ChainNode[], strategy: Strategy): void;
  /** Asks every node that is not banned for its status, so that `report` is current. */
  probe(): Promise<void>;
  report(): NodeReport[];
}
