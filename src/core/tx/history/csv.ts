import { assetOf, type Chain, formatAmount } from '../../chains/index.ts';
import { negated } from '../../coins.ts';
import type { Coin } from '../../proto/index.ts';
import { standingOf } from '../../standing.ts';
import { revealInvisible } from '../../text.ts';
import { formatTime, SECOND } from '../../time.ts';
import { sentenceText } from '../sentence.ts';
import type { HistoryEntry } from './entry.ts';

type Assets = Pick<Chain, 'assets'>;

const amounts = (coins: Coin[], chain: Assets): string =>
  coins
    .map(({ denom, amount }) => {
      const { decimals, symbol, listed } = assetOf(denom, chain);
      // Anyone can call a denom ATOM.
      return `${formatAmount(amount, decimals)} ${listed ? symbol : `unlisted:${denom}`}`;
    })
    .join('; ');

const gains = (coins: Coin[]): Coin[] => coins.filter(({ amount }) => amount > 0n);

export function resultOf({ code }: Pick<HistoryEntry, 'code'>): string {
  if (code === undefined) return 'Result not yet proven';
  return code === 0 ? 'Succeeded' : 'Failed';
}

/** Columns are only ever added, at the end. */
const COLUMNS: Record<string, (entry: HistoryEntry, chain: Assets) => string> = {
  'Time (UTC)': ({ time }) => formatTime(time - (time % SECOND)),
  Hash: ({ hash }) => hash,
  Block: ({ height }) => height.toString(),
  Result: resultOf,
  Proven: ({ basis }) => (standingOf(basis) === 'proven' ? 'Yes' : 'No'),
  Action: ({ title }) => title,
  Received: ({ change }, chain) => amounts(gains(change), chain),
  Sent: ({ change }, chain) => amounts(gains(negated(change)), chain),
  Fee: ({ fee }, chain) => amounts(fee, chain),
  'Received (not proven)': ({ reported }, chain) => amounts(gains(reported.change), chain),
  'Sent (not proven)': ({ reported }, chain) => amounts(gains(negated(reported.change)), chain),
  Description: ({ sentences }, chain) => sentences.map((sentence) => sentenceText(sentence, chain)).join('. '),
  Memo: ({ memo }) => memo,
};

/**
 * A spreadsheet runs a cell that starts like a formula, and an apostrophe stops that. One that splits at semicolons
 * starts a cell after each, quoted or not.
 */
function cell(text: string): string {
  const inert = revealInvisible(text).replace(/(^|;)(?=[ "]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${inert.replaceAll('"', '""')}"`;
}

/** With the byte-order mark by which spreadsheets know UTF-8. */
export function historyCsv(entries: HistoryEntry[], chain: Assets): string {
  const rows = entries.map((entry) => Object.values(COLUMNS).map((column) => column(entry, chain)));
  return `\ufeff${[Object.keys(COLUMNS), ...rows].map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
