import { sha256 } from '@noble/hashes/sha2.js';
import { equalBytes } from '../bytes.ts';
import { Lie, Unavailable } from '../fault.ts';
import { type LightClient, merkleRoot, merkleRootFrom, type TrustedHeader } from '../light/index.ts';
import type { Block, BlockResults, RpcNode, TxReply, TxResult } from '../nodes/index.ts';
import { early } from '../promises.ts';
import * as p from '../proto/index.ts';
import { checkAgainst } from './check-against.ts';
import { provenReading, type Reading, reportedReading } from './reading.ts';
import { paysForBlobs, proveOrdinaryTxs } from './shares.ts';

/** The part of a transaction's result that the next header commits to. */
export const Outcome = p.message('tendermint.abci.ExecTxResult', {
  /** Zero for success. */
  code: p.field(1, p.uint32),
  /** The responses to its messages. */
  data: p.field(2, p.bytes),
  gasWanted: p.field(5, p.int64),
  gasUsed: p.field(6, p.int64),
});
export type Outcome = p.Infer<typeof Outcome>;

export interface Receipt {
  hash: Uint8Array;
  tx: Uint8Array;
  height: bigint;
  /** Its place in the block. Only the outcome's proof fixes it. */
  index: number;
  /** The block's time. */
  time: bigint;
  /** Being in a block is not success. Undefined while `awaiting` says why. */
  outcome?: Outcome;
  /** The next block does not exist yet, or no node gave this block's results. */
  awaiting?: 'next-block' | 'results';
  /** No header commits to these: they are the node's word, whatever the basis. */
  reported: Pick<TxResult, 'codespace' | 'log' | 'events'>;
}

const outcomeOf = ({ code, data, gasWanted, gasUsed }: TxResult): Outcome => ({ code, data, gasWanted, gasUsed });

type Placed = Pick<TxReply, 'tx' | 'height' | 'index' | 'result'>;

function receiptOf({ tx, height, index, result }: Placed, time: bigint): Receipt {
  const { codespace, log, events } = result;
  return { hash: sha256(tx), tx, height, index, time, reported: { codespace, log, events } };
}

export function isIncluded({ tx, index, proof }: TxReply, dataHash: Uint8Array): boolean {
  if (proof?.index !== BigInt(index)) return false;
  const root = merkleRootFrom(sha256(tx), { index, total: Number(proof.total), aunts: proof.aunts });
  return root !== undefined && equalBytes(root, dataHash);
}

export function verifyResults(results: readonly TxResult[], next: Pick<TrustedHeader, 'lastResultsHash'>): void {
  if (!equalBytes(merkleRoot(results.map((result) => Outcome.encode(result))), next.lastResultsHash)) {
    throw new Lie('false-result', 'The node’s results for a block are not those that the chain’s validators signed.');
  }
}

function verifyOutcome(claim: TxReply, results: readonly TxResult[], next: TrustedHeader): Outcome {
  verifyResults(results, next);
  // One path fits several places in trees of other sizes, so the size must be the proven number of results.
  const result = claim.proof?.total === BigInt(results.length) ? results[claim.index] : undefined;
  if (!result) throw new Lie('false-inclusion', 'The node put a transaction in the wrong place in its block.');
  if (!equalBytes(Outcome.encode(result), Outcome.encode(claim.result))) {
    throw new Lie('false-result', 'The node misreported the result of a transaction.');
  }
  return outcomeOf(result);
}

/** The node's word for a transaction, under "Trust this node" or where a chain's blocks cannot be checked. */
export function reportedReceipt(node: RpcNode, hash: Uint8Array, claim: TxReply, time: bigint): Reading<Receipt> {
  const receipt = { ...receiptOf(claim, time), outcome: outcomeOf(claim.result) };
  if (!equalBytes(receipt.hash, hash)) throw new Unavailable('malformed-reply', 'The node gave another transaction.');
  return reportedReading(receipt, { height: claim.height, time, node: node.url });
}

const NOT_IN_BLOCK = 'The node claimed that a transaction is in a block that does not hold it.';

export interface ReceiptProver {
  light: Pick<LightClient, 'at' | 'blame'>;
  /** Whether the chain is proven to put its transactions in a tree of its own. */
  hasOwnTree(node: RpcNode): Promise<boolean>;
}

/** Undefined where the node gives no proof. One that fails is a lie. */
async function ordinaryTxsOf(
  light: ReceiptProver['light'],
  node: RpcNode,
  header: TrustedHeader,
): Promise<Uint8Array[] | undefined> {
  try {
    return await proveOrdinaryTxs(node, header);
  } catch (error) {
    if (error instanceof Lie) return light.blame(node, header, error);
    if (error instanceof Unavailable) return undefined;
    throw error;
  }
}

interface Begun {
  header: TrustedHeader;
  next: Promise<TrustedHeader>;
  results: Promise<BlockResults>;
}

/** As `proveReceipt`, for a square of shares. A transaction with a blob, or a result that is not kept, stays a claim. */
async function proveByShares(
  light: ReceiptProver['light'],
  node: RpcNode,
  hash: Uint8Array,
  claim: TxReply,
  { header, next, results }: Begun,
): Promise<Reading<Receipt>> {
  const txs = await ordinaryTxsOf(light, node, header);
  const tx = txs?.[claim.index];
  if (tx && !equalBytes(sha256(tx), hash)) return light.blame(node, header, new Lie('false-inclusion', NOT_IN_BLOCK));
  if (!tx && (claim.tx.length === 0 || (txs && !paysForBlobs(claim.tx)))) {
    throw new Unavailable('no-proof', 'The node did not show that transaction in its block.');
  }
  if (!tx) return reportedReceipt(node, hash, claim, header.time);
  const receipt = receiptOf({ ...claim, tx }, header.time);
  try {
    const nextHeader = await next;
    const { results: all } = await results;
    await checkAgainst(light, node, nextHeader, () => verifyResults(all, nextHeader));
    const outcome = outcomeOf(all[claim.index] as TxResult);
    return provenReading({ ...receipt, outcome }, claim.height, nextHeader, node.url);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    if (error.code !== 'height-ahead') return reportedReceipt(node, hash, { ...claim, tx }, header.time);
    return provenReading({ ...receipt, awaiting: 'next-block' }, claim.height, header, node.url);
  }
}

/** Proves that the transaction with `hash` is where `claim` says, and then, if the next block exists, how it ended. */
export async function proveReceipt(
  { light, hasOwnTree }: ReceiptProver,
  node: RpcNode,
  hash: Uint8Array,
  claim: TxReply,
): Promise<Reading<Receipt>> {
  const next = early(light.at(node, claim.height + 1n));
  const results = early(node.blockResults(claim.height));
  const header = await light.at(node, claim.height);
  const receipt = receiptOf(claim, header.time);

  const asked = equalBytes(receipt.hash, hash);
  if (!asked || !isIncluded(claim, header.dataHash)) {
    if (await hasOwnTree(node)) return proveByShares(light, node, hash, claim, { header, next, results });
    if (!asked) throw new Lie('wrong-transaction', 'The node gave another transaction than was asked for.');
    if (!claim.proof) throw new Unavailable('no-proof', 'The node answered without a proof.');
    return light.blame(node, header, new Lie('false-inclusion', NOT_IN_BLOCK));
  }

  try {
    const nextHeader = await next;
    const { results: all } = await results;
    const outcome = await checkAgainst(light, node, nextHeader, () => verifyOutcome(claim, all, nextHeader));
    return provenReading({ ...receipt, outcome }, claim.height, nextHeader, node.url);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    const awaiting = error.code === 'height-ahead' ? 'next-block' : 'results';
    return provenReading({ ...receipt, awaiting }, claim.height, header, node.url);
  }
}

function receiptsOf(height: bigint, time: bigint, txs: Block['txs'], results: readonly TxResult[]): Receipt[] {
  return txs.map((tx, index) => {
    const result = results[index];
    if (!result)
      throw new Unavailable('malformed-reply', 'The node gave fewer results than the block has transactions.');
    return { ...receiptOf({ tx, height, index, result }, time), outcome: outcomeOf(result) };
  });
}

export async function reportedBlock(node: RpcNode, height: bigint): Promise<Reading<Receipt[]>> {
  const [{ header, txs }, { results }] = await Promise.all([node.block(height), node.blockResults(height)]);
  return reportedReading(receiptsOf(height, header.time, txs, results), { height, time: header.time, node: node.url });
}

/** Every transaction of a block with its outcome, which also proves that no other is in it. */
export async function proveBlock(
  { light, hasOwnTree }: ReceiptProver,
  node: RpcNode,
  height: bigint,
): Promise<Reading<Receipt[]>> {
  const [header, next, { txs }, { results }] = await Promise.all([
    light.at(node, height),
    light.at(node, height + 1n),
    node.block(height),
    node.blockResults(height),
  ]);
  const rootOf = (list: readonly Uint8Array[]): Uint8Array => merkleRoot(list.map((tx) => sha256(tx)));
  const falseBlock = (): Promise<never> => {
    const message = 'The node’s transactions for a block are not those that the chain’s validators signed.';
    return light.blame(node, header, new Lie('false-block', message));
  };
  let held = equalBytes(rootOf(txs), header.dataHash);
  if (!held) {
    if (!(await hasOwnTree(node))) return falseBlock();
    const ordinary = await ordinaryTxsOf(light, node, header);
    if (ordinary && !equalBytes(rootOf(ordinary), rootOf(txs.slice(0, ordinary.length)))) return falseBlock();
    // With a result for each, no transaction with a blob is left unproven.
    held = ordinary?.length === results.length && ordinary.length === txs.length;
  }
  if (held) await checkAgainst(light, node, next, () => verifyResults(results, next));
  const receipts = receiptsOf(height, header.time, txs, results);
  return held
    ? provenReading(receipts, height, next, node.url)
    : reportedReading(receipts, { height, time: header.time, node: node.url });
}
