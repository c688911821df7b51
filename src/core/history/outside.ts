import { min } from '../bigint.ts';
import { amountOf, sumCoins } from '../coins.ts';
import type { Basis } from '../proofs/index.ts';
import { type Coin, DEC_ONE } from '../proto/index.ts';
import { KIND_WORDS } from './describe.ts';
import { type Entry, type Evidence, newestFirst, type Part } from './model.ts';

// The movements that no transaction holds. Each row needs a cause in the evidence: none is made from a gap in the sums.

/** A chain slashes before a block's transactions, and does the rest after them. */
const BEFORE_TXS = -1;
const AFTER_TXS = 2 ** 31;

type Moment = Pick<Entry, 'time' | 'height' | 'timeIsEstimate'>;
type Block = Evidence['blocks'][number];
type Staking = NonNullable<Evidence['staking']>;

const momentOf = ({ time, height, timeIsEstimate }: Moment): Moment => ({
  time,
  ...(height !== undefined && { height }),
  ...(timeIsEstimate && { timeIsEstimate }),
});

function row(id: string, moment: Moment, basis: Basis, parts: Part[], index = AFTER_TXS): Entry[] {
  const kept = parts.filter(({ coin }) => coin.amount > 0n);
  if (!kept[0]) return [];
  const blank = { own: false, sentences: [], messageCount: 0, memo: '', codespace: '', log: '' };
  return [{ id, ...momentOf(moment), index, basis, code: 0, title: KIND_WORDS[kept[0].kind], ...blank, parts: kept }];
}

const wordOf = ({ height, time, node }: Omit<Block, 'ended' | 'burnt'>): Basis => ({
  kind: 'reported',
  height,
  time,
  node,
});

/** For a block whose header no node keeps: in proportion, between the nearest blocks whose time is known. */
function estimate(height: bigint, entries: Entry[], top: Basis): Moment {
  const known = entries.flatMap((each) => (each.height === undefined ? [] : { height: each.height, time: each.time }));
  const after = known.find((each) => each.height >= height) ?? top;
  const before = known.findLast((each) => each.height < height) ?? after;
  const span = after.height - before.height;
  const time = span > 0n ? before.time + ((after.time - before.time) * (height - before.height)) / span : after.time;
  return { height, time, timeIsEstimate: true };
}

interface Stake {
  /** Times 10^18, as a slash leaves fractions of a base unit. */
  exact: bigint;
  /** The most that the chain's rounding can have added or taken. */
  slack: bigint;
  last: Entry;
}

/** A slash takes its proven fraction of what the entries put at stake by then. */
function stakeRows(entries: Entry[], { slashes, basis }: Evidence, staking: Staking): Entry[] {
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

const floorOf = (exact: bigint): bigint => (exact - (((exact % DEC_ONE) + DEC_ONE) % DEC_ONE)) / DEC_ONE;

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
function unstakingRows(entries: Entry[], { slashes, blocks, basis }: Evidence, staking: Staking): Entry[] {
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

/** What the entries leave with each proposal, and the transaction that cancelled it, if one did. */
export function depositsIn(entries: readonly Entry[]): Map<bigint, { coins: Coin[]; cancel?: Entry }> {
  const all = new Map<bigint, { coins: Coin[]; cancel?: Entry }>();
  for (const entry of entries) {
    for (const { proposal, coin, to } of entry.parts) {
      if (proposal === undefined) continue;
      const known = all.get(proposal);
      const coins = sumCoins([
        ...(known?.coins ?? []),
        { ...coin, amount: to === 'deposit' ? coin.amount : -coin.amount },
      ]);
      all.set(proposal, { coins, cancel: to === 'deposit' ? known?.cancel : entry });
    }
  }
  return all;
}

function depositRows(entries: Entry[], { deposits, refunding, blocks, basis }: Evidence): Entry[] {
  const rows: Entry[] = [];
  const unclaimed = new Map(
    blocks.map((block) => {
      const refunds = block.parts.filter(({ kind }) => kind === 'deposit-returned');
      return [block, sumCoins(refunds.map(({ coin }) => coin))];
    }),
  );
  const RETURNED = { kind: 'deposit-returned', from: 'deposit', to: 'balance' } as const;
  const BURNT = { kind: 'deposit-burnt', from: 'deposit', to: 'outside' } as const;

  for (const [proposal, { coins, cancel }] of depositsIn(entries)) {
    if (deposits.some((each) => each.proposal === proposal)) continue;
    const add = (way: typeof RETURNED | typeof BURNT, moment: Moment, proven: boolean, on = basis): void => {
      const parts = coins.map((coin): Part => ({ ...way, coin, proven, proposal }));
      rows.push(...row(`deposit ${proposal}`, moment, on, parts));
    };
    const record = refunding.find((each) => each.proposal === proposal);
    const block = blocks.find(({ ended }) => ended.includes(proposal));
    const left = (block && unclaimed.get(block)) ?? [];
    const refunded = block && coins.every(({ denom, amount }) => amountOf(left, denom) >= amount);
    if (refunded)
      unclaimed.set(
        block,
        left.map((coin) => ({ ...coin, amount: coin.amount - min(coin.amount, amountOf(coins, coin.denom)) })),
      );

    if (cancel) add(BURNT, cancel, false, cancel.basis);
    else if (record?.certain) add(RETURNED, record, true);
    else if (refunded) add(RETURNED, block, false, wordOf(block));
    else if (block?.burnt) add(BURNT, block, false, wordOf(block));
    else if (record) add(RETURNED, record, false);
  }

  for (const [block, coins] of unclaimed) {
    const parts = coins.map((coin): Part => ({ ...RETURNED, coin, proven: false }));
    rows.push(...row(`deposit in block ${block.height}`, block, wordOf(block), parts));
  }
  return rows;
}

/** `entries` are transactions, none above the evidence's height. */
export function outsideEntries(entries: readonly Entry[], evidence: Evidence): Entry[] {
  const { genesis, blocks, staking } = evidence;
  const given = [
    ...(genesis ? row('genesis', genesis, wordOf(genesis), genesis.parts, BEFORE_TXS) : []),
    ...blocks.flatMap((block) => {
      const parts = block.parts.filter(({ kind }) => kind !== 'unstaking-ended' && kind !== 'deposit-returned');
      return row(`block ${block.height}`, block, wordOf(block), parts);
    }),
  ];
  // Heights order one chain's entries even where their times are estimates.
  const known = [...given, ...entries].sort((a, b) => Number((a.height ?? 0n) - (b.height ?? 0n)) || a.index - b.index);
  return [
    ...given,
    ...(staking ? [...stakeRows(known, evidence, staking), ...unstakingRows(known, evidence, staking)] : []),
    ...depositRows(known, evidence),
  ].sort(newestFirst);
}
