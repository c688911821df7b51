import { min } from '../../bigint.ts';
import { amountOf, sumCoins } from '../../coins.ts';
import type { Coin } from '../../proto/index.ts';
import type { Entry, Evidence, Part } from '../model.ts';
import { type Moment, row, wordOf } from './row.ts';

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

/** A deposit that is gone was returned or burnt only if its proposal's record, or its last block, says so. */
export function depositRows(entries: Entry[], { deposits, refunding, blocks, basis }: Evidence): Entry[] {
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
