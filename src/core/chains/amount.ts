import { Fault } from '../fault.ts';
import type { Asset, Chain } from './chain.ts';

/** The SDK's integers hold 256 bits. */
export const MAX_AMOUNT = 2n ** 256n - 1n;
const MAX_TYPED_LENGTH = 200;

/** Spaces of every width, and the Swiss apostrophe: these only ever group digits. */
const GROUP_SPACE = /[\s'’]/g;

const notANumber = (): Fault => new Fault('amount-not-a-number', 'Enter a plain number, such as 12.5.');

/** Drops group marks, which must split the digits as thousands do (or as lakhs do, with commas). */
function ungroup(whole: string): string {
  if (/^\d*$/.test(whole)) return whole;
  if (!/^[1-9]\d{0,2}([ ,.])\d{3}(\1\d{3})*$|^[1-9]\d?(,\d\d)+,\d{3}$/.test(whole)) throw notANumber();
  return whole.replace(/\D/g, '');
}

/**
 * One mark before three digits may be a decimal mark or a thousands mark. A point is taken for the decimal point, as
 * the wallet itself writes it, unless the token has too few decimals for the wallet to have written that.
 */
function assertUnambiguous(text: string, decimals: number): void {
  const [, whole, mark, rest] = /^([1-9]\d{0,2})([,.])(\d{3})$/.exec(text) ?? [];
  if (!mark || (mark === '.' && decimals >= 3)) return;
  const advice =
    decimals >= 3 ? `${whole}${rest} or ${whole}.${rest}, whichever you mean` : 'it with no thousands mark';
  throw new Fault('amount-ambiguous', `${text} is ambiguous. Write ${advice}.`);
}

function splitDigits(text: string): { whole: string; fraction: string } {
  const at = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
  const isDecimalMark = at >= 0 && text.indexOf(text.charAt(at)) === at;
  if (!isDecimalMark) return { whole: ungroup(text), fraction: '' };
  const fraction = text.slice(at + 1);
  if (!/^(\d{3} )*\d*$/.test(fraction)) throw notANumber();
  return { whole: ungroup(text.slice(0, at)), fraction: fraction.replaceAll(' ', '') };
}

/** Reads an amount as people type it, into base units. Whatever could be read in two ways is refused. */
export function parseAmount(typed: string, decimals: number): bigint {
  const text = typed.trim().replace(GROUP_SPACE, ' ');
  if (text === '') throw new Fault('amount-empty', 'Enter an amount.');
  if (text.length > MAX_TYPED_LENGTH) throw new Fault('amount-too-large', 'That amount is too long.');
  if (!/^[\d .,]+$/.test(text) || !/\d/.test(text)) throw notANumber();

  assertUnambiguous(text, decimals);
  const { whole, fraction } = splitDigits(text);
  if (/[1-9]/.test(fraction.slice(decimals))) {
    const allowed = decimals === 0 ? 'none' : `at most ${decimals}`;
    throw new Fault('amount-too-many-decimals', `Too many decimals: this token has ${allowed}.`);
  }
  const amount = BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, '0'));
  if (amount > MAX_AMOUNT) throw new Fault('amount-too-large', 'That amount is larger than any chain can hold.');
  return amount;
}

/** Every digit, no grouping and no trailing zeros: `parseAmount` reads it back exactly. */
export function formatAmount(amount: bigint, decimals: number): string {
  if (amount < 0n) return `-${formatAmount(-amount, decimals)}`;
  const digits = amount.toString().padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return digits.slice(0, point) + (fraction && `.${fraction}`);
}

/** For reading: every digit, with thousands set apart by a narrow space, which no locale takes for a decimal mark. */
export function displayAmount(amount: bigint, decimals: number): string {
  return formatAmount(amount, decimals).replace(/(?<=^-?)\d{5,}/, (whole) =>
    whole.replace(/\B(?=(\d{3})+$)/g, '\u202f'),
  );
}

/** A denom that the chain's list does not name is shown as itself, in base units. */
export function assetOf(denom: string, chain: Pick<Chain, 'assets'>): Asset & { listed: boolean } {
  const asset = chain.assets.find((candidate) => candidate.denom === denom);
  return asset ? { ...asset, listed: true } : { denom, symbol: denom, decimals: 0, listed: false };
}

/** Such as `12.5 ATOM`. */
export function formatCoin(coin: { denom: string; amount: bigint }, chain: Pick<Chain, 'assets'>): string {
  const { symbol, decimals } = assetOf(coin.denom, chain);
  return `${displayAmount(coin.amount, decimals)} ${symbol}`;
}
