import { DEC_ONE } from '../../proto/index.ts';
import type { Entry, Evidence, Part } from '../model.ts';
import { BEFORE_TXS, estimate, row, type Staking } from './row.ts';

interface Stake {
  /** Times 10^18, as a slash leaves fractions of a base unit. */
  exact: bigint;
  /** The most that the chain's rounding can have added or taken. */
  slack: bigint;
  last: Entry;
}

const floorOf = (exact: bigint): bigint => (exact - (((exact % DEC_ONE) + DEC_ONE) % DEC_ONE)) / DEC_ONE;

/** A slash takes its proven fraction of what the entries put at stake by then. */
export function stakeRows(entries: Entry[], { slashes, basis }: Evidence, staking: Staking): Entry[] {
  const { denom } = staking;
  const uneven = new Set(staking.uneven);
  const stakes = new Map<string, Stake>();
  const rows: Entry[] = [];
  // A share's worth has 18 decimals, which a large stake multiplies into whole base units.
  const slackOf = (exact: bigint): bigint => 1n + (exact > 0n ? exact / DEC_ONE / DEC_ONE : 0n);

  function change(validator: string, amount: bigint, last: Entry, rounds: boolean): void {
    const { exact, slack } = stakes.get(validator) ?? { exact: 0n, slack: 0n };
    stakes.set(validator, { exact: exact + amount * DEC_ONE, slack: slack + (rounds ? slackOf(exact) : 0n), last });
  }

  function slash({ validator, height, time, fraction }: Evidence['slashes'][number], at: number): void {
    const stake = stakes.get(validator);
    if (!stake || stake.exact <= 0n) return;
    const exact = (stake.exact * (DEC_ONE - fraction)) / DEC_ONE;
    const coin = { denom, amount: stake.exact / DEC_ONE - exact / DEC_ONE };
    const moment = time === undefined ? estimate(height, entries, basis) : { height, time };
    const part: Part = { kind: 'slash', coin, from: 'stake', to: 'outside', proven: true, validator };
    const id = `slash ${validator} ${height} ${at}`;
    const made = row(id, moment, basis, [part], BEFORE_TXS);
    rows.push(...made);
    stakes.set(validator, { exact, slack: stake.slack + slackOf(stake.exact), last: made[0] ?? stake.last });
  }

  const due = slashes.toSorted((a, b) => Number(a.height - b.height));
  let next = 0;
  function slashUpTo(height: bigint): void {
    for (let each = due[next]; each && each.height <= height; each = due[++next]) {
      const { validator, height: at } = each;
      slash(each, due.slice(0, next).filter((one) => one.validator === validator && one.height === at).length);
    }
  }

  for (const entry of entries) {
    slashUpTo(entry.height ?? 0n);
    for (const { from, to, coin, validator, source } of entry.parts) {
      if (!validator || coin.denom !== denom) continue;
      const rounds = uneven.has(validator) || uneven.has(source ?? '');
      if (from === 'stake') change(source ?? validator, -coin.amount, entry, rounds);
      if (to === 'stake') change(validator, coin.amount, entry, rounds);
    }
  }
  slashUpTo(basis.height);

  // Beyond the slack nothing is put down to rounding, and all of the gap is unexplained.
  for (const [validator, { exact, slack, last }] of stakes) {
    const held = staking.delegations.find((each) => each.validator === validator)?.amount ?? 0n;
    const gap = held - floorOf(exact);
    const amount = gap < 0n ? -gap : gap;
    if (amount > slack) continue;
    const way = gap < 0n ? ({ from: 'stake', to: 'outside' } as const) : ({ from: 'outside', to: 'stake' } as const);
    const part: Part = { kind: 'rounding', coin: { denom, amount }, ...way, proven: true, validator };
    rows.push(...row(`rounding ${validator}`, last, basis, [part]));
  }
  return rows;
}
