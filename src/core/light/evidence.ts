import { compareBytes, equalBytes } from '../bytes.ts';
import type { Header, RpcNode, Validator } from '../nodes/index.ts';
import { ignore } from '../promises.ts';
import { type Clock, formatTime, SECOND } from '../time.ts';
import type { Trace } from './bisection.ts';
import { ABSENT_VOTE, type Candidate, FOR_BLOCK, type LightBlock, votesFrom, withTrueAddresses } from './commit.ts';
import type { HashedHeader } from './header.ts';
import { commitJson, headerJson, validatorJson } from './rpc-json.ts';
import type { Source } from './source.ts';
import type { ForkSide } from './types.ts';

/** A node judges evidence by a block's final commit, which it has only once the next block is made. */
const ATTEMPTS = [0n, 3n * SECOND, 10n * SECOND];

interface Attack {
  conflicting: LightBlock;
  /** The block, on the peer's chain, by whose validators and time the evidence is weighed. */
  basis: LightBlock;
  byzantineValidators: Validator[];
}

const DERIVED = ['validatorsHash', 'nextValidatorsHash', 'consensusHash', 'appHash', 'lastResultsHash'] as const;

/** Whether the header states what running the chain's own history could not have produced. */
const isLunatic = (header: Header, real: Header): boolean =>
  DERIVED.some((field) => !equalBytes(header[field], real[field]));

const byPower = (a: Validator, b: Validator): number =>
  a.power === b.power ? compareBytes(a.address, b.address) : a.power > b.power ? -1 : 1;

/** Across rounds (amnesia), two votes prove nothing against the one who cast them. */
function doubleSigners(conflicting: LightBlock, real: Candidate): Validator[] {
  if (conflicting.commit.round !== real.commit.round) return [];
  return conflicting.validators.validators.filter((_, index) =>
    [conflicting, real].every(({ commit }) => commit.signatures[index]?.flag === FOR_BLOCK),
  );
}

/** Replays a trace against the peer's chain, and finds the first block that is not on it. [CMBC-LC-ATTACK-EVIDENCE.1] */
async function findAttack(source: Source, { base, steps }: Trace, peer: RpcNode): Promise<Attack | undefined> {
  const { height: peerTip } = await peer.status();
  let common: HashedHeader = base;
  for (const conflicting of steps) {
    const { header } = conflicting;
    const real = header.height > peerTip ? undefined : await source.candidate(peer, header.height);
    if (real && equalBytes(real.header.hash, header.hash)) {
      common = header;
    } else if (real && !isLunatic(header, real.header)) {
      return {
        conflicting,
        basis: await source.complete(peer, real),
        byzantineValidators: doubleSigners(conflicting, real),
      };
    } else {
      const basis = await source.complete(peer, await source.candidate(peer, common.height));
      return {
        conflicting,
        basis,
        byzantineValidators: votesFrom(basis.validators, conflicting).map(({ voter }) => voter),
      };
    }
  }
  return undefined;
}

/** [LC-DATA-EVIDENCE.1] */
function evidenceJson({ conflicting, basis, byzantineValidators }: Attack): object {
  const validators = conflicting.validators.validators.map(validatorJson);
  // A false vote for nil, which nothing here has checked, would spoil the evidence.
  const signatures = withTrueAddresses(conflicting).signatures.map((vote) =>
    vote.flag === FOR_BLOCK ? vote : ABSENT_VOTE,
  );
  const block = {
    signed_header: {
      header: headerJson(conflicting.header),
      commit: commitJson({ ...conflicting.commit, signatures }),
    },
    validator_set: { validators, proposer: validators[0] },
  };
  const height = `${basis.header.height}`;
  const byzantine = byzantineValidators.toSorted(byPower).map(validatorJson);
  const power = `${basis.validators.totalPower}`;
  const time = formatTime(basis.header.time);
  return {
    type: 'tendermint/LightClientAttackEvidence',
    // CometBFT 0.38 reads the first spelling and later releases the second. Each passes over what it does not know.
    value: {
      ConflictingBlock: block,
      CommonHeight: height,
      ByzantineValidators: byzantine,
      TotalVotingPower: power,
      Timestamp: time,
      conflicting_block: block,
      common_height: height,
      byzantine_validators: byzantine,
      total_voting_power: power,
      timestamp: time,
    },
  };
}

export interface EvidenceContext {
  source: Source;
  clock: Clock;
  closed: AbortSignal;
}

/** Gives `peer` the evidence against the other side's trace, and tells what it made of it. [LC-SUBMIT-EVIDENCE.1] */
export async function sendEvidence(
  { source, clock, closed }: EvidenceContext,
  against: Trace,
  peer: RpcNode,
): Promise<ForkSide['evidence']> {
  let outcome: ForkSide['evidence'] = 'unsent';
  for (const delay of ATTEMPTS) {
    if (delay > 0n) await clock.sleep(delay, closed);
    const attack = await findAttack(source, against, peer).catch(ignore);
    if (!attack) continue;
    // CometBFT 0.38 takes evidence that accuses nobody, but reads it back from bytes as invalid. The node that took it
    // would lose its peers and propose blocks that nobody accepts.
    if (attack.byzantineValidators.length === 0) break;
    outcome = await peer.broadcastEvidence(evidenceJson(attack)).then(
      () => 'accepted' as const,
      () => 'refused' as const,
    );
    if (outcome === 'accepted') break;
  }
  return outcome;
}
