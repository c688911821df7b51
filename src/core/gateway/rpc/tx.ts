import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { equalBytes, toBase64, toHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { Lie, Unavailable } from '../../fault.ts';
import { merkleRoot, merkleRootFrom } from '../../light/index.ts';
import { type RpcNode, type TxReply, TxReplySchema } from '../../nodes/index.ts';
import { parseReply, unprovable } from '../errors.ts';
import { askOnBehalf, awaitingNextBlock, type Upstream } from '../upstream.ts';
import { resultReply } from './blocks.ts';
import { Base64, Flag, method, Raw } from './method.ts';

const Hash = v.pipe(Base64, v.length(32));
const RawTx = v.object({ tx_result: Raw });

type TxJson = { hash: string; height: string; index: number; tx_result: object; tx: string; proof?: object };

function proofReply({ tx, index, proof }: TxReply): object | undefined {
  const root = proof && merkleRootFrom(sha256(tx), { index, total: Number(proof.total), aunts: proof.aunts });
  if (!root) return undefined;
  const path = { total: `${proof.total}`, index: `${index}`, leaf_hash: toBase64(merkleRoot([sha256(tx)])) };
  return { root_hash: toHex(root), data: toBase64(tx), proof: { ...path, aunts: proof.aunts.map(toBase64) } };
}

export async function verifiedTx(
  { client, unproven }: Upstream,
  node: RpcNode,
  raw: unknown,
  prove: boolean,
): Promise<TxJson> {
  const claim = parseReply(TxReplySchema, raw);
  const { value, basis } = await client.checkReceipt(node, claim);
  if (basis.kind !== 'proven' && !unproven) throw unprovable('What this chain’s blocks hold');
  if (value.awaiting === 'results') throw new Unavailable('pruned', 'The node does not give that block’s results.');
  if (!value.outcome) throw new Unavailable('height-ahead', 'The block that proves the result does not exist yet.');
  return {
    hash: toHex(value.hash),
    height: `${value.height}`,
    index: value.index,
    tx_result: resultReply(claim.result, parseReply(RawTx, raw).tx_result),
    tx: toBase64(value.tx),
    ...(prove && { proof: proofReply(claim) }),
  };
}

export const wrongTransaction = (): Lie =>
  new Lie('wrong-transaction', 'The node gave another transaction than was asked for.');

/** A transaction that is in a block is answered once the next block proves how it ended. */
export const onceSettled = <T>({ pool }: ChainClient, task: (node: RpcNode) => Promise<T>): Promise<T> =>
  awaitingNextBlock(
    () => pool.run(task),
    async () => true,
  );

export function findTx(upstream: Upstream, hash: Uint8Array, prove: boolean): Promise<TxJson> {
  return onceSettled(upstream.client, async (node) => {
    const raw = await askOnBehalf(node, 'tx', { hash: toBase64(hash), prove: true });
    if (!equalBytes(parseReply(TxReplySchema, raw).hash, hash)) throw wrongTransaction();
    return verifiedTx(upstream, node, raw, prove);
  });
}

export const tx = method({ hash: Hash, prove: Flag }, (upstream, { hash, prove }) => findTx(upstream, hash, prove), {
  bulky: true,
});
