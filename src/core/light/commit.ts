import { EMPTY, equalBytes, toHex } from '../bytes.ts';
import { Lie, Unavailable } from '../fault.ts';
import type { Commit, CommitSignature, SignedHeader, Validator } from '../nodes/index.ts';
import { ZERO_TIME } from '../time.ts';
import { voteSignBytes } from './encoding.ts';
import { checkHeader, HASH_LENGTH, type HashedHeader } from './header.ts';
import { ADDRESS_LENGTH, allSignaturesValid } from './key-types.ts';
import type { ValidatorSet, Voters } from './validator-set.ts';

const ABSENT = 1;
export const FOR_BLOCK = 2;
const FOR_NIL = 3;

export const ABSENT_VOTE: CommitSignature = { flag: ABSENT, address: EMPTY, time: ZERO_TIME, signature: EMPTY };

/** A header with a well-formed commit that names it. No signature has been checked. */
export interface Candidate {
  header: HashedHeader;
  commit: Commit;
}

/** [LCV-DATA-LIGHTBLOCK.1], less the next validators, which are fetched when a step needs them. */
export interface LightBlock extends Candidate {
  validators: ValidatorSet;
}

interface Vote {
  entry: CommitSignature;
  voter: Validator;
}

function isWellFormed({ flag, address, signature }: CommitSignature): boolean {
  // Nothing reads an absent vote's time, and implementations differ on what they write there.
  if (flag === ABSENT) return address.length === 0 && signature.length === 0;
  if (flag === FOR_BLOCK || flag === FOR_NIL) return address.length === ADDRESS_LENGTH && signature.length > 0;
  // Forks of CometBFT have added flags, as for aggregated signatures.
  throw new Unavailable(
    'unsupported-chain',
    `This chain is not supported: its votes are of an unknown kind (${flag}).`,
  );
}

export function checkCandidate(signed: SignedHeader, chainId: string): Candidate {
  const header = checkHeader(signed.header, chainId);
  const { commit } = signed;
  const { signatures, blockId } = commit;
  if (signatures.length === 0 || !signatures.every(isWellFormed) || blockId.parts.hash.length !== HASH_LENGTH) {
    throw new Lie('bad-commit', 'The node sent a list of votes that no chain could have made.');
  }
  if (commit.height !== header.height) {
    throw new Lie('commit-height', `The node sent block ${header.height} with the votes of another height.`, {
      values: { height: header.height },
    });
  }
  if (!equalBytes(blockId.hash, header.hash)) {
    throw new Lie(
      'header-hash',
      `The node sent a block ${header.height} that is not the one the validators voted for.`,
      { values: { height: header.height } },
    );
  }
  return { header, commit };
}

export function assertOneVoteEach({ header, commit, validators: { validators } }: LightBlock): void {
  if (commit.signatures.length === validators.length) return;
  throw new Lie('commit-size', `The node sent block ${header.height} without exactly one vote for each validator.`, {
    values: { height: header.height },
  });
}

const powerOf = (votes: Vote[]): bigint => votes.reduce((sum, { voter }) => sum + voter.power, 0n);

async function assertSigned({ header, commit }: Candidate, votes: Vote[]): Promise<void> {
  const messageOf = voteSignBytes(header.chainId, commit);
  const signed = votes.map(({ entry, voter }) => ({
    keyType: voter.keyType,
    publicKey: voter.publicKey,
    message: messageOf(entry),
    signature: entry.signature,
  }));
  if (!(await allSignaturesValid(signed))) {
    throw new Lie('bad-signature', `The node sent block ${header.height} with a false signature.`, {
      values: { height: header.height },
    });
  }
}

/**
 * The votes for the block, each with the validator at its place in the set. The address on a vote is never read: no
 * signature covers it, and before CometBFT 0.38.21 a proposer could change it in the commit that honest nodes serve.
 */
function votesIn(block: LightBlock): Vote[] {
  assertOneVoteEach(block);
  return block.validators.validators.flatMap((voter, index) => {
    const entry = block.commit.signatures[index];
    return entry?.flag === FOR_BLOCK ? [{ entry, voter }] : [];
  });
}

/** The commit as it is passed on to others, who may read the address on a vote. */
export function withTrueAddresses(block: LightBlock): Commit {
  const addresses = new Map(votesIn(block).map(({ entry, voter }) => [entry, voter.address]));
  const signatures = block.commit.signatures.map((entry) => ({
    ...entry,
    address: addresses.get(entry) ?? entry.address,
  }));
  return { ...block.commit, signatures };
}

/** Those of the votes that come from `trusted`, with the power that they have there. Strangers are passed over. */
export function votesFrom(trusted: Voters, block: LightBlock): Vote[] {
  const byAddress = new Map(trusted.validators.map((validator) => [toHex(validator.address), validator]));
  return votesIn(block).flatMap(({ entry, voter: { address } }) => {
    const voter = byAddress.get(toHex(address));
    return voter ? [{ entry, voter }] : [];
  });
}

/**
 * The fewest leading votes by which more than a third of `trusted` signed, so that one honest validator did, with
 * their signatures verified. Undefined when there are not enough. [CMBC-VAL-CONTAINS-CORR.1]
 */
export async function verifyOverlap(trusted: Voters, block: LightBlock): Promise<Vote[] | undefined> {
  const votes = votesFrom(trusted, block);
  let power = 0n;
  const last = votes.findIndex(({ voter }) => {
    power += voter.power;
    return power * 3n > trusted.totalPower;
  });
  if (last < 0) return undefined;
  const enough = votes.slice(0, last + 1);
  await assertSigned(block, enough);
  return enough;
}

/**
 * Requires the votes of more than two thirds of the block's own validators, and returns their power. Every vote that
 * is counted is verified, also past the threshold; `verified` spares those already checked under the same key.
 * [CMBC-VAL-COMMIT.1]
 */
export async function verifyQuorum(block: LightBlock, verified: Vote[] = []): Promise<bigint> {
  const { header, validators } = block;
  const votes = votesIn(block);
  const signedPower = powerOf(votes);
  if (signedPower * 3n <= validators.totalPower * 2n) {
    throw new Lie('no-quorum', `The node sent a block ${header.height} that too few validators signed.`, {
      values: { height: header.height },
    });
  }
  const checkedUnder = new Map(verified.map(({ entry, voter }) => [entry, voter.publicKey]));
  const unchecked = votes.filter(({ entry, voter }) => {
    const key = checkedUnder.get(entry);
    return !key || !equalBytes(key, voter.publicKey);
  });
  await assertSigned(block, unchecked);
  return signedPower;
}
