import { compareBytes, equalBytes } from '../bytes.ts';
import type { Header, RpcNode, Validator } from '../nodes/index.ts';
import { type Clock, formatTime, SECOND } from '../time.ts';
import type { Trace } from './bisection.ts';
import { ABSENT_VOTE, type Candidate, FOR_BLOCK, type LightBlock, votesFrom } from './commit.ts';
import type { HashedHeader } from './header.ts';
import { commitJson, headerJson, validatorJson } from './rpc-json.ts';
import type { Source } from './source.ts';
import type { ForkSide } from './types.ts';
import { ignore } from './waiting.ts';

/** A node judges evidence by a block's final commit, which it has only once the next block is made. */
const ATTEMPTS = [0n, 3n * SECOND, 10n * SECOND];

interface Charge {
  conflicting: LightBlock;
  /** The block, on the judge's chain, by whose validators and time the evidence is weighed. */
  basis: LightBlock;
  accused: Validator[];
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

/** Replays a trace against the judge's chain, and charges the first block that is not on it. */
async function findCharge(source: Source, { base, steps }: Trace, judge: RpcNode): Promise<Charge | undefined> {
  const { height: judgeTip } = await judge.status();
  let common: HashedHeader = base;
  for (const conflicting of steps) {
    const { header } = conflicting;
    const real = header.height > judgeTip ? undefined : await source.candidate(judge, header.height);
    if (real && equalBytes(real.header.hash, header.hash)) {
      common = header;
    } else if (real && !isLunatic(header, real.header)) {
      return { conflicting, basis: await source.complete(judge, real), accused: doubleSigners(conflicting, real) };
    } else {
      const basis = await source.complete(judge, await source.candidate(judge, common.height));
      return { conflicting, basis, accused: votesFrom(basis.validators, conflicting).map(({ voter }) => voter) };
    }
  }
  return undefined;
}

function evidenceJson({ conflicting, basis, accused }: Charge): object {
  const validators = conflicting.validators.validators.map(validatorJson);
  // Nothing here has checked a vote for nil or the address on a vote, and a false one would spoil the evidence.
  const signatures = conflicting.validators.validators.map(({ address }, index) => {
    const vote = conflicting.commit.signatures[index];
    return vote?.flag === FOR_BLOCK ? { ...vote, address } : ABSENT_VOTE;
  });
  const block = {
    signed_header: {
      header: headerJson(conflicting.header),
      commit: commitJson({ ...conflicting.commit, signatures }),
    },
    validator_set: { validators, proposer: validators[0] },
  };
  const height = `${basis.header.height}`;
  const byzantine = accused.toSorted(byPower).map(validatorJson);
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

export interface Courier {
  source: Source;
  clock: Clock;
  closed: AbortSignal;
}

/** Gives `judge` the evidence against the other side's trace, and tells what it made of it. */
export async function sendEvidence(
  { source, clock, closed }: Courier,
  against: Trace,
  judge: RpcNode,
): Promise<ForkSide['evidence']> {
  let outcome: ForkSide['evidence'] = 'unsent';
  for (const delay of ATTEMPTS) {
    if (delay > 0n) await clock.sleep(delay, closed);
    const charge = await findCharge(source, against, judge).catch(ignore);
    if (!charge) continue;
    // CometBFT 0.38 takes evidence that accuses nobody, but reads it back from bytes as invalid. The node that took it
    // would lose its peers and propose blocks that nobody accepts.
    if (charge.accused.length === 0) break;
    outcome = await judge.broadcastEvidence(evidenceJson(charge)).then(
      () => 'accepted' as const,
      () => 'refused' as const,
    );
    if (outcome === 'accepted') break;
  }
  return outcome;
}
