import { equalBytes } from '../bytes.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { Header } from '../nodes/index.ts';
import { type LightBlock, verifyOverlap, verifyQuorum } from './commit.ts';
import type { ValidatorSet } from './validator-set.ts';

export interface Timing {
  now: bigint;
  trustingPeriod: bigint;
  drift: bigint;
}

export interface Trusted {
  header: Header;
  /** The set that `header.nextValidatorsHash` names. A step to the very next block does without it. */
  nextValidators?: ValidatorSet;
}

export interface VerifiedBlock extends LightBlock {
  signedPower: bigint;
}

/** Equality has expired. [LCV-INV-TP.1] */
export const hasExpired = (time: bigint, { now, trustingPeriod }: Omit<Timing, 'drift'>): boolean =>
  time + trustingPeriod <= now;

export const trustLapsed = (): Fault =>
  new Fault('trust-lapsed', 'Sextant has not checked this chain for too long, and needs a new starting point.');

/** The local clock may be what is wrong, so this is never held against the node. */
export function assertNotFromFuture(header: Header, { now, drift }: Pick<Timing, 'now' | 'drift'>): void {
  if (header.time >= now + drift) {
    throw new Unavailable(
      'clock-behind',
      'The node’s block is dated in the future. This computer’s clock may be slow.',
    );
  }
}

export const wrongValidators = (height: bigint): Lie =>
  new Lie('validators-hash', `The node sent validators that are not those of block ${height}.`, { values: { height } });

export const wrongSuccessors = (height: bigint): Lie =>
  new Lie('next-validators', `The node sent validators that are not those whom block ${height} appointed.`, {
    values: { height },
  });

/**
 * One step from a trusted header to a later block. It reads no clock and asks no node. Undefined means that too few
 * of the trusted validators signed, which a block in between may mend; whatever is invalid throws. [LCV-FUNC-VALID.2]
 */
export async function verifyStep(
  trusted: Trusted,
  block: LightBlock,
  timing: Timing,
): Promise<VerifiedBlock | undefined> {
  const { header: from, nextValidators } = trusted;
  const { header, validators } = block;
  if (hasExpired(from.time, timing)) throw trustLapsed();
  if (header.height <= from.height || header.time <= from.time) {
    throw new Lie('block-order', `The node sent a block ${header.height} that does not come after ${from.height}.`, {
      values: { height: header.height, trustedHeight: from.height },
    });
  }
  assertNotFromFuture(header, timing);
  if (!equalBytes(validators.hash, header.validatorsHash)) throw wrongValidators(header.height);

  const adjacent = header.height === from.height + 1n;
  const successors = adjacent ? validators : nextValidators;
  if (!successors || !equalBytes(successors.hash, from.nextValidatorsHash)) throw wrongSuccessors(from.height);
  // The overlap comes before the quorum, so that a huge invented set costs little work.
  const vouching = adjacent ? [] : await verifyOverlap(successors, block);
  return vouching && { ...block, signedPower: await verifyQuorum(block, vouching) };
}
