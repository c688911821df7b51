import { toHex } from '../bytes.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { LightClient, TrustStatus } from '../light/index.ts';
import { type Clock, HOUR } from '../time.ts';
import type { ChainState } from './chain-state.ts';
import { readStakingParams } from './staking.ts';

/** Governance can shorten the unbonding time, so it is proven again this often. */
const RECHECK = HOUR;

const rootOf = ({ root }: TrustStatus): string | undefined => root && `${toHex(root.hash)} ${root.adoptedAt}`;

/**
 * Gives what runs beside each read of the newest state, to keep the light client's trusting period tied to the proven
 * unbonding time. Where that cannot be proven, the light client keeps its default.
 */
export function unbondingKeeper(
  light: Pick<LightClient, 'status' | 'setUnbondingTime'>,
  clock: Pick<Clock, 'now'>,
): (state: ChainState) => Promise<void> {
  /** What was found under one root says nothing under the next. */
  let settled: { root: string | undefined; until: bigint } | undefined;

  return async (state) => {
    const before = await light.status();
    if (settled && settled.root === rootOf(before) && clock.now() < settled.until) return;

    let unbondingTime: bigint | undefined;
    try {
      ({ unbondingTime } = await readStakingParams(state));
    } catch (error) {
      if (!(error instanceof Fault) || error instanceof Lie) throw error;
      if (error instanceof Unavailable) {
        // The default may be too long for this chain, so a node must not keep it in force by withholding one key.
        if (before.unbondingTime === undefined && error.code !== 'no-store') throw error;
        return;
      }
    }
    const root = rootOf(await light.status());
    if (before.root && root !== rootOf(before)) return;
    if (unbondingTime !== undefined) await light.setUnbondingTime(unbondingTime);
    settled = { root, until: clock.now() + RECHECK };
  };
}
