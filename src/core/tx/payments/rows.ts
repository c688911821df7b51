import { Fault } from '../../fault.ts';
import { isSheetError, looksLikeAddress, looksLikeAmount, quoted } from './cells.ts';
import type { Role } from './roles.ts';
import type { Row } from './table.ts';

export interface Cells {
  address: string;
  amount: string;
  token: string;
  /** The unit in the heading over the amount. */
  unit: string;
}

export interface Column {
  heading: string;
  role: Role | null;
  unit: string;
  /** Its first filled cell. */
  sample: string;
}

/** It looks back only from a space: from every letter, that would take minutes on one long word. */
const FIRST_GAP = /(?=\s)(?<=^\S+)\s+/;

/** A typed line has a space where a file has a separator. */
export function partsOf({ cells }: Row): string[] {
  const filled = cells.filter(Boolean);
  return filled.length === 1 ? (filled[0] as string).split(FIRST_GAP) : filled;
}

function assertNoSheetError(cells: string[]): void {
  const error = cells.find(isSheetError);
  if (error) throw new Fault('row-sheet-error', `The spreadsheet saved the error ${error} here. Mend its formula.`);
}

export function byColumns({ cells }: Row, columns: Column[], separator: string): Cells {
  const filled = (role: Role): number[] => columns.flatMap((each, at) => (each.role === role && cells[at] ? [at] : []));
  const first = (role: Role): string => cells[filled(role)[0] ?? -1] ?? '';
  const [at = -1, second] = filled('amount');
  const mayBeSplit =
    separator === ',' && /^\d+$/.test(first('amount')) && /^\d[\d.]*( ?[a-z]+)?$/i.test(cells[at + 1] ?? '');
  if (mayBeSplit && cells.length !== columns.length) {
    const advice = 'Write it with a point, or put it in quotes.';
    throw new Fault('row-split-amount', `A comma may have split this amount in two. ${advice}`);
  }
  if (cells.slice(columns.length).some(Boolean)) {
    throw new Fault('row-extra-cell', 'This row has more cells than the list has columns.');
  }
  const read = { address: first('address'), amount: first('amount'), token: first('token') };
  assertNoSheetError(Object.values(read));
  if (second !== undefined) throw new Fault('row-two-amounts', 'This row has an amount in two columns.');
  if (first('memo')) {
    const why = 'Payments that are sent together share one memo, so send this one by itself.';
    throw new Fault('row-memo', `This row has the memo ${quoted(first('memo'))}. ${why}`);
  }
  return { ...read, unit: columns[at]?.unit ?? '' };
}

/** Without a header, a row is an address, an amount and perhaps a token, in any order. Anything more is a guess. */
export function byContent(row: Row): Cells {
  const parts = partsOf(row);
  assertNoSheetError(parts);
  const address = parts.find(looksLikeAddress) ?? parts.find((part) => !looksLikeAmount(part)) ?? '';
  const addressAt = parts.indexOf(address);
  const others = parts.filter((_, index) => index !== addressAt);
  const amounts = others.filter(looksLikeAmount);
  const words = others.filter((part) => !looksLikeAmount(part));
  if (amounts.length > 1) {
    throw new Fault(
      'row-two-amounts',
      'This row has more than one number. Write decimals with a point, or add a header row: address, amount.',
    );
  }
  if (words.length > 1) {
    throw new Fault('row-extra-cell', 'This row has extra cells. Add a header row: address, amount.');
  }
  const [amount = '', token = ''] = [...amounts, ...words];
  return { address, amount, token, unit: '' };
}
