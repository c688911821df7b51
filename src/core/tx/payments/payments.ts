import { type Asset, assetOf, type Chain, contractOf, parseAddress, parseAmount } from '../../chains/index.ts';
import { attempt, type FailureCode, Fault } from '../../fault.ts';
import type { Coin } from '../../proto/index.ts';
import { looksLikeAddress, quoted } from './cells.ts';
import { columnsOf, layoutOf, questionAbout } from './columns.ts';
import { namesAddress, type TokenNames, unitsInTitle } from './headings.ts';
import type { ColumnChoice } from './roles.ts';
import { byColumns, byContent, type Cells, type Column } from './rows.ts';
import { type Row, readTable } from './table.ts';

/** One transaction must fit the gas of one block. */
export const MAX_PAYMENTS = 200;
export const MAX_PAYMENTS_BYTES = 256 * 1024;

export interface Payment {
  line: number;
  address: string;
  coin: Coin;
}

export interface BadRow {
  line: number;
  code: FailureCode;
  message: string;
}

export interface PaymentOptions {
  chain: Pick<Chain, 'prefix' | 'name' | 'assets'>;
  /** For rows that name no token. */
  denom: string;
  /** Denoms that a row may name besides the chain's listed ones. */
  held: string[];
  columns?: ColumnChoice | undefined;
}

export interface PaymentList {
  payments: Payment[];
  bad: BadRow[];
  /** None for plain lines that can be read as they are. */
  columns: Column[];
  /** What the user must settle about the columns. Until then, no row is read. */
  question?: string | undefined;
}

type Unit = Pick<Asset, 'denom' | 'decimals'>;

const isSameUnit = (a: Unit, b: Unit): boolean => a.denom === b.denom && a.decimals === b.decimals;

/** A symbol counts whole tokens, and a denom counts its own small units, as on the command line. */
function unitsOf({ chain: { assets }, held }: PaymentOptions): (Unit & { name: string })[] {
  const denoms = new Set([...assets.map(({ denom }) => denom), ...held]);
  return [
    ...assets.map((asset) => ({ ...asset, name: asset.symbol })),
    ...[...denoms].map((denom) => ({ name: denom, denom, decimals: 0 })),
  ];
}

function unitOf(token: string, options: PaymentOptions): Unit {
  const { chain, denom } = options;
  if (!token) return assetOf(denom, chain);
  const units = unitsOf(options);
  const exact = units.filter(({ name }) => name === token);
  const [unit, ...others] = exact.length
    ? exact
    : units.filter(({ name }) => name.toLowerCase() === token.toLowerCase());
  const shown = quoted(token);
  if (!unit) throw new Fault('row-token', `${shown} is not a token on ${chain.name}.`);
  if (!others.every((other) => isSameUnit(other, unit))) {
    throw new Fault('row-token-ambiguous', `${shown} could mean more than one token. Write its exact denom.`);
  }
  return unit;
}

/** Such as `1,234` or `1.234`: a thousand and more in one country, and little more than one in the next. */
const TWO_READINGS = /^[1-9]\d{0,2}[.,]\d{3}$/;
const numberIn = (amount: string): string => /^[^a-z]*(?:e[-+]?\d+\s*$)?/i.exec(amount)?.[0].trim() ?? '';

/** The decimal marks that the other amounts show beyond doubt. */
function decimalMarks(amounts: string[]): Set<string> {
  const clear = amounts.map(numberIn).filter((number) => !TWO_READINGS.test(number));
  // A mark that comes twice, as in 1,234,567, groups digits.
  const marksOf = (number: string): string[] =>
    ['.', ','].filter((mark) => new RegExp(`^[^${mark}]*[${mark}]\\d+$`).test(number));
  return new Set(clear.flatMap(marksOf));
}

/** A doubtful amount is read as the smaller one where the file supports that, and is never guessed to be the larger. */
function settleMark(number: string, marks: Set<string>, separator: string): string {
  if (!TWO_READINGS.test(number)) return number;
  if (number.includes(',')) return marks.has(',') && !marks.has('.') ? number.replace(',', '.') : number;
  if (!marks.has(',') && (separator !== ';' || marks.has('.'))) return number;
  const [large, small] = [number.replace('.', ''), `${number}0`];
  throw new Fault(
    'amount-ambiguous',
    `${number} is ambiguous in this list. Write ${large} or ${small}, whichever you mean.`,
  );
}

function paymentOf(cells: Cells, settle: (number: string) => string, options: PaymentOptions): Omit<Payment, 'line'> {
  const address = parseAddress(cells.address, options.chain);
  const number = numberIn(cells.amount) || cells.amount;
  const suffix = cells.amount.slice(number.length).trim();
  const own = suffix || cells.token;
  const { denom, decimals } = unitOf(own || cells.unit, options);
  if (suffix && cells.token && unitOf(cells.token, options).denom !== denom) {
    throw new Fault('row-two-tokens', 'This row names two different tokens.');
  }
  const stated = cells.unit ? unitOf(cells.unit, options) : undefined;
  if (stated && !isSameUnit(stated, { denom, decimals })) {
    throw new Fault('row-two-tokens', `This row is in ${quoted(own)}, but its heading says ${quoted(cells.unit)}.`);
  }
  if (contractOf(denom)) {
    throw new Fault('row-token', 'A contract token cannot be sent to many at once. Send each payment by itself.');
  }
  const amount = parseAmount(settle(number), decimals);
  if (amount === 0n) throw new Fault('amount-zero', 'The amount is zero.');
  return { address, coin: { denom, amount } };
}

/** A title is skipped only if it cannot change what the bare amounts below it mean. */
function checkTitle({ cells }: Row, tokens: TokenNames, options: PaymentOptions): void {
  const title = cells.join(' ');
  const chosen = assetOf(options.denom, options.chain);
  const other = unitsInTitle(title, tokens).find((word) => !attempt(() => isSameUnit(unitOf(word, options), chosen)));
  if (other) {
    const advice = 'Write the token after each amount, or take this line out.';
    throw new Fault(
      'row-token',
      `This line speaks of ${quoted(other)}, but the amounts would be paid in ${quoted(chosen.symbol)}. ${advice}`,
    );
  }
  if (namesAddress(title) && /\bamount\W+\w+/i.test(title) && unitsInTitle(title, tokens).length === 0) {
    throw new Fault(
      'row-extra-cell',
      'This header has more columns than an address and an amount. Put commas between them.',
    );
  }
}

/** Faults that naming the columns may mend. */
const ASKS_FOR_COLUMNS: FailureCode[] = ['row-token', 'row-extra-cell', 'row-two-amounts'];

/** Reads typed rows or a CSV file. Every row but a title and a header becomes a payment, or is named as bad. */
export function readPayments(text: string, options: PaymentOptions): PaymentList {
  if (text.length > MAX_PAYMENTS_BYTES) throw new Fault('file-too-large', 'This list is too long.');
  const { separator, rows } = readTable(text.replace(/\r\n?/g, '\n'), looksLikeAddress);
  // Anyone can send the account a denom called `payout`, so only the chain's own list can give a heading a meaning.
  const tokens = unitsOf({ ...options, held: [options.denom] }).map(({ name }) => name);
  const layout = layoutOf(rows);
  const { titles, header, body } = layout;
  if (body.length > MAX_PAYMENTS) {
    throw new Fault('too-many-payments', `This list has ${body.length} rows. Send at most ${MAX_PAYMENTS} at a time.`, {
      values: { count: body.length, limit: MAX_PAYMENTS },
    });
  }
  const { columns, isChosen } = columnsOf(layout, tokens, options.columns);
  const hasColumns = !!header || isChosen;
  const question = hasColumns && body.length > 0 ? questionAbout(columns, tokens, options.chain.name) : undefined;
  if (question) return { payments: [], bad: [], columns, question };
  const read = (row: Row): Cells => (hasColumns ? byColumns(row, columns, separator) : byContent(row));

  const bad: BadRow[] = [];
  const orBad = <T>(line: number, step: () => T): (T & { line: number })[] => {
    try {
      return [{ ...step(), line }];
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      bad.push({ line, code: error.code, message: error.message });
      return [];
    }
  };
  const filled = body.flatMap((row) => orBad(row.line, () => read(row)));
  const marks = decimalMarks(filled.map(({ amount }) => amount));
  const settle = (number: string): string => settleMark(number, marks, separator);
  const payments = filled.flatMap((cells) => orBad(cells.line, () => paymentOf(cells, settle, options)));
  const mayHelp = hasColumns || bad.some(({ code }) => ASKS_FOR_COLUMNS.includes(code));
  if (filled.some(({ amount, token, unit }) => !token && !unit && numberIn(amount) === amount)) {
    for (const title of titles) orBad(title.line, () => checkTitle(title, tokens, options));
  }
  return { payments, bad: bad.sort((a, b) => a.line - b.line).slice(0, MAX_PAYMENTS), columns: mayHelp ? columns : [] };
}
