import type { Basis } from '../../proofs/index.ts';
import { KIND_WORDS } from '../describe.ts';
import type { Entry, Evidence, Part } from '../model.ts';

/** A chain slashes before a block's transactions, and does the rest after them. */
export const BEFORE_TXS = -1;
const AFTER_TXS = 2 ** 31;

export type Moment = Pick<Entry, 'time' | 'height' | 'timeIsEstimate'>;
type Block = Evidence['blocks'][number];
export type Staking = NonNullable<Evidence['staking']>;

const momentOf = ({ time, height, timeIsEstimate }: Moment): Moment => ({
  time,
  ...(height !== undefined && { height }),
  ...(timeIsEstimate && { timeIsEstimate }),
});

export function row(id: string, moment: Moment, basis: Basis, parts: Part[], index = AFTER_TXS): Entry[] {
  const kept = parts.filter(({ coin }) => coin.amount > 0n);
  if (!kept[0]) return [];
  const blank = { own: false, sentences: [], messageCount: 0, memo: '', codespace: '', log: '' };
  return [{ id, ...momentOf(moment), index, basis, code: 0, title: KIND_WORDS[kept[0].kind], ...blank, parts: kept }];
}

export const wordOf = ({ height, time, node }: Omit<Block, 'ended' | 'burnt'>): Basis => ({
  kind: 'reported',
  height,
  time,
  node,
});

/** For a block whose header no node keeps: in proportion, between the nearest blocks whose time is known. */
export function estimate(height: bigint, entries: Entry[], top: Basis): Moment {
  const known = entries.flatMap((each) => (each.height === undefined ? [] : { height: each.height, time: each.time }));
  const after = known.find((each) => each.height >= height) ?? top;
  const before = known.findLast((each) => each.height < height) ?? after;
  const span = after.height - before.height;
  const time = span > 0n ? before.time + ((after.time - before.time) * (height - before.height)) / span : after.time;
  return { height, time, timeIsEstimate: true };
}
