export interface Entry {
  key: Uint8Array;
  value: Uint8Array;
}

export interface Listing {
  /** In key order, with no key left out between the start and the last of them. */
  entries: Entry[];
  /** False when the limit cut the list short: at least one more entry exists. */
  complete: boolean;
}

export interface ListOptions {
  /** The most entries to return. Strangers can lengthen most lists, so there is no default. */
  limit: number;
  /** The whole key to start at, itself included. It must lie under the prefix. */
  from?: Uint8Array;
  /**
   * The keys expected, which only lets their proofs run side by side. When given, even empty, the node is asked for
   * its own listing only once they turn out wrong.
   */
  hints?: readonly Uint8Array[];
  /** False for a range that may be huge: a node's own listing has no paging, and would send all of it. */
  askNode?: boolean;
}

export interface BlockMoment {
  /** The block after which the state is read. */
  height: bigint;
  /** The time of the header that vouches for that state, which is the next block's. */
  time: bigint;
}

/**
 * A chain's stores at one height. A snapshot is handed out before its header has arrived, so that queries and hints
 * leave early; it gives nothing of the chain until that header is verified.
 */
export interface Snapshot {
  /** False under "Trust this node", where every answer is the node's word. */
  readonly proven: boolean;
  /** A name for the state being read, known before it is verified, under which proven results can be shared. */
  id(): Promise<string>;
  block(): Promise<BlockMoment>;
  /** The time of the block at `height` itself, which the node's own queries use. It can cost one more round trip. */
  exactTime(): Promise<bigint>;
  /** Undefined when the key is absent. A value may be empty. */
  get(store: string, key: Uint8Array): Promise<Uint8Array | undefined>;
  /** The lowest entry under a prefix, in one query. */
  first(store: string, prefix: Uint8Array): Promise<Entry | undefined>;
  list(store: string, prefix: Uint8Array, options: ListOptions): Promise<Listing>;
}
