import { assetOf, type Chain, formatAmount, formatCoin } from '../chains/index.ts';
import type { Coin } from '../proto/index.ts';
import { revealInvisible } from '../text.ts';
import { assertTimeInRange, DAY, formatTime, HOUR, MINUTE, SECOND } from '../time.ts';

/** The channels that lead, one after another, from the signer's chain to the one that is meant. */
export type Path = string[];

/**
 * A bare string is Sextant's own words. Every other part holds what the transaction's author chose, an address or a
 * denom no less than a text, and may contain anything.
 */
export type Part =
  | string
  | { kind: 'address' | 'validator' | 'text'; value: string; path?: Path }
  /** With a path, the denom is another chain's, and this chain's names do not apply to it. */
  | { kind: 'coin'; value: Coin; path?: Path; nameOnly?: true }
  | { kind: 'time'; value: bigint };

export type Sentence = Part[];

/** Builds a sentence. It takes no bare string, so that others' text cannot slip in as Sextant's own words. */
export function say(own: TemplateStringsArray, ...inserts: (Sentence | bigint | number)[]): Sentence {
  return own
    .flatMap((literal, at) => {
      const insert = inserts[at] ?? [];
      return [literal, ...(Array.isArray(insert) ? insert : [insert.toString()])];
    })
    .filter((part) => part !== '');
}

const by = (path: Path): { path?: Path } => (path.length ? { path } : {});

export const address = (value: string): Sentence => [{ kind: 'address', value }];
export const addressOn = (value: string, path: Path): Sentence => [{ kind: 'address', value, ...by(path) }];
export const validator = (value: string): Sentence => [{ kind: 'validator', value }];
export const text = (value: string): Sentence => [{ kind: 'text', value }];
export const coin = (value: Coin): Sentence => [{ kind: 'coin', value }];
export const coinOn = (value: Coin, path: Path): Sentence => [{ kind: 'coin', value, ...by(path) }];
/** A token's name, with no amount. */
export const token = (denom: string, path: Path = []): Sentence => [
  { kind: 'coin', value: { denom, amount: 0n }, nameOnly: true, ...by(path) },
];

export const capitalised = ([first = '', ...rest]: Sentence): Sentence => [
  typeof first === 'string' ? first.charAt(0).toUpperCase() + first.slice(1) : first,
  ...rest,
];

/** A count of seconds can name a time that no calendar draws. */
export function time(value: bigint): Sentence {
  try {
    return [{ kind: 'time', value: assertTimeInRange(value) }];
  } catch {
    return say`a time outside the years 1 to 9999`;
  }
}

/** As in "a, b and c". */
export const list = (items: Sentence[]): Sentence =>
  items.flatMap((item, at) => (at === 0 ? item : [at === items.length - 1 ? ' and ' : ', ', ...item]));

export const coins = (values: Coin[]): Sentence => (values.length ? list(values.map(coin)) : say`nothing`);

export const count = (amount: number | bigint, noun: string): Sentence => [
  `${amount} ${noun}${BigInt(amount) === 1n ? '' : 's'}`,
];

/** A `dec`, in which 10^18 is the whole. */
export const percent = (share: bigint): Sentence => [`${formatAmount(share, 16)}%`];

const UNITS = [
  [DAY, 'day'],
  [HOUR, 'hour'],
  [MINUTE, 'minute'],
  [SECOND, 'second'],
] as const;

/** In the largest unit that keeps it exact. */
export function span(length: bigint): Sentence {
  const [size, unit] = UNITS.find(([candidate]) => length % candidate === 0n) ?? [1n, 'nanosecond'];
  return count(length / size, unit);
}

function partText(part: Part, chain: Pick<Chain, 'assets'>): string {
  if (typeof part === 'string') return part;
  if (part.kind === 'time') return formatTime(part.value);
  if (part.kind === 'coin') {
    const denom = revealInvisible(part.value.denom);
    const names = part.path ? { assets: [] } : chain;
    return part.nameOnly ? assetOf(denom, names).symbol : formatCoin({ ...part.value, denom }, names);
  }
  return part.kind === 'text' ? `“${revealInvisible(part.value)}”` : revealInvisible(part.value);
}

/** One line, with nothing invisible in it. */
export const sentenceText = (sentence: Sentence, chain: Pick<Chain, 'assets'>): string =>
  sentence.map((part) => partText(part, chain)).join('');
