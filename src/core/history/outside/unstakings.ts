import type { Coin } from '../../proto/index.ts';
import type { Entry, Evidence, Part } from '../model.ts';
import { BEFORE_TXS, estimate, row, type Staking, wordOf } from './row.ts';

interface Unstaking {
  validator: string;
  began: bigint;
  beganAt: bigint;
  until: bigint | undefined;
  coin: Coin;
}

/** Less what was staked again. Those of one block and validator end together. */
function unstakingsIn(entries: Entry[]): Unstaking[] {
  const all = new Map<string, Unstaking>();
  for (const { parts, height = 0n, time } of entries) {
    for (const { from, to, coin, validator = '', until, began = height } of parts) {
      const key = `${validator} ${began}`;
      const known = all.get(key);
      if (known && from === 'unstaking') known.coin.amount -= coin.amount;
      if (to !== 'unstaking') continue;
      if (known) known.coin.amount += coin.amount;
      else all.set(key, { validator, began, beganAt: time, until, coin: { ...coin } });
    }
  }
  return [...all.values()].filter(({ coin }) => coin.amount > 0n);
}

/** An unstaking has ended if its time is past and the chain no longer holds it. A block's events say what was paid. */
export function unstakingRows(entries: Entry[], { slashes, blocks, basis }: Evidence, staking: Staking): Entry[] {
  const rows: Entry[] = [];
  const slashOf = ({ validator, began }: Unstaking, end?: bigint): Evidence['slashes'][number] | undefined =>
    slashes.find(
      ({ height, time, ...slash }) =>
        slash.validator === validator && height > began && (end === undefined || time === undefined || time <= end),
    );
  function lose(unstaking: Unstaking, amount: bigint, proven: boolean, end?: bigint): void {
    const { validator, began, coin } = unstaking;
    const cause = slashOf(unstaking, end);
    if (!cause) return;
    const moment = cause.time === undefined ? estimate(cause.height, entries, basis) : { ...cause, time: cause.time };
    const part: Part = {
      kind: 'slash',
      coin: { ...coin, amount },
      from: 'unstaking',
      to: 'outside',
      proven,
      validator,
    };
    rows.push(...row(`slash of unstaking ${validator} ${began}`, moment, basis, [part], BEFORE_TXS));
  }

  const gone = new Set<Unstaking>();
  for (const unstaking of unstakingsIn(entries)) {
    const { validator, began, until } = unstaking;
    const held = staking.unbondings.filter((each) => each.validator === validator && each.began === began);
    const lost = held.reduce((sum, { initial, amount }) => sum + initial - amount, 0n);
    if (held.length > 0) lose(unstaking, lost, true);
    else if (until !== undefined && until <= basis.time) gone.add(unstaking);
  }

  for (const block of blocks) {
    for (const part of block.parts.filter(({ kind }) => kind === 'unstaking-ended')) {
      const ripe = [...gone].filter(({ validator, until = 0n }) => validator === part.validator && until <= block.time);
      const ended: Unstaking[] = [];
      let total = 0n;
      for (const unstaking of ripe.reverse()) {
        if (total >= part.coin.amount) break;
        ended.push(unstaking);
        total += unstaking.coin.amount;
      }
      // Where the two agree, the row that rests on proofs is the better one.
      if (total === part.coin.amount && !ended.some((each) => slashOf(each, block.time))) continue;
      for (const unstaking of ended) gone.delete(unstaking);
      const slashed = ended.find((each) => slashOf(each, block.time));
      if (slashed) lose(slashed, total - part.coin.amount, false, block.time);
      rows.push(...row(`unstaking in block ${part.validator} ${block.height}`, block, wordOf(block), [part]));
    }
  }

  for (const unstaking of gone) {
    const { validator, began, until = 0n, coin } = unstaking;
    const proven = !slashOf(unstaking, until);
    const part: Part = { kind: 'unstaking-ended', coin, from: 'unstaking', to: 'balance', proven, validator, began };
    rows.push(...row(`unstaking ${validator} ${began}`, { time: until }, basis, [part]));
  }
  return rows;
}
