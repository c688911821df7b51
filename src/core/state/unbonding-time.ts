import { toHex } from '../bytes.ts';
import { type FailureCode, Fault, isFault, Unavailable } from '../fault.ts';
import {
  AGREEING_OPERATORS,
  type Head,
  type LightClient,
  type TrustedHeader,
  type TrustStatus,
} from '../light/index.ts';
import type { Pool, RpcNode } from '../nodes/index.ts';
import { early } from '../promises.ts';
import { type Clock, HOUR } from '../time.ts';
import type { ChainState } from './chain-state.ts';
import { readStakingParams } from './staking.ts';

/** Governance can shorten the unbonding time, so it is proven again this often. */
const RECHECK = HOUR;
/** Proven state that Sextant cannot read an unbonding time from, as on a chain that another one secures. */
const UNREADABLE: FailureCode[] = [
  'not-provable',
  'malformed',
  'repeated-field',
  'too-deep',
  'unknown-field',
  'bad-time',
];

export interface PeriodOptions {
  light: LightClient;
  pool: Pick<Pool, 'nodes'>;
  clock: Pick<Clock, 'now'>;
  /** Proves what `reader` reads at one height, by `light` as it was given. */
  readAt<T>(node: RpcNode, height: bigint, reader: (state: ChainState) => Promise<T>): Promise<T>;
}

const rootOf = ({ root }: TrustStatus): string | undefined => root && `${toHex(root.hash)} ${root.adoptedAt}`;

/** Only a proof can say that there is none. A node's word that it has no such store is a refusal like any other. */
async function unbondingTimeIn(state: ChainState): Promise<bigint | undefined> {
  try {
    return (await readStakingParams(state)).unbondingTime;
  } catch (error) {
    if (isFault(error, ...UNREADABLE)) return undefined;
    throw error;
  }
}

/**
 * Ties the trusting period to the proven unbonding time. A forged header would state the period that excuses it, so the
 * first value comes from the root's own state. Each later one comes from a header that the value before has judged.
 */
export function keepTrustingPeriod({ light, pool, clock, readAt }: PeriodOptions): {
  /** Gives out no header that only an unproven period vouches for. */
  light: LightClient;
  /** Runs beside each read of the newest state. */
  proveUnbondingTime(node: RpcNode, state: ChainState): Promise<void>;
} {
  /** What was found under one root says nothing under the next. */
  let settled: { root: string | undefined; until: bigint } | undefined;

  /** False if the node cannot show the root's state, which many have pruned. */
  async function proveAtRoot(node: RpcNode, before: TrustStatus): Promise<boolean> {
    let unbondingTime: bigint | undefined;
    try {
      unbondingTime = await readAt(node, (before.root?.height ?? 0n) - 1n, unbondingTimeIn);
    } catch (error) {
      if (error instanceof Unavailable || (error instanceof Fault && error.code === 'bad-height')) return false;
      throw error;
    }
    const now = await light.status();
    if (rootOf(now) !== rootOf(before)) return false;
    if (!now.periodProven) await light.setUnbondingTime(unbondingTime, 'root');
    return true;
  }

  /** A header that three operators have is as good as an agreed root, however long the step to it. */
  function isAgreed({ node, witnesses }: TrustedHeader): boolean {
    const having = pool.nodes().filter(({ url }) => url === node || witnesses.includes(url));
    return new Set(having.map(({ operator }) => operator)).size >= AGREEING_OPERATORS;
  }

  async function judged(node: RpcNode, header: TrustedHeader): Promise<TrustedHeader> {
    const status = await light.status();
    if (status.periodProven || !status.periodNeeded || isAgreed(header) || (await proveAtRoot(node, status))) {
      return header;
    }
    throw new Unavailable(
      'period-unproven',
      'The starting block is over a day old, and the node no longer has its state, so Sextant cannot tell whether its validators still have anything to lose. Pin a recent block.',
    );
  }

  async function proveUnbondingTime(node: RpcNode, state: ChainState): Promise<void> {
    const before = await light.status();
    if (settled && settled.root === rootOf(before) && clock.now() < settled.until) return;

    // A root that is only now being taken is seconds old, unless it was given as a checkpoint.
    const atRoot = early(
      (async () => {
        if (!before.root) await state.block();
        const status = await light.status();
        if (!status.periodProven) await proveAtRoot(node, status);
      })(),
    );
    let unbondingTime: bigint | undefined;
    try {
      unbondingTime = await unbondingTimeIn(state);
    } catch (error) {
      // The default may be too long for this chain, so a node must not keep it in force by withholding one key.
      if (!(error instanceof Unavailable) || !before.periodProven) throw error;
      return;
    }
    await atRoot;
    const root = rootOf(await light.status());
    if (before.root && root !== rootOf(before)) return;
    await light.setUnbondingTime(unbondingTime ?? (await light.status()).unbondingTime);
    settled = { root, until: clock.now() + RECHECK };
  }

  const judgedHead = (node: RpcNode, { claimed, verified }: Head): Head => ({
    claimed,
    verified: early(verified.then((header) => judged(node, header))),
  });

  return {
    proveUnbondingTime,
    light: {
      ...light,
      latest: async (node) => judgedHead(node, await light.latest(node)),
      async guess(node) {
        const guess = await light.guess(node);
        return guess && { ...guess, head: early(guess.head.then((head) => judgedHead(node, head))) };
      },
      at: async (node, height) => judged(node, await light.at(node, height)),
    },
  };
}
