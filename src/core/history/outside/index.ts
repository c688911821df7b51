import { type Entry, type Evidence, newestFirst } from '../model.ts';
import { depositRows } from './deposits.ts';
import { BEFORE_TXS, row, wordOf } from './row.ts';
import { stakeRows } from './stakes.ts';
import { unstakingRows } from './unstakings.ts';

// The movements that no transaction holds. Each row needs a cause in the evidence: none is made from a gap in the sums.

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
