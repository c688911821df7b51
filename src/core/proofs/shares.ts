import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { concat, EMPTY, equalBytes, fromUtf8, toBase64, toHex } from '../bytes.ts';
import { Lie, Unavailable } from '../fault.ts';
import { merkleRootFrom } from '../light/index.ts';
import { type RpcNode, ShareProofSchema, type TxReply, TxStatusSchema } from '../nodes/index.ts';

// Some chains lay a block out as a square of shares. Its data hash is the usual tree over the roots of its rows and
// columns, each doubled in length by erasure coding, and each a tree whose nodes also carry a range of namespaces.
// Ordinary transactions come first, in the block's order, as one run of shares. Proving that whole run fixes a
// transaction's index, and so its result, which a proof of its own shares would not.

const SHARE_BYTES = 512;
const NAMESPACE_BYTES = 29;
const NODE_BYTES = 2 * NAMESPACE_BYTES + sha256.outputLen;
const TX_NAMESPACE = new Uint8Array(NAMESPACE_BYTES).fill(1, -1);
const PARITY_NAMESPACE = new Uint8Array(NAMESPACE_BYTES).fill(0xff);
/** After the namespace come a byte of flags, in a run's first share its length, and where the next item starts. */
const LENGTH_AT = NAMESPACE_BYTES + 1;
const [FIRST_HEAD, LATER_HEAD] = [LENGTH_AT + 8, LENGTH_AT + 4];
/** 4 MiB. Blobs, which fill most of a block, are not among them. */
const MAX_TX_SHARES = 8192;

export type ShareProof = v.InferOutput<typeof ShareProofSchema>['share_proof'];

const namespaceOf = (bytes: Uint8Array): Uint8Array => bytes.subarray(0, NAMESPACE_BYTES);

function leafOf(share: Uint8Array): Uint8Array {
  const namespace = namespaceOf(share);
  return concat(namespace, namespace, sha256(concat(Uint8Array.of(0), namespace, share)));
}

/** A node's range leaves out the namespace of the erasure coding, unless it holds nothing else. */
function parentOf(left: Uint8Array, right: Uint8Array): Uint8Array {
  const last = equalBytes(namespaceOf(right), PARITY_NAMESPACE) ? left : right;
  const highest = last.subarray(NAMESPACE_BYTES, 2 * NAMESPACE_BYTES);
  return concat(namespaceOf(left), highest, sha256(concat(Uint8Array.of(1), left, right)));
}

/** The root of a row of `size` leaves that starts with `shares`. `nodes` stand for the rest, from the left. */
function rowRoot(shares: Uint8Array[], nodes: Uint8Array[], size: number): Uint8Array | undefined {
  const rest = [...nodes];
  function rootOf(from: number, count: number): Uint8Array | undefined {
    const share = shares[from];
    if (!share) return rest.shift();
    if (count === 1) return leafOf(share);
    const [left, right] = [rootOf(from, count / 2), rootOf(from + count / 2, count / 2)];
    return left && right && parentOf(left, right);
  }
  const root = nodes.every(({ length }) => length === NODE_BYTES) ? rootOf(0, size) : undefined;
  return rest.length === 0 ? root : undefined;
}

/** Whether the proof's shares are the square's first `count`. Their places come from us, never from the proof. */
export function holdsFirstShares(proof: ShareProof, count: number, dataHash: Uint8Array): boolean {
  const { data, share_proofs: rows, row_proof: paths } = proof;
  const total = Number(paths.proofs[0]?.total ?? 0n);
  const width = total / 4;
  if (width < 1 || 2 ** Math.round(Math.log2(width)) !== width) return false;
  if (data.length !== count || rows.length !== Math.ceil(count / width) || rows.length > width) return false;
  if (data.some(({ length }) => length !== SHARE_BYTES)) return false;
  return rows.every(({ nodes }, index) => {
    const row = rowRoot(data.slice(index * width, (index + 1) * width), nodes, 2 * width);
    const root = row && merkleRootFrom(row, { index, total, aunts: paths.proofs[index]?.aunts ?? [] });
    return root !== undefined && equalBytes(root, dataHash);
  });
}

const unknownLayout = (): Unavailable =>
  new Unavailable('no-result', 'The block’s transactions are too many to prove, or laid out in an unknown way.');

/** The bytes in the run of ordinary transactions, from the square's first share. */
function runLength(first: Uint8Array): number {
  if (!equalBytes(namespaceOf(first), TX_NAMESPACE)) return 0;
  // Version 0, and the start of a run.
  if (first[NAMESPACE_BYTES] !== 1) throw unknownLayout();
  return new DataView(first.buffer, first.byteOffset).getUint32(LENGTH_AT);
}

/** Each transaction has its length before it, as a varint. */
export function transactionsIn(shares: Uint8Array[]): Uint8Array[] {
  const length = shares[0] ? runLength(shares[0]) : 0;
  const run = concat(...shares.map((share, at) => share.subarray(at === 0 ? FIRST_HEAD : LATER_HEAD)));
  if (length > run.length) throw unknownLayout();
  const txs: Uint8Array[] = [];
  for (let at = 0; at < length; ) {
    let size = 0;
    for (let scale = 1, more = true; more; scale *= 0x80) {
      const byte = run[at++];
      if (byte === undefined || scale > 2 ** 28) throw unknownLayout();
      size += (byte & 0x7f) * scale;
      more = byte >= 0x80;
    }
    if (at + size > length) throw unknownLayout();
    txs.push(run.slice(at, at + size));
    at += size;
  }
  return txs;
}

function parsed<T>(schema: v.GenericSchema<unknown, T>, reply: unknown, method: string): T {
  const result = v.safeParse(schema, reply, { abortEarly: true });
  if (result.success) return result.output;
  throw new Unavailable('malformed-reply', `The node’s reply to ${method} is malformed or out of range.`);
}

/** Every transaction of the block that carries no blob, in order. Throws `false-inclusion` for a proof that fails. */
export async function proveOrdinaryTxs(
  node: RpcNode,
  { height, dataHash }: { height: bigint; dataHash: Uint8Array },
): Promise<Uint8Array[]> {
  async function firstShares(count: number): Promise<Uint8Array[]> {
    const params = { height: `${height}`, startShare: '0', endShare: `${count}` };
    const reply = await node.call('prove_shares_v2', params, 'costly');
    const proof = parsed(ShareProofSchema, reply, 'prove_shares_v2').share_proof;
    if (holdsFirstShares(proof, count, dataHash)) return proof.data;
    throw new Lie('false-inclusion', 'The node’s shares of a block are not those that the chain’s validators signed.');
  }
  const first = await firstShares(1);
  const beyondFirst = Math.max(0, runLength(first[0] as Uint8Array) - (SHARE_BYTES - FIRST_HEAD));
  const count = 1 + Math.ceil(beyondFirst / (SHARE_BYTES - LATER_HEAD));
  if (count > MAX_TX_SHARES) throw unknownLayout();
  return transactionsIn(count === 1 ? first : await firstShares(count));
}

/** Where a node with no index says that a transaction ran, and how. It gives neither its bytes nor its events. */
export async function claimByStatus(node: RpcNode, hash: Uint8Array): Promise<TxReply | undefined> {
  const reply = parsed(TxStatusSchema, await node.call('tx_status', { hash: toBase64(hash) }), 'tx_status');
  if (reply.status !== 'COMMITTED') return undefined;
  const { height, index, execution_code: code, codespace, error: log, gas_wanted, gas_used } = reply;
  const result = { code, codespace, log, data: EMPTY, events: [], gasWanted: gas_wanted, gasUsed: gas_used };
  return { hash, height, index, tx: EMPTY, result, proof: undefined };
}

/** Only such a transaction lies outside the run of ordinary ones. A memo could say the same, and gain only the mark of a claim. */
export const paysForBlobs = (tx: Uint8Array): boolean => toHex(tx).includes(toHex(fromUtf8('.MsgPayForBlobs')));
