import { equalBytes } from '../bytes.ts';
import { Lie, Unavailable } from '../fault.ts';
import type { Header } from '../nodes/index.ts';
import { revealInvisible } from '../text.ts';
import { headerHash } from './encoding.ts';
import { ADDRESS_LENGTH } from './key-types.ts';

export const HASH_LENGTH = 32;
const BLOCK_PROTOCOL = 11n;

/** A header of the right chain and shape, with the hash that was computed from it. */
export interface HashedHeader extends Header {
  hash: Uint8Array;
}

/** An honest node may have followed its chain to a new id or a new protocol, so neither is held against it. */
export function checkHeader(header: Header, chainId: string): HashedHeader {
  if (header.chainId !== chainId) {
    const theirs = revealInvisible(header.chainId.slice(0, 50));
    throw new Unavailable('wrong-chain', `The node serves the chain "${theirs}", not "${chainId}".`);
  }
  if (header.version.block !== BLOCK_PROTOCOL) {
    throw new Unavailable(
      'unsupported-chain',
      `This chain is not supported: its blocks are of version ${header.version.block}, and Sextant can check only ${BLOCK_PROTOCOL}.`,
    );
  }
  const required = [header.validatorsHash, header.nextValidatorsHash];
  const optional = [
    header.lastBlockId.hash,
    header.lastBlockId.parts.hash,
    header.lastCommitHash,
    header.dataHash,
    header.consensusHash,
    header.lastResultsHash,
    header.evidenceHash,
  ].filter((hash) => hash.length > 0);
  const wellFormed =
    header.height > 0n &&
    header.proposerAddress.length === ADDRESS_LENGTH &&
    [...required, ...optional].every((hash) => hash.length === HASH_LENGTH);
  if (!wellFormed) throw new Lie('bad-header', 'The node sent a block header that no chain could have made.');
  return { ...header, hash: headerHash(header) };
}

/** Whether two headers cannot both be on one chain, where each block names the one before and is dated after it. */
export function contradict(a: HashedHeader, b: HashedHeader): boolean {
  if (a.height === b.height) return !equalBytes(a.hash, b.hash);
  const [lower, higher] = a.height < b.height ? [a, b] : [b, a];
  if (lower.time >= higher.time) return true;
  // The first block after a chain's restart from exported state names none.
  const named = higher.lastBlockId.hash;
  return higher.height === lower.height + 1n && named.length > 0 && !equalBytes(named, lower.hash);
}
