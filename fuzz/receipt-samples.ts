import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { fromHex, fromUtf8, toBase64, toHex } from '../src/core/bytes.ts';
import { Fault } from '../src/core/fault.ts';
import { merkleRoot, type TrustedHeader } from '../src/core/light/index.ts';
import { headerJson } from '../src/core/light/rpc-json.ts';
import { fakeChain } from '../src/core/light/testing/chain.ts';
import { BlockResultsSchema, BlockSchema, type RpcNode, TxReplySchema } from '../src/core/nodes/index.ts';
import { proveBlock, proveReceipt, type Receipt } from '../src/core/proofs/index.ts';
import { isIncluded, Outcome, type ReceiptProver } from '../src/core/proofs/receipt.ts';
import { auntsOf } from '../src/core/proofs/testing/tree.ts';
import { type Json, jsonBytes, parse, type Sample, vectors } from './sample.ts';

const HEIGHT = 5n;
const header = fakeChain().header(HEIGHT);

const resultJson = (index: number): Json => ({
  code: index % 2 === 0 ? 0 : 5,
  data: toBase64(fromUtf8(`the response to ${index}`)),
  gas_wanted: '200000',
  gas_used: `${70_000 + index}`,
  events: [{ type: 'transfer', attributes: [{ key: 'amount', value: '1uatom' }] }],
});

/** Trusts a header at any height, and only the two around `HEIGHT` commit to anything. */
function proverOf(hashes: Uint8Array[], results: Json): ReceiptProver {
  const outcomes = v.parse(BlockResultsSchema, results).results.map((result) => Outcome.encode(result));
  const [none, dataHash, lastResultsHash] = [[], hashes, outcomes].map(merkleRoot);
  const at = async (_: RpcNode, height: bigint): Promise<TrustedHeader> =>
    ({
      ...header,
      height,
      hash: none,
      witnesses: [],
      dataHash: height === HEIGHT ? dataHash : none,
      lastResultsHash: height === HEIGHT + 1n ? lastResultsHash : none,
    }) as unknown as TrustedHeader;
  return { light: { at, blame: (_node, _header, error) => Promise.reject(error) }, hasOwnTree: async () => false };
}

/** All of a receipt but what it marks as the node's word. */
const proven = ({ reported: _, ...receipt }: Receipt): unknown => receipt;

const ReceiptReplies = v.object({ claim: TxReplySchema, results: BlockResultsSchema });
const BlockReplies = v.object({ block: BlockSchema, results: BlockResultsSchema });

/** A block of `size` transactions: each one's receipt, and the whole. */
function ownSamples(size: number): Sample[] {
  const txs = Array.from({ length: size }, (_, index) => fromUtf8(`transaction number ${index}`));
  const hashes = txs.map((tx) => sha256(tx));
  const results = { height: `${HEIGHT}`, txs_results: txs.map((_, index) => resultJson(index)) };
  const prover = proverOf(hashes, results);

  const receipts = txs.map((tx, index): Sample => {
    const proof = { total: `${size}`, index: `${index}`, aunts: auntsOf(hashes, index).map(toBase64) };
    const place = { hash: toHex(sha256(tx)), height: `${HEIGHT}`, index, proof: { proof } };
    const claim = { ...place, tx: toBase64(tx), tx_result: resultJson(index) };
    async function read(bytes: Uint8Array): Promise<unknown> {
      const replies = parse(ReceiptReplies, bytes);
      const node = { blockResults: async () => replies.results } as unknown as RpcNode;
      return proven((await proveReceipt(prover, node, sha256(tx), replies.claim)).value);
    }
    return { name: `own receipt ${index} of ${size}`, bytes: jsonBytes({ claim, results }), read, verifies: true };
  });

  async function read(bytes: Uint8Array): Promise<unknown> {
    const replies = parse(BlockReplies, bytes);
    const node = { block: async () => replies.block, blockResults: async () => replies.results } as unknown as RpcNode;
    return (await proveBlock(prover, node, HEIGHT)).value.map(proven);
  }
  const block = { block: { header: headerJson(header), data: { txs: txs.map(toBase64) } } };
  return [...receipts, { name: `own block of ${size}`, bytes: jsonBytes({ block, results }), read, verifies: true }];
}

/** These come without their block's results, so only the transaction is proven, and not its place. */
function recordedSamples(): Sample[] {
  return vectors('rpc').flatMap(({ name, json }) => {
    const { result } = json<Json>();
    if (!result?.proof?.root_hash) return [];
    function read(bytes: Uint8Array): Uint8Array {
      const claim = parse(TxReplySchema, bytes);
      if (!isIncluded(claim, fromHex(result.proof.root_hash))) throw new Fault('not-included', 'The path fails.');
      return claim.tx;
    }
    return { name, bytes: jsonBytes(result), read, verifies: true };
  });
}

export const receiptSamples = (): Sample[] => [...[0, 1, 2, 3, 5].flatMap(ownSamples), ...recordedSamples()];
