import { Fault } from '../../fault.ts';
import type { Row } from './table.ts';

export interface Cells {
  address: string;
  amount: string;
  token: string;
}

/** Loose on purpose: an address with a slip in it must still count as one, so that its row is named and not skipped. */
export const looksLikeAddress = (cell: string): boolean =>
  /^\p{Cf}*([a-z][\w@:-]{0,82}1|0x)[a-z0-9]{25,}\p{Cf}*$/iu.test(cell);
const looksLikeAmount = (cell: string): boolean => /^[-+(]?[\p{Sc}\s]*[.,]?\d/u.test(cell) && !looksLikeAddress(cell);

/** It looks back only from a space: from every letter, that would take minutes on one long word. */
const FIRST_GAP = /(?=\s)(?<=^\S+)\s+/;

const HEADINGS = {
  address: /address|recipient|receiver|wallet|^to$/i,
  amount: /amount|^value|^quantity/i,
  token: /^(token|denom|symbol|asset|currency|coin|unit)\w*$/i,
  memo: /memo|\btag\b/i,
};

const splitAmount = (): Fault =>
  new Fault(
    'row-split-amount',
    'A comma may have split this amount in two. Write it with a point, or put it in quotes.',
  );

function columnOf(header: Row, kind: keyof typeof HEADINGS): number {
  const found = header.cells.filter((cell) => HEADINGS[kind].test(cell));
  if (found.length > 1 && kind !== 'memo') {
    const names = found.map((name) => `“${name}”`).join(' and ');
    throw new Fault('file-columns', `Line ${header.line}: ${names} could each be the ${kind}. Keep only one.`, {
      values: { line: header.line },
    });
  }
  return found[0] === undefined ? -1 : header.cells.indexOf(found[0]);
}

const isHeader = ({ cells }: Row): boolean =>
  !cells.some(looksLikeAddress) &&
  cells.some((cell) => HEADINGS.address.test(cell) && !HEADINGS.amount.test(cell)) &&
  cells.some((cell) => HEADINGS.amount.test(cell));

type IsToken = (word: string) => boolean;

/** To miss a unit in the heading over the amounts could be to pay a million times as much. */
const withUnit = (amount: string, unit: string): string => (/\d$/.test(amount) ? `${amount} ${unit}` : amount);

function byHeader(header: Row, separator: string, isToken: IsToken): (row: Row) => Cells {
  const [address, amount, token, memo] = (['address', 'amount', 'token', 'memo'] as const).map((kind) =>
    columnOf(header, kind),
  ) as [number, number, number, number];
  const heading = header.cells[amount] ?? '';
  // As in “Amount (USD)” or “amount_uatom”: a word in that place is a unit, even one that is no token here.
  const stated = /^(?:amount|value|quantity)[\s_([]+(?:in )?([^\s)\]]+)[)\]]?$/i.exec(heading)?.[1];
  const unit =
    stated ??
    heading
      .split(/[\s_()[\],:]+/)
      .filter(isToken)
      .join(' ');
  return ({ cells }) => {
    const mayBeSplit =
      separator === ',' && /^\d+$/.test(cells[amount] ?? '') && /^\d[\d.]*( ?[a-z]+)?$/i.test(cells[amount + 1] ?? '');
    if (mayBeSplit && (cells.length !== header.cells.length || !header.cells[amount + 1])) throw splitAmount();
    if (cells.slice(header.cells.length).some(Boolean))
      throw new Fault('row-extra-cell', 'This row has more cells than the header.');
    if (cells[memo])
      throw new Fault('row-memo', 'Payments that are sent together share one memo. Send this one by itself.');
    return {
      address: cells[address] ?? '',
      amount: withUnit(cells[amount] ?? '', unit),
      token: cells[token] ?? '',
    };
  };
}

/** Without a header, a row is an address, an amount and perhaps a token, in any order. Anything more is a guess. */
function byContent({ cells }: Row): Cells {
  const filled = cells.filter(Boolean);
  const parts = filled.length === 1 ? (filled[0] as string).split(FIRST_GAP) : filled;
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
  if (words.length > 1)
    throw new Fault('row-extra-cell', 'This row has extra cells. Add a header row: address, amount.');
  return amounts[0]
    ? { address, amount: amounts[0], token: words[0] ?? '' }
    : { address, amount: words[0] ?? '', token: '' };
}

/** Leaves out a title and a header, and says how to read each row that is left. */
export function findColumns(
  rows: Row[],
  separator: string,
  isToken: IsToken,
): { body: Row[]; read: (row: Row) => Cells } {
  const firstPayment = rows.findIndex(({ cells }) => cells.some((cell) => cell.split(/\s+/).some(looksLikeAddress)));
  const top = firstPayment < 0 ? rows : rows.slice(0, firstPayment);
  const header = top.findLast(isHeader);
  if (header) return { body: rows.slice(rows.indexOf(header) + 1), read: byHeader(header, separator, isToken) };
  // Text above the first payment is a title, unless it has an amount beside it: then it is a payment gone wrong.
  const isTitle = (row: Row, index: number): boolean =>
    index < firstPayment &&
    !(row.cells.length > 1 ? row.cells : (row.cells[0] ?? '').split(FIRST_GAP)).some((cell) =>
      /^[\d.,\s]+$/.test(cell),
    );
  // The last of them may be a header in other words, such as “address,uatom” or “Adresse;Betrag (ATOM)”.
  const headings = rows.findLast(isTitle)?.cells ?? [];
  const read = (row: Row): Cells => {
    const cells = byContent(row);
    const heading = headings[row.cells.indexOf(cells.amount)] ?? '';
    const unit = /[([](?:in )?([^\s()[\]]+)[)\]]$/i.exec(heading)?.[1] ?? heading;
    return { ...cells, amount: isToken(unit) ? withUnit(cells.amount, unit) : cells.amount };
  };
  return { body: rows.filter((row, index) => !isTitle(row, index)), read };
}
