import { concat } from '../bytes.ts';
import type { Commit, CommitSignature, Header } from '../nodes/index.ts';
import * as p from '../proto/index.ts';
import { merkleRoot } from './merkle.ts';

// The bytes that CometBFT hashes and signs. They are the same from 0.34 to 1.x.

const Version = p.message('tendermint.version.Consensus', { block: p.field(1, p.uint64), app: p.field(2, p.uint64) });
const Parts = p.message('tendermint.types.PartSetHeader', { total: p.field(1, p.uint32), hash: p.field(2, p.bytes) });
const BlockId = p.message('tendermint.types.BlockID', { hash: p.field(1, p.bytes), parts: p.field(2, Parts) });
const Text = p.message('google.protobuf.StringValue', { value: p.field(1, p.string) });
const Integer = p.message('google.protobuf.Int64Value', { value: p.field(1, p.int64) });
const Bytes = p.message('google.protobuf.BytesValue', { value: p.field(1, p.bytes) });

// One message in three parts, since the votes of a commit differ only in the middle one.
const VOTE = 'tendermint.types.CanonicalVote';
const VoteSubject = p.message(VOTE, {
  type: p.field(1, p.int32),
  height: p.field(2, p.sfixed64),
  round: p.field(3, p.sfixed64),
  blockId: p.field(4, BlockId),
});
const VoteTime = p.message(VOTE, { time: p.field(5, p.timestamp) });
const VoteChain = p.message(VOTE, { chainId: p.field(6, p.string) });
const PRECOMMIT = 2;

export function headerHash(header: Header): Uint8Array {
  const byteFields = [
    header.lastCommitHash,
    header.dataHash,
    header.validatorsHash,
    header.nextValidatorsHash,
    header.consensusHash,
    header.appHash,
    header.lastResultsHash,
    header.evidenceHash,
    header.proposerAddress,
  ];
  return merkleRoot([
    Version.encode(header.version),
    Text.encode({ value: header.chainId }),
    Integer.encode({ value: header.height }),
    p.timestamp.write(header.time),
    BlockId.encode(header.lastBlockId),
    ...byteFields.map((value) => Bytes.encode({ value })),
  ]);
}

/** What a validator signs to vote for the commit's block, by the time of its vote. */
export function voteSignBytes(
  chainId: string,
  { height, round, blockId }: Omit<Commit, 'signatures'>,
): (vote: Pick<CommitSignature, 'time'>) => Uint8Array {
  const subject = VoteSubject.encode({ type: PRECOMMIT, height, round: BigInt(round), blockId });
  const chain = VoteChain.encode({ chainId });
  return (vote) => {
    const time = VoteTime.encode(vote);
    return concat(p.writeVarint(subject.length + time.length + chain.length), subject, time, chain);
  };
}
