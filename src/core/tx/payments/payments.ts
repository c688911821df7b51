import { type Asset, assetOf, type Chain, parseAddress, parseAmount } from '../../chains/index.ts';
import { type FailureCode, Fault } from '../../fault.ts';
import type { Coin } from '../../proto/index.ts';
import { revealInvisible } from '../../text.ts';
import { type Cells, findColumns, looksLikeAddress } from './columns.ts';
import { readTable } from './table.ts';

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
}

type Unit = Pick<Asset, 'denom' | 'decimals'>;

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
  const shown = `“${revealInvisible(token.slice(0, 40))}”`;
  if (!unit)
    throw new Fault(
      'row-token',
      `${shown} is not a token on ${chain.name}. If it is a note, add a header row: address, amount, note.`,
    );
  if (others.some((other) => other.denom !== unit.denom || other.decimals !== unit.decimals)) {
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
  const { denom, decimals } = unitOf(suffix || cells.token, options);
  if (suffix && cells.token && unitOf(cells.token, options).denom !== denom) {
    throw new Fault('row-two-tokens', 'This row names two different tokens.');
  }
  const amount = parseAmount(settle(number), decimals);
  if (amount === 0n) throw new Fault('amount-zero', 'The amount is zero.');
  return { address, coin: { denom, amount } };
}

/** Reads typed rows or a CSV file. Every row but a title and a header becomes a payment, or is named as bad. */
export function readPayments(text: string, options: PaymentOptions): { payments: Payment[]; bad: BadRow[] } {
  if (text.length > MAX_PAYMENTS_BYTES) throw new Fault('file-too-large', 'This list is too long.');
  const { separator, rows } = readTable(text.replace(/\r\n?/g, '\n'), looksLikeAddress);
  // Anyone can send the account a denom called `payout`, so only the chain's own list can give a heading a meaning.
  const listed = new Set(unitsOf({ ...options, held: [] }).map(({ name }) => name.toLowerCase()));
  const { body, read } = findColumns(rows, separator, (word) => listed.has(word.toLowerCase()));
  if (body.length > MAX_PAYMENTS) {
    throw new Fault('too-many-payments', `This list has ${body.length} rows. Send at most ${MAX_PAYMENTS} at a time.`, {
      values: { count: body.length, limit: MAX_PAYMENTS },
    });
  }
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
  return { payments, bad: bad.sort((a, b) => a.line - b.line) };
}
