// The package's public types. They stand alone, so that a script's compiler reads none of the wallet's sources.

export interface Options {
  /** A built-in chain's name or id. It gives the chain id, and the nodes unless `nodes` has some. */
  chain?: string;
  chainId?: string;
  /** RPC addresses. */
  nodes?: readonly string[];
  /** The folder that keeps what has been verified. */
  trustStore?: string;
  /** A block that you vouch for. It or `genesis` is needed while the trust store has no root. */
  trustHeight?: bigint | number | string;
  trustHash?: string;
  /** The path of the chain's genesis file. */
  genesis?: string;
  /** Verify nothing, and answer on the nodes' word. */
  trustNode?: boolean;
  strategy?: 'fastest' | 'random' | 'weighted-random' | 'round-robin' | 'weighted-round-robin' | 'hash';
  /** Answer what cannot be proven on a node's word. A proof that fails is still an error. */
  allowUnproven?: boolean;
}

/** A JSON-RPC request, as CosmJS makes one. */
export interface RpcRequest {
  readonly id: string | number;
  readonly method: string;
  readonly params?: unknown;
}

/** What CosmJS takes as its RPC client: `Comet38Client.create(rpc)`. */
export interface RpcClient {
  // biome-ignore lint/suspicious/noExplicitAny: CosmJS declares the result so, and decodes it itself.
  execute(request: RpcRequest): Promise<{ jsonrpc: '2.0'; id: string | number; result: any }>;
  disconnect(): void;
}

export interface Coin {
  denom: string;
  amount: bigint;
}

export interface Moment {
  /** The block after which the state was read. */
  height: bigint;
  /** `reported` only under `trustNode`. */
  basis: 'proven' | 'reported';
}

export interface BalanceUpdate extends Moment {
  changes: { address: string; denom: string; before: bigint; after: bigint }[];
}

/** One credit or debit of one address in one denom. */
export interface Transfer extends Coin {
  /** The same at every reading, from any node. */
  id: string;
  height: bigint;
  /** A `remainder` is the part of a block's proven change that none of the other kinds accounts for. */
  kind: 'send' | 'multi-send' | 'ibc' | 'fee' | 'remainder';
  direction: 'credit' | 'debit';
  address: string;
  /** These four are null for a remainder. */
  hash: string | null;
  sender: string | null;
  recipient: string | null;
  memo: string | null;
}

export interface TransferUpdate extends BalanceUpdate {
  /** For each address and denom, the credits less the debits are its change. */
  transfers: Transfer[];
}

/** Whole blocks, up to and with `height`. */
export interface TransferPage extends Moment {
  /** Whether later blocks can be read at once. */
  more: boolean;
  transfers: Transfer[];
}

/** Up to 200 addresses, all of them, or a `Set` of any size, in lower case, which may change while it is watched. */
export type Watched = readonly string[] | 'all' | { has(address: string): boolean };

export interface WatchOptions {
  denoms?: readonly string[];
  /** The last height that you have seen. */
  after?: bigint;
}

export interface Connection {
  balance(address: string, denom: string, options?: { height?: bigint }): Promise<Coin & Moment>;
  /** Proven to be all of them. */
  balances(address: string, options?: { height?: bigint }): Promise<{ coins: Coin[] } & Moment>;
  /** One update for every block above `after`. Without it, an array's first gives all balances as changes from 0. */
  watchBalances(addresses: Watched, options?: WatchOptions): AsyncIterable<BalanceUpdate>;
  /** One update for every block above `after`, or else from the newest. */
  watchTransfers(addresses: Watched, options?: WatchOptions): AsyncIterable<TransferUpdate>;
  transfers(addresses: Watched, options: WatchOptions & { after: bigint; limit?: number }): Promise<TransferPage>;
  /** For CosmJS: `StargateClient.create(Comet38Client.create(rpc))`. */
  rpc: RpcClient;
  close(): void;
}
