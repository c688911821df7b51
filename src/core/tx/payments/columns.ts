import { Fault } from '../../fault.ts';
import { isFigure, isSheetError, looksLikeAddress, quoted } from './cells.ts';
import { guessRoles, namesAddress, namesAmount, type TokenNames, unitWordsOf } from './headings.ts';
import { type ColumnChoice, MAX_COLUMNS, MAX_HEADING_LENGTH, type Role } from './roles.ts';
import { type Column, partsOf } from './rows.ts';
import type { Row } from './table.ts';

export interface Layout {
  titles: Row[];
  header: Row | undefined;
  body: Row[];
}

const hasAddress = ({ cells }: Row): boolean => cells.some((cell) => cell.split(/\s+/).some(looksLikeAddress));
const hasError = (row: Row): boolean => partsOf(row).some(isSheetError);

/** Text above the first payment is a title or the header, unless it has an amount: then it is a payment gone wrong. */
export function layoutOf(rows: Row[]): Layout {
  const firstPayment = rows.findIndex(hasAddress);
  const top = firstPayment < 0 ? rows : rows.slice(0, firstPayment);
  const words = top.filter((row) => !hasError(row) && !partsOf(row).some(isFigure));
  const spread = words.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const known = spread.findLast(({ cells }) => cells.some(namesAddress) || cells.some(namesAmount));
  const header = known ?? (firstPayment < 0 ? undefined : spread.at(-1));
  const above = (known ? top.filter((row) => !hasError(row)) : words).filter(
    ({ line }) => line < (header?.line ?? Infinity),
  );
  const titles = new Set(
    header || firstPayment >= 0 ? above : above.filter(({ cells }) => namesAmount(cells.join(' '))),
  );
  return { titles: [...titles], header, body: rows.filter((row) => row !== header && !titles.has(row)) };
}

function headingsOf({ header, body }: Layout): string[] {
  if (!header) {
    const width = Math.min(MAX_COLUMNS + 1, ...body.map(({ cells }) => cells.length));
    return width > 2 && width <= MAX_COLUMNS ? Array.from({ length: width }, () => '') : [];
  }
  if (header.cells.findLastIndex(Boolean) >= MAX_COLUMNS) {
    const { line } = header;
    throw new Fault('file-columns', `Line ${line}: a list has at most ${MAX_COLUMNS} columns.`, { values: { line } });
  }
  return header.cells.slice(0, MAX_COLUMNS).map((cell) => cell.slice(0, MAX_HEADING_LENGTH));
}

/** The columns as the user has named them, or else as far as that is certain. None for plain lines. */
export function columnsOf(
  layout: Layout,
  tokens: TokenNames,
  choice: ColumnChoice | undefined,
): { columns: Column[]; isChosen: boolean } {
  const headings = headingsOf(layout);
  const filled = headings.map((_, at) => layout.body.flatMap(({ cells }) => cells[at] || []));
  const isChosen = JSON.stringify(choice?.headings) === JSON.stringify(headings) && headings.length > 0;
  const roles = isChosen && choice ? choice.roles : guessRoles(headings, filled, tokens);
  const columns = headings.map((heading, at) => ({
    heading,
    role: roles[at] ?? null,
    unit: unitWordsOf(heading, tokens).units.join(' '),
    sample: filled[at]?.[0] ?? '',
  }));
  return { columns, isChosen };
}

/** Why the rows cannot be read by these columns yet. */
export function questionAbout(columns: Column[], tokens: TokenNames, chainName: string): string | undefined {
  const of = (role: Role | null): Column[] => columns.filter((each) => each.role === role);
  const named = (some: Column[]): string =>
    some.map((each) => (each.heading ? quoted(each.heading) : `column ${columns.indexOf(each) + 1}`)).join(' and ');
  for (const column of of('amount')) {
    const { foreign } = unitWordsOf(column.heading, tokens);
    if (!foreign) continue;
    return `The amounts under ${named([column])} are in ${quoted(foreign)}, which is not a token on ${chainName}. Give them in a token, under a heading that names it.`;
  }
  if (of(null).length > 0) {
    return `Say what is in ${named(of(null))}. A wrong guess could pay the wrong amount, or drop a memo.`;
  }
  for (const role of ['address', 'amount', 'token'] as const) {
    const found = of(role);
    if (found.length === 0 && role !== 'token') return `Say which column has the ${role}.`;
    const eachHasUnit = role === 'amount' && found.every(({ unit }) => unit);
    if (found.length > 1 && !eachHasUnit) return `${named(found)} cannot each be the ${role}.`;
  }
  return undefined;
}
