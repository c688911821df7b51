import { sumCoins } from '../../coins.ts';
import { standingOf } from '../../standing.ts';
import { packetKey, partSentence, refundsIn, resultOf } from '../describe.ts';
import { type Entry, newestFirst, type Part } from '../model.ts';
import { type Book, csvOf, describe, doubtOf, ESTIMATE_NOTE, quantityOf, quoted, toSecond, verdictOf } from './book.ts';

/** Columns are only ever added, at the end. */
const COLUMNS = [
  'Time (UTC)',
  'Hash',
  'Block',
  'Result',
  'Proven',
  'Action',
  'Received',
  'Sent',
  'Fee',
  'Received (not proven)',
  'Sent (not proven)',
  'Description',
  'Memo',
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string>>;

/** A message's own sentence says these in full. */
const isSaid = ({ kind, proven }: Part): boolean =>
  proven && ['sent', 'staked', 'unstaked', 'moved', 'ibc-out', 'deposit'].includes(kind);

function descriptionOf({ own, sentences, messageCount, parts, timeIsEstimate }: Entry, book: Book): string[] {
  const whole = own && sentences.length === messageCount;
  const told = parts.filter((part) => (part.kind === 'fee' ? !own : !(whole && isSaid(part))));
  const said = whole || told.length === 0 ? sentences : [];
  return [
    ...[...said, ...told.map(partSentence)].map((sentence) => describe(sentence, book)),
    ...(timeIsEstimate ? [ESTIMATE_NOTE] : []),
  ];
}

function entryRow(entry: Entry, book: Book, refunds: Map<string, Part>): Row {
  const { parts, hash, basis } = entry;
  const amounts = (chosen: Part[]): string =>
    sumCoins(chosen.map(({ coin }) => coin))
      .map((coin) => quantityOf(coin, book).join(' '))
      .join('; ');
  const gains = (proven: boolean): string => amounts(parts.filter((p) => p.from === 'outside' && p.proven === proven));
  const losses = (proven: boolean): string =>
    amounts(parts.filter((p) => p.to === 'outside' && p.kind !== 'fee' && p.proven === proven));
  const refunded = parts.some((part) => part.kind === 'ibc-out' && refunds.has(packetKey(part)));
  const proven = standingOf(basis) === 'proven' && (hash !== undefined || parts.every((part) => part.proven));
  return {
    'Time (UTC)': toSecond(entry.time),
    Hash: hash,
    Block: entry.height?.toString(),
    Result: resultOf(entry),
    Proven: proven ? 'Yes' : 'No',
    Action: entry.title,
    Received: gains(true),
    Sent: losses(true),
    Fee: amounts(parts.filter(({ kind }) => kind === 'fee')),
    'Received (not proven)': gains(false),
    'Sent (not proven)': losses(false),
    Description: [...descriptionOf(entry, book), ...(refunded ? ['It was later refunded'] : [])].join('. '),
    Memo: entry.memo,
  };
}

function verdictRows(book: Book): Row[] {
  const { reconciliation } = book;
  const doubt = doubtOf(book);
  if (doubt || !reconciliation) return [{ Action: 'Reconciliation', Result: 'Not checked', Description: doubt }];
  const { basis, tokens } = reconciliation;
  return tokens.map((token) => ({
    'Time (UTC)': toSecond(basis.time),
    Block: basis.height.toString(),
    Result: token.addsUp ? 'Adds up' : token.checked ? 'Unexplained' : 'Not checked',
    Proven: token.checked && standingOf(basis) === 'proven' ? 'Yes' : 'No',
    Action: 'Reconciliation',
    Description: verdictOf(token, reconciliation, book),
  }));
}

/** A row for each entry, newest first, and then one for each token's sum. A stake or a deposit is not "Sent". */
export function activityCsv(book: Book): string {
  const refunds = refundsIn(book.entries);
  const rows = [
    ...book.entries.toSorted(newestFirst).map((entry) => entryRow(entry, book, refunds)),
    ...verdictRows(book),
  ];
  const cells = rows.map((row) => COLUMNS.map((column) => row[column] ?? ''));
  return csvOf([[...COLUMNS], ...cells].map((row) => row.map(quoted)));
}
