import * as v from 'valibot';
import { BlockSchema, type BlockId as NodeBlockId, SignedHeaderSchema } from '../../nodes/index.ts';
import * as p from '../../proto/index.ts';
import { BlockId, Header } from '../../state/staking-history.ts';
import { badRequest, parseReply } from '../errors.ts';
import { CommitSig } from '../rpc/blocks.ts';
import { Hex } from '../rpc/method.ts';
import type { Upstream } from '../upstream.ts';
import { ask, type Reply } from './endpoint.ts';

const Data = p.message('tendermint.types.Data', { txs: p.repeated(1, p.bytes) });
/** Evidence is not verified, so none is given. */
const EvidenceList = p.message('tendermint.types.EvidenceList', {
  evidence: p.repeated(1, p.message('tendermint.types.Evidence', {})),
});
const Commit = p.message('tendermint.types.Commit', {
  height: p.field(1, p.int64),
  round: p.field(2, p.int32),
  blockId: p.field(3, BlockId),
  signatures: p.repeated(4, CommitSig),
});
export const Block = p.message('tendermint.types.Block', {
  header: p.field(1, Header),
  data: p.field(2, Data),
  evidence: p.field(3, EvidenceList),
  lastCommit: p.field(4, Commit),
});

const RawBlock = v.object({
  block_id: v.object({ hash: Hex, parts: v.object({ total: v.pipe(v.number(), v.safeInteger()), hash: Hex }) }),
  block: v.object({ header: v.unknown(), last_commit: v.unknown() }),
});

const idOf = ({ hash, parts }: NodeBlockId): p.Infer<typeof BlockId> => ({ hash, partSetHeader: parts });

export function heightIn({ height }: { height: bigint }): bigint {
  if (height < 1n) throw badRequest('A height is 1 or more.');
  return height;
}

/** `reported` if none of a JSON-RPC result was verified. */
export const basisOf = ({ client }: Upstream, result: unknown): Reply['basis'] =>
  client.trustNode || v.is(v.object({ unproven: v.literal(true) }), result) ? 'reported' : undefined;

export async function blockAt(
  upstream: Upstream,
  height?: bigint,
): Promise<Reply<{ blockId: p.Infer<typeof BlockId>; block: p.Infer<typeof Block> }>> {
  const result = await ask(upstream, 'block', { height: height?.toString() });
  const { block_id, block } = parseReply(RawBlock, result);
  const { header, commit } = parseReply(SignedHeaderSchema, { header: block.header, commit: block.last_commit });
  return {
    height: header.height,
    basis: basisOf(upstream, result),
    response: {
      blockId: idOf(block_id),
      block: {
        header: { ...header, lastBlockId: idOf(header.lastBlockId) },
        data: { txs: [...parseReply(BlockSchema, result).txs] },
        evidence: { evidence: [] },
        lastCommit: { ...commit, blockId: idOf(commit.blockId), signatures: [...commit.signatures] },
      },
    },
  };
}
