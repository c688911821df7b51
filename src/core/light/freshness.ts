import { Unavailable } from '../fault.ts';
import { LAG } from '../nodes/index.ts';
import { formatTime } from '../time.ts';
import { MAX_BLOCKS_BEHIND } from './limits.ts';

interface Dated {
  height: bigint;
  time: bigint;
}

/**
 * A node that is behind `newer` gives no figure. But three blocks are two seconds on some chains, so one that is within
 * a few blocks or a few seconds is only `slightly` behind, and the pool asks it again if no other node does better.
 */
export function nodeBehind({ height, time }: Dated, newer: Dated): Unavailable {
  const slightly = newer.height - height <= MAX_BLOCKS_BEHIND || newer.time - time <= LAG.time;
  return new Unavailable('node-behind', `The node is behind the chain: it has got only as far as block ${height}.`, {
    values: { height, slightly },
  });
}

/** A stalled node, a stopped chain and a fast local clock look alike from here, and none of them is a lie. */
export function assertRecent({ time }: Dated, now: bigint, maxAge: bigint): void {
  if (now - time <= maxAge) return;
  throw new Unavailable(
    'stale-header',
    `The node’s newest block dates from ${formatTime(time).slice(0, 16).replace('T', ' ')} UTC. The node or the chain has stalled, or this computer’s clock is fast.`,
    { values: { time } },
  );
}

/**
 * Whether `newer` shows that `ours` was already stale when it was asked for, `elapsed` ago. The blocks made in the
 * meantime do not count, so a slow connection makes no node look stale.
 */
export function outdates(newer: Dated, ours: Dated, elapsed: bigint): boolean {
  const [lead, span] = [newer.height - ours.height, newer.time - ours.time];
  return span > elapsed && lead * (span - elapsed) > MAX_BLOCKS_BEHIND * span;
}
