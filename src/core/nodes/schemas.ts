import * as v from 'valibot';
import { EMPTY, fromBase64, fromHex, toUtf8 } from '../bytes.ts';
import { attempt } from '../fault.ts';
import { converted } from '../text-schema.ts';
import { parseTime } from '../time.ts';
import type * as claims from './claims.ts';
import { MAX_VALIDATORS, VALIDATORS_PER_PAGE } from './limits.ts';

/** From CometBFT's JSON, 0.34 to 1.x, to domain form. Versions are told apart by shape: their names are unproven. */
type Reader<T> = v.GenericSchema<unknown, T>;

const MAX_LOG_LENGTH = 4096;
const MAX_AUNTS = 100;

/** Go writes an empty list or byte string as `null`, and leaves some zeros out. */
const orElse = <T>(reader: Reader<T>, empty: string | number | boolean | object): Reader<T> =>
  v.nullish(reader, empty) as Reader<T>;

/** The range is checked here because an encoder would wrap, and give two values one hash. */
function integer(min: bigint, max: bigint): Reader<bigint> {
  return v.pipe(
    v.union([v.pipe(v.string(), v.regex(/^-?\d{1,20}$/)), v.pipe(v.number(), v.safeInteger())]),
    v.transform((digits) => BigInt(digits)),
    v.minValue(min),
    v.maxValue(max),
  );
}

/** The length is checked before any item is read. */
const list = <T>(item: Reader<T>, maxLength = Number.POSITIVE_INFINITY): Reader<T[]> =>
  orElse(
    v.pipe(
      v.custom<unknown[]>((input) => Array.isArray(input) && input.length <= maxLength),
      v.array(item),
    ),
    [],
  );

const natural = integer(0n, 2n ** 63n - 1n);
const int64 = orElse(integer(-(2n ** 63n), 2n ** 63n - 1n), 0);
const uint64 = orElse(integer(0n, 2n ** 64n - 1n), 0);
const small = (max: bigint): Reader<number> => orElse(v.pipe(integer(0n, max), v.transform(Number)), 0);
const uint32 = small(2n ** 32n - 1n);
const time = converted(parseTime, 40);
const hex = orElse(converted(fromHex, 1024), '');
const base64 = orElse(converted(fromBase64), '');
const name = orElse(v.pipe(v.string(), v.maxLength(256)), '');
const text = orElse(v.string(), '');
const log = v.pipe(
  text,
  v.transform((whole) => whole.slice(0, MAX_LOG_LENGTH)),
);

const Parts = v.object({ total: uint32, hash: hex });
const BlockId: Reader<claims.BlockId> = v.pipe(
  v.object({ hash: hex, parts: v.nullish(Parts), part_set_header: v.nullish(Parts) }),
  v.transform((id) => ({ hash: id.hash, parts: id.parts ?? id.part_set_header ?? { total: 0, hash: EMPTY } })),
);

export const HeaderSchema: Reader<claims.Header> = v.pipe(
  v.object({
    version: v.object({ block: uint64, app: uint64 }),
    chain_id: name,
    height: natural,
    time,
    last_block_id: orElse(BlockId, {}),
    last_commit_hash: hex,
    data_hash: hex,
    validators_hash: hex,
    next_validators_hash: hex,
    consensus_hash: hex,
    app_hash: hex,
    last_results_hash: hex,
    evidence_hash: hex,
    proposer_address: hex,
  }),
  v.transform((header) => ({
    version: header.version,
    chainId: header.chain_id,
    height: header.height,
    time: header.time,
    lastBlockId: header.last_block_id,
    lastCommitHash: header.last_commit_hash,
    dataHash: header.data_hash,
    validatorsHash: header.validators_hash,
    nextValidatorsHash: header.next_validators_hash,
    consensusHash: header.consensus_hash,
    appHash: header.app_hash,
    lastResultsHash: header.last_results_hash,
    evidenceHash: header.evidence_hash,
    proposerAddress: header.proposer_address,
  })),
);

const CommitSignature: Reader<claims.CommitSignature> = v.pipe(
  v.object({
    block_id_flag: uint32,
    validator_address: hex,
    timestamp: orElse(time, '0001-01-01T00:00:00Z'),
    signature: base64,
  }),
  v.transform((vote) => ({
    flag: vote.block_id_flag,
    address: vote.validator_address,
    time: vote.timestamp,
    signature: vote.signature,
  })),
);

const Commit: Reader<claims.Commit> = v.pipe(
  v.object({
    height: natural,
    round: small(2n ** 31n - 1n),
    block_id: BlockId,
    signatures: list(CommitSignature, MAX_VALIDATORS),
  }),
  v.transform(({ block_id, ...commit }) => ({ ...commit, blockId: block_id })),
);

export const SignedHeaderSchema: Reader<claims.SignedHeader> = v.object({ header: HeaderSchema, commit: Commit });

export const ValidatorSchema: Reader<claims.Validator> = v.pipe(
  v.object({ address: hex, pub_key: v.object({ type: name, value: base64 }), voting_power: natural }),
  v.transform(({ address, pub_key, voting_power }) => ({
    address,
    keyType: pub_key.type,
    publicKey: pub_key.value,
    power: voting_power,
  })),
);

export const ValidatorPageSchema = v.object({
  block_height: natural,
  validators: list(ValidatorSchema, VALIDATORS_PER_PAGE),
  total: natural,
});

export const StatusSchema: Reader<claims.NodeStatus> = v.pipe(
  v.object({
    node_info: v.object({ network: name, version: name, other: v.nullish(v.object({ tx_index: name })) }),
    sync_info: v.object({
      latest_block_height: natural,
      latest_block_time: time,
      earliest_block_height: orElse(natural, 0),
      catching_up: orElse(v.boolean(), false),
    }),
  }),
  v.transform(({ node_info, sync_info }) => ({
    chainId: node_info.network,
    version: node_info.version,
    height: sync_info.latest_block_height,
    time: sync_info.latest_block_time,
    earliestHeight: sync_info.earliest_block_height,
    catchingUp: sync_info.catching_up,
    indexesTransactions: node_info.other?.tx_index !== 'off',
  })),
);

export const BlockchainSchema: Reader<claims.Header[]> = v.pipe(
  v.object({ block_metas: list(v.object({ header: HeaderSchema }), 100) }),
  v.transform(({ block_metas }) => block_metas.map(({ header }) => header)),
);

export const BlockSchema: Reader<claims.Block> = v.pipe(
  v.object({ block: v.object({ header: HeaderSchema, data: v.object({ txs: list(base64) }) }) }),
  v.transform(({ block }) => ({ header: block.header, txs: block.data.txs })),
);

const ProofOps = v.nullish(v.object({ ops: list(v.object({ type: name, key: base64, data: base64 }), 16) }));

/** The `response` of `abci_query`. */
export const QueryReplySchema: Reader<claims.QueryReply> = v.pipe(
  v.object({
    code: uint32,
    codespace: name,
    log,
    height: orElse(natural, 0),
    key: base64,
    value: v.nullish(base64),
    proofOps: ProofOps,
    proof_ops: ProofOps,
  }),
  v.transform(({ value, proofOps, proof_ops, ...reply }) => ({
    ...reply,
    value: value ?? undefined,
    proofOps: (proofOps ?? proof_ops)?.ops ?? [],
  })),
);

const textOfBase64 = (encoded: string): string | undefined => attempt(() => toUtf8(fromBase64(encoded)));

/** 0.34 writes attributes in base64. Plain keys such as `sender` or `amount` never all decode to words. */
function decodeEvents(events: claims.TxEvent[]): claims.TxEvent[] {
  const encoded = events.every(({ attributes }) =>
    attributes.every(({ key }) => /^[ -~]*$/.test(textOfBase64(key) ?? '\0')),
  );
  if (!encoded) return events;
  return events.map(({ type, attributes }) => ({
    type,
    attributes: attributes.map(({ key, value }) => ({
      key: textOfBase64(key) ?? key,
      value: textOfBase64(value) ?? value,
    })),
  }));
}

const Events = list(v.object({ type: text, attributes: list(v.object({ key: text, value: text })) }));

const TxResult: Reader<claims.TxResult> = v.pipe(
  v.object({
    code: uint32,
    data: base64,
    gas_wanted: int64,
    gas_used: int64,
    codespace: name,
    log,
    events: Events,
  }),
  v.transform(({ gas_wanted, gas_used, events, ...result }) => ({
    ...result,
    gasWanted: gas_wanted,
    gasUsed: gas_used,
    events: decodeEvents(events),
  })),
);

const TxProof = v.object({ total: orElse(natural, 0), index: orElse(natural, 0), aunts: list(base64, MAX_AUNTS) });

export const TxReplySchema: Reader<claims.TxReply> = v.pipe(
  v.object({
    hash: hex,
    height: natural,
    index: uint32,
    tx: base64,
    tx_result: TxResult,
    // A proof of another shape, such as one of shares, counts as none.
    proof: v.fallback(v.nullish(v.object({ proof: v.nullish(TxProof) })), undefined),
  }),
  v.transform(({ tx_result, proof, ...reply }) => ({
    ...reply,
    result: tx_result,
    // Asked for no proof, some versions write one that is all zeros.
    proof: proof?.proof?.total ? proof.proof : undefined,
  })),
);

export const TxSearchSchema: Reader<claims.TxSearchReply> = v.pipe(
  v.object({ txs: list(TxReplySchema, 100), total_count: natural }),
  v.transform(({ txs, total_count }) => ({ txs, total: total_count })),
);

/** All events in a block's results, those outside its transactions included. */
export const BlockEventsSchema: Reader<claims.TxEvent[]> = v.pipe(
  v.object({
    begin_block_events: Events,
    end_block_events: Events,
    finalize_block_events: Events,
    txs_results: list(v.object({ events: Events })),
  }),
  v.transform(({ txs_results, ...ofBlock }) =>
    [...Object.values(ofBlock), ...txs_results.map(({ events }) => events)].flatMap(decodeEvents),
  ),
);

export const BlockResultsSchema: Reader<claims.BlockResults> = v.pipe(
  v.object({ height: natural, txs_results: list(TxResult) }),
  v.transform(({ height, txs_results }) => ({ height, results: txs_results })),
);

export const BroadcastSchema: Reader<claims.BroadcastReply> = v.object({
  code: v.pipe(v.nonNullish(v.unknown()), uint32),
  codespace: name,
  log,
  hash: hex,
});

const MAX_SQUARE_WIDTH = 1024;

/** The reply to `prove_shares_v2`, on a chain whose blocks are squares of shares. Each list has one item for a row. */
export const ShareProofSchema = v.object({
  share_proof: v.object({
    data: list(base64),
    share_proofs: list(v.object({ nodes: list(base64, MAX_AUNTS) }), MAX_SQUARE_WIDTH),
    row_proof: v.object({ proofs: list(TxProof, MAX_SQUARE_WIDTH) }),
  }),
});

/** The reply to `tx_status`, which such a chain's nodes give with no index. */
export const TxStatusSchema = v.object({
  status: name,
  height: orElse(natural, 0),
  index: uint32,
  execution_code: uint32,
  codespace: name,
  error: log,
  gas_wanted: int64,
  gas_used: int64,
});
