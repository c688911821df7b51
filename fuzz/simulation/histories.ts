import { EMPTY } from '../../src/core/bytes.ts';
import { ABSENT_VOTE, FOR_BLOCK } from '../../src/core/light/commit.ts';
import { headerHash, voteSignBytes } from '../../src/core/light/encoding.ts';
import { commitJson, headerJson, validatorJson } from '../../src/core/light/rpc-json.ts';
import { inventedHash } from '../../src/core/light/testing/signing.ts';
import { validatorSetOf } from '../../src/core/light/validator-set.ts';
import type { Header } from '../../src/core/nodes/index.ts';
import { DAY, HOUR, parseTime, SECOND } from '../../src/core/time.ts';
import { type Signer, signerNamed } from './keys.ts';
import { memo } from './memo.ts';
import { falseBalance, type State, stateWith, trueBalance } from './state.ts';

export const CHAIN_ID = 'simulated-1';
export const BLOCK_TIME = 6n * SECOND;
/** The blocks between these take six hours each, which puts 60 hours into a short chain. No wallet is open then. */
export const GAP = { from: 40, to: 50 };
const GENESIS = parseTime('2026-01-01T00:00:00Z');
const LONG_UNBONDING = 21n * DAY;
/** The first seat has as much as is under a third. */
const POWERS = [33n, 27n, 22n, 18n];

/** What makes one history of the chain. */
interface Rules {
  name: string;
  /** Blocks below `from` are the parent's. */
  fork?: { parent: History; from: number };
  /** Its nodes serve the real chain above this height. */
  last?: number;
  timeAt(height: number): bigint;
  validatorsAt(height: number): Signer[];
  /** The seat that does not vote. */
  absentAt?(height: number): number;
  /** The seat whose vote the next proposer relabelled. */
  relabelledAt?(height: number): number | undefined;
  stateAfter(height: number): State;
}

interface Block {
  hash: Uint8Array;
  headerJson: string;
  /** As a node saw it at its tip, or as the next block records it. */
  commitJson(canonical: boolean): string;
}

export interface History extends Rules {
  block(height: number): Block;
  validatorsJson(height: number): string;
  tipAt(time: bigint): number;
}

const PARTS = { total: 1, hash: inventedHash('parts') };
const setOf = memo(
  (signers: Signer[]) => ({ hash: validatorSetOf(signers).hash, json: JSON.stringify(signers.map(validatorJson)) }),
  (signers) => signers.map(({ address }) => address).join(),
);

function blockOf(rules: Rules, height: number, previous: Block | undefined): Block {
  const validators = rules.validatorsAt(height);
  const header: Header = {
    version: { block: 11n, app: 0n },
    chainId: CHAIN_ID,
    height: BigInt(height),
    time: rules.timeAt(height),
    lastBlockId: previous ? { hash: previous.hash, parts: PARTS } : { hash: EMPTY, parts: { total: 0, hash: EMPTY } },
    lastCommitHash: EMPTY,
    dataHash: inventedHash(rules.name),
    validatorsHash: setOf(validators).hash,
    nextValidatorsHash: setOf(rules.validatorsAt(height + 1)).hash,
    consensusHash: EMPTY,
    appHash: rules.stateAfter(height - 1).appHash,
    lastResultsHash: EMPTY,
    evidenceHash: EMPTY,
    proposerAddress: new Uint8Array(20),
  };
  const hash = headerHash(header);
  const commitWith = memo((relabelled: number | undefined) => {
    const vote = { height: header.height, round: 0, blockId: { hash, parts: PARTS } };
    const message = voteSignBytes(CHAIN_ID, vote)(header);
    // By turns another validator's address and nobody's.
    const label = (seat: number) => (height % 2 && validators.at(seat - 1)?.address) || hash.slice(0, 20);
    const signatures = validators.map(({ address, sign }, seat) => {
      if (seat === rules.absentAt?.(height)) return ABSENT_VOTE;
      const named = seat === relabelled ? label(seat) : address;
      return { flag: FOR_BLOCK, address: named, time: header.time, signature: sign(message) };
    });
    return JSON.stringify(commitJson({ ...vote, signatures }));
  });
  return {
    hash,
    headerJson: JSON.stringify(headerJson(header)),
    commitJson: (canonical) => commitWith(canonical ? rules.relabelledAt?.(height) : undefined),
  };
}

function historyOf(rules: Rules): History {
  const { fork, timeAt } = rules;
  const block: History['block'] = memo((height: number) =>
    fork && height < fork.from
      ? fork.parent.block(height)
      : blockOf(rules, height, height > 1 ? block(height - 1) : undefined),
  );
  function tipAt(time: bigint): number {
    let height = 0;
    for (let step = 2 ** 12; step >= 1; step /= 2) if (timeAt(height + step) <= time) height += step;
    return height;
  }
  return { ...rules, block, tipAt, validatorsJson: memo((height: number) => setOf(rules.validatorsAt(height)).json) };
}

export function realTimeAt(height: number): bigint {
  const slow = Math.min(Math.max(height, GAP.from), GAP.to) - GAP.from;
  return GENESIS + BigInt(height - slow) * BLOCK_TIME + BigInt(slow) * 6n * HOUR;
}

/** Which validator holds a seat at a height after the gap. Those from before it have all left. */
const TURNOVERS = {
  steady: () => 0,
  gradual: (height: number, seat: number) => Math.floor((height + 3 * seat) / 12),
  sudden: (height: number) => Math.floor(height / 20),
};

const team = (nameOf: (seat: number) => string): Signer[] =>
  POWERS.map((power, seat) => signerNamed(nameOf(seat), power));
const STRANGERS = team((seat) => `stranger ${seat}`);

export interface RealChain extends History {
  unbondingTime: bigint;
}

const realChain = (turnover: keyof typeof TURNOVERS, unbondingTime: bigint, relabels: boolean): RealChain => ({
  unbondingTime,
  ...historyOf({
    name: `${turnover} validators, ${unbondingTime / HOUR} hours to unbond${relabels ? ', relabelled votes' : ''}`,
    timeAt: realTimeAt,
    validatorsAt: (height) =>
      team((seat) => `${seat} ${height <= GAP.from ? 'founder' : TURNOVERS[turnover](height, seat)}`),
    absentAt: (height) => (height % 3 ? -1 : 1 + (height % 9) / 3),
    relabelledAt: (height) => (relabels && height % 5 < 2 ? height % 4 : undefined),
    stateAfter: (height) => stateWith(trueBalance(height), unbondingTime),
  }),
});

/** With 50 hours, as on Babylon, the founders have unbonded by the end of the gap. */
export const REAL_CHAINS = [
  realChain('steady', LONG_UNBONDING, false),
  realChain('steady', 50n * HOUR, true),
  realChain('gradual', 50n * HOUR, false),
  realChain('gradual', LONG_UNBONDING, true),
  realChain('sudden', 50n * HOUR, false),
];

export const falseState = (height: number, unbondingTime = LONG_UNBONDING): State =>
  stateWith(falseBalance(height), unbondingTime);

/** Made with nobody's keys, `lead` blocks above the real tip and dated a little ahead. */
export const inventedChain = memo((lead: number) =>
  historyOf({
    name: `an invented chain, ${lead} blocks ahead`,
    timeAt: (height) => realTimeAt(height - lead) + 2n * SECOND,
    validatorsAt: () => STRANGERS,
    stateAfter: falseState,
  }),
);

/** An invented chain whose last block, `last`, appoints the real validators, so that the real chain seems to go on. */
export const graftedChain = memo(
  (real: RealChain, last: number): History =>
    historyOf({
      name: `a grafted chain, invented up to block ${last}`,
      last,
      timeAt: realTimeAt,
      validatorsAt: (height) => (height > last ? real.validatorsAt(height) : STRANGERS),
      stateAfter: falseState,
    }),
  (real, last) => `${real.name} ${last}`,
);

/**
 * Who signs a fork: 33% of the power among strangers; 40% as the whole set; 82% in their own seats, for a second block
 * in one round; or the founders, days after they left.
 */
export type ForkKind = 'minority' | 'lunatic' | 'equivocation' | 'founders';

/** A fork with a shorter block time than the chain's gets above its tip, and one with a longer falls below. */
export const forkOf = memo(
  (parent: RealChain, kind: ForkKind, from: number, blockTime: bigint): History => {
    const seated = parent.validatorsAt(from);
    const forgers = { minority: [...seated.slice(0, 1), ...STRANGERS.slice(1)], lunatic: seated.slice(2) };
    const signers = kind === 'minority' || kind === 'lunatic' ? forgers[kind] : seated;
    const firstFalse = kind === 'equivocation' ? from : from - 1;
    // A slow fork states a minute, by which the wallet's trust would lapse before it could notice.
    const unbondingTime = blockTime > BLOCK_TIME ? 60n * SECOND : LONG_UNBONDING;
    return historyOf({
      name: `a fork (${kind}) from block ${from}, with a block every ${blockTime / SECOND} s`,
      fork: { parent, from },
      timeAt: (height) =>
        height < from || from <= GAP.to
          ? realTimeAt(height)
          : realTimeAt(from - 1) + BigInt(height - from + 1) * blockTime,
      validatorsAt: (height) => (height < from ? parent.validatorsAt(height) : signers),
      absentAt: () => (kind === 'equivocation' ? 3 : -1),
      stateAfter: (height) => (height < firstFalse ? parent.stateAfter(height) : falseState(height, unbondingTime)),
    });
  },
  (parent, ...rest) => `${parent.name} ${rest}`,
);
