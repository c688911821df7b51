/**
 * What a node says, in domain form. Every integer is within the range of its wire type and every time is in
 * nanoseconds since 1970, but nothing here has been verified.
 */

export interface BlockId {
  hash: Uint8Array;
  parts: { total: number; hash: Uint8Array };
}

export interface Header {
  version: { block: bigint; app: bigint };
  chainId: string;
  height: bigint;
  time: bigint;
  lastBlockId: BlockId;
  lastCommitHash: Uint8Array;
  dataHash: Uint8Array;
  validatorsHash: Uint8Array;
  nextValidatorsHash: Uint8Array;
  consensusHash: Uint8Array;
  appHash: Uint8Array;
  lastResultsHash: Uint8Array;
  evidenceHash: Uint8Array;
  proposerAddress: Uint8Array;
}

export interface CommitSignature {
  /** 1 is absent, 2 a vote for the block and 3 a vote for nil. */
  flag: number;
  address: Uint8Array;
  time: bigint;
  signature: Uint8Array;
}

export interface Commit {
  height: bigint;
  round: number;
  blockId: BlockId;
  signatures: CommitSignature[];
}

export interface SignedHeader {
  header: Header;
  commit: Commit;
}

export interface Validator {
  address: Uint8Array;
  /** As JSON names it, such as `tendermint/PubKeyEd25519`. */
  keyType: string;
  publicKey: Uint8Array;
  power: bigint;
}

export interface NodeStatus {
  chainId: string;
  version: string;
  height: bigint;
  time: bigint;
  earliestHeight: bigint;
  catchingUp: boolean;
  indexesTransactions: boolean;
}

export interface Block {
  header: Header;
  txs: Uint8Array[];
}

export interface ProofOp {
  type: string;
  key: Uint8Array;
  data: Uint8Array;
}

/** A query that failed, as for pruned state, is a reply too: its `code` is not 0. */
export interface QueryReply {
  code: number;
  codespace: string;
  log: string;
  height: bigint;
  key: Uint8Array;
  /** Undefined where the node wrote `null`. */
  value: Uint8Array | undefined;
  proofOps: ProofOp[];
}

export interface TxEvent {
  type: string;
  attributes: { key: string; value: string }[];
}

/** A header commits to `code`, `data` and the two gas figures only. */
export interface TxResult {
  code: number;
  data: Uint8Array;
  gasWanted: bigint;
  gasUsed: bigint;
  codespace: string;
  log: string;
  events: TxEvent[];
}

export interface TxProof {
  total: bigint;
  index: bigint;
  /** From the leaf upward. */
  aunts: Uint8Array[];
}

export interface TxReply {
  hash: Uint8Array;
  height: bigint;
  index: number;
  tx: Uint8Array;
  result: TxResult;
  proof: TxProof | undefined;
}

export interface TxSearchReply {
  txs: TxReply[];
  total: bigint;
}

export interface BlockResults {
  height: bigint;
  results: TxResult[];
}

/** The mempool's check of a transaction. */
export interface BroadcastReply {
  code: number;
  codespace: string;
  log: string;
  hash: Uint8Array;
}
