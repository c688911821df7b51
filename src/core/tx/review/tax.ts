import type { Chain } from '../../chains/index.ts';
import { sumCoins } from '../../coins.ts';
import { type FeeTerms, profileOf } from '../../profiles/index.ts';
import { DEC_ONE } from '../../proto/index.ts';
import type { TxContent } from '../content.ts';
import { coins, percent, say } from '../sentence.ts';
import type { Remark } from './findings.ts';

/** A fee that covers the tax pays it, and some addresses are exempt, so the amount given is the least that arrives. */
export function taxRemarks({ messages }: TxContent, chain: Pick<Chain, 'id'>, { taxRate }: FeeTerms = {}): Remark[] {
  const taxes = profileOf(chain.id).fees?.taxes;
  const paid = messages
    .flatMap(({ changes }) => changes.flatMap((change) => change.coins))
    .filter(({ denom, amount }) => amount > 0n && taxes?.(denom));
  if (paid.length === 0 || taxRate === 0n) return [];
  if (taxRate === undefined) {
    const sentence = say`This chain takes a tax out of each payment. Its rate has not been read.`;
    return [{ level: 'note', code: 'tax', sentence }];
  }
  const net = sumCoins(paid.map(({ denom, amount }) => ({ denom, amount: amount - (amount * taxRate) / DEC_ONE })));
  const sentence = say`This chain takes a tax of ${percent(taxRate)} out of each payment, unless the fee covers it. Of ${coins(sumCoins(paid))}, only ${coins(net)} may arrive.`;
  return [{ level: 'note', code: 'tax', sentence }];
}
