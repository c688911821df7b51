import { standingOf } from '../../standing.ts';
import { packetKey, partSentence, refundsIn } from '../describe.ts';
import { type Entry, newestFirst, OWN_PLACES, type Part, standingOfPart } from '../model.ts';
import { type Book, csvOf, describe, doubtOf, ESTIMATE_NOTE, quantityOf, quoted, toSecond, verdictOf } from './book.ts';

/** The first twelve are Koinly's universal format. Columns are only ever added, at the end. */
const COLUMNS = [
  'Date',
  'Sent Amount',
  'Sent Currency',
  'Received Amount',
  'Received Currency',
  'Fee Amount',
  'Fee Currency',
  'Net Worth Amount',
  'Net Worth Currency',
  'Label',
  'Description',
  'TxHash',
  'Chain',
  'Account',
  'Kind',
  'Proven',
  'Moved Amount',
  'Moved Currency',
  'From',
  'To',
  'Unexplained Amount',
  'Unexplained Currency',
] as const;
type Column = (typeof COLUMNS)[number];
type Row = Partial<Record<Column, string>>;

/** In nanoseconds. `to` is the first moment that is left out. */
export interface DateRange {
  from?: bigint;
  to?: bigint;
}

const dateOf = (time: bigint): string => toSecond(time).replace('T', ' ').replace('Z', '');

const LABELS: Partial<Record<Part['kind'], string>> = {
  reward: 'reward',
  fee: 'cost',
  slash: 'lost',
  'deposit-burnt': 'lost',
  genesis: 'airdrop',
};

/** The parts that share a row: a swap's two sides, and a payment with its fee. */
function grouped(parts: Part[]): Part[][] {
  const swapped = (from: Part['from']): Part[] => parts.filter((part) => part.kind === 'swap' && part.from === from);
  const [gave, got] = [swapped('balance'), swapped('outside')];
  const groups = [
    ...Array.from({ length: Math.max(gave.length, got.length) }, (_, at) => [gave[at] ?? [], got[at] ?? []].flat()),
    ...parts.filter(({ kind }) => kind !== 'swap' && kind !== 'fee').map((part) => [part]),
  ];
  const [fee, ...otherFees] = parts.filter(({ kind }) => kind === 'fee');
  const payment = groups.find(([part]) => part?.from === 'balance' && part.to === 'outside');
  if (fee && payment) payment.push(fee);
  else if (fee) groups.push([fee]);
  return [...groups, ...otherFees.map((each) => [each])];
}

function amountsOf(part: Part, alone: boolean, book: Book): Row {
  const [amount, currency] = quantityOf(part.coin, book);
  const { from, to } = part;
  if (part.kind === 'fee' && !alone) return { 'Fee Amount': amount, 'Fee Currency': currency };
  if (to === 'outside') return { 'Sent Amount': amount, 'Sent Currency': currency, From: from };
  if (from === 'outside') return { 'Received Amount': amount, 'Received Currency': currency, To: to };
  return { 'Moved Amount': amount, 'Moved Currency': currency, From: from, To: to };
}

function entryRows(entry: Entry, book: Book, refunds: Map<string, Part>): Row[] {
  return grouped(entry.parts).map((parts) => {
    const { kind } = parts[0] as Part;
    const proven = parts.every((part) => standingOfPart(entry, part) === 'proven');
    const told = parts.filter((part) => part.kind !== 'fee' || parts.length === 1);
    const notes = [
      ...told.map((part) => describe(partSentence(part), book)),
      kind === 'fee' && entry.own && `${entry.title}${entry.code ? ' (failed)' : ''}`,
      kind === 'ibc-out' && refunds.has(packetKey(parts[0] as Part)) && 'It was later refunded',
      // A tax program joins the two ends of a transfer only if their hashes are the same, or one has none.
      kind === 'ibc-in' && `Relayed in ${entry.hash}`,
      !proven && 'Not proven',
      entry.timeIsEstimate && ESTIMATE_NOTE,
      entry.memo && describe(['Memo: ', { kind: 'text', value: entry.memo }], book),
    ];
    return Object.assign(
      {
        Date: dateOf(entry.time),
        Label: LABELS[kind],
        Description: notes.filter(Boolean).join('. '),
        TxHash: kind === 'ibc-in' ? '' : entry.hash,
        Kind: kind,
        Proven: proven ? 'Yes' : 'No',
      },
      ...parts.map((part) => amountsOf(part, parts.length === 1, book)),
    );
  });
}

/** A gap is no payment, so it is kept out of the columns that a tax program books. */
function verdictRows(book: Book): Row[] {
  const { reconciliation } = book;
  const doubt = doubtOf(book);
  if (doubt || !reconciliation) return [{ Kind: 'not-checked', Description: doubt }];
  const { basis, tokens } = reconciliation;
  return tokens.flatMap((token): Row[] => {
    const row = {
      Date: dateOf(basis.time),
      Description: verdictOf(token, reconciliation, book),
      Proven: token.checked && standingOf(basis) === 'proven' ? 'Yes' : 'No',
    };
    const gap = (units: bigint): Row => {
      const [amount, currency] = quantityOf({ denom: token.denom, amount: units }, book);
      return { 'Unexplained Amount': amount, 'Unexplained Currency': currency };
    };
    if (!token.checked) return [{ ...row, Kind: 'not-checked' }];
    if (token.addsUp) return [{ ...row, Kind: 'adds-up', ...gap(0n) }];
    return OWN_PLACES.filter((place) => token.unexplained[place] !== 0n).map((place) => ({
      ...row,
      Kind: 'unexplained',
      To: place,
      ...gap(token.unexplained[place]),
    }));
  });
}

/** Amounts are Sextant's own digits, and stay numbers. */
const cellOf = (column: Column, value = ''): string =>
  column.endsWith(' Amount') || /^(\w[\w :-]*)?$/.test(value) ? value : quoted(value);

/** The entries of all the books within `range`, oldest first, and then what each token's whole history sums to. */
export function taxCsv(books: readonly Book[], { from, to }: DateRange = {}): string {
  const within = ({ time }: Entry): boolean => (from === undefined || time >= from) && (to === undefined || time < to);
  const whose = ({ chain, address }: Book, rows: Row[]): Row[] =>
    rows.map((row) => ({ ...row, Chain: chain.id, Account: address }));
  const entries = books.flatMap((book) => {
    const refunds = refundsIn(book.entries);
    return book.entries.filter(within).map((entry) => ({ entry, rows: whose(book, entryRows(entry, book, refunds)) }));
  });
  const rows = [
    ...entries.sort((a, b) => newestFirst(b.entry, a.entry)).flatMap((each) => each.rows),
    ...books.flatMap((book) => whose(book, verdictRows(book))),
  ];
  return csvOf([[...COLUMNS], ...rows.map((row) => COLUMNS.map((column) => cellOf(column, row[column])))]);
}
