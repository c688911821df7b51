import { isFigure, isSheetError, looksLikeAddress } from './cells.ts';
import type { Role } from './roles.ts';

/** The names of the chain's tokens, as symbols and as denoms. */
export type TokenNames = readonly string[];

const oneOf = (words: string): RegExp => new RegExp(`^(${words.replaceAll(' ', '|')})s?$`, 'iu');

const ADDRESS = /add?ress|recipient|receiver|wallet|direcci|endere|indirizzo|^to$/i;
const AMOUNT = oneOf(
  'amount amt value quantity qty sum total salary pay payment payout reward token betrag summe menge montant importe importo monto cantidad valor bedrag',
);
/** These say nothing of the unit. */
const FILLER = oneOf('due to in of the send be paid owed net gross');
const MONEY = oneOf(
  'usd\\p{L}? eur[oc]? gbp chf jpy cny krw inr cad aud brl dollar pound fiat cent percent .*[\\p{Sc}%].*',
);
const TOKEN = /^(token|denom|symbol|asset|currency|coin|unit)\w*$/i;
const MEMO = /memo|\btag\b/i;

const wordsOf = (text: string): string[] => text.split(/[\s_()[\],;:.-]+/).filter(Boolean);
const isToken = (word: string, tokens: TokenNames): boolean =>
  tokens.some((name) => name.toLowerCase() === word.toLowerCase());

export const namesAddress = (heading: string): boolean => ADDRESS.test(heading);
export const namesAmount = (heading: string): boolean => wordsOf(heading).some((word) => AMOUNT.test(word));

export interface UnitWords {
  /** The tokens that it names. */
  units: string[];
  /** A unit that is no token of this chain. */
  foreign: string | undefined;
  /** Words that may change what the amounts mean. */
  unknown: string[];
}

/** To miss a unit over the amounts could be to pay a million times as much, so every word must be accounted for. */
export function unitWordsOf(heading: string, tokens: TokenNames): UnitWords {
  const words = wordsOf(heading).filter((word) => tokens.includes(word) || !(AMOUNT.test(word) || FILLER.test(word)));
  const unknown = words.filter((word) => !isToken(word, tokens));
  const stated = /(?:[([]|\bin )([^\s()[\]]+)[)\]]?$/i.exec(heading)?.[1];
  const foreign = unknown.find((word) => MONEY.test(word) || word === stated || /^[A-Z]{3,5}$/.test(word));
  return { units: words.filter((word) => isToken(word, tokens)), foreign, unknown };
}

/** The tokens and currencies that a title speaks of. Its other words may be anything. */
export const unitsInTitle = (title: string, tokens: TokenNames): string[] =>
  unitWordsOf(title.replace(/[()[\]]|\bin\b/gi, ' '), tokens).units.concat(
    wordsOf(title).filter((word) => MONEY.test(word)),
  );

/** Any other column may hold memos, whatever its heading, and to drop one can lose a deposit. */
function isHarmless(heading: string, cells: string[]): boolean {
  if (/name|^nom|employee|payee|recipient|empfänger/i.test(heading)) return !cells.some((cell) => /\d{3}/.test(cell));
  if (/mail/i.test(heading)) return cells.every((cell) => cell.includes('@'));
  if (/^(date|datum)/i.test(heading)) return cells.every((cell) => /^\d+([-./])\d+\1\d+$/.test(cell));
  return /^(no|nr|#|row|line)\.?$/i.test(heading) && cells.every((cell, at) => cell === `${at + 1}`);
}

function guessRole(heading: string, cells: string[], tokens: TokenNames): Role | null {
  if (cells.some(looksLikeAddress)) return 'address';
  if (MEMO.test(heading)) return 'memo';
  const hasFigures = cells.some((cell) => isFigure(cell) || isSheetError(cell));
  if (cells.length > 0 && (TOKEN.test(heading) ? !hasFigures : cells.every((cell) => isToken(cell, tokens))))
    return 'token';
  if (cells.length === 0) return 'note';
  const { units, foreign, unknown } = unitWordsOf(heading, tokens);
  // A foreign unit is then refused by name.
  if ((namesAmount(heading) || units.length > 0) && unknown.length === 0) return 'amount';
  if (foreign && hasFigures && namesAmount(heading)) return 'amount';
  return isHarmless(heading, cells) ? 'note' : null;
}

/** What each column holds, from its heading and its filled cells. `null` where only the user can say. */
export function guessRoles(headings: string[], columns: string[][], tokens: TokenNames): (Role | null)[] {
  const roles = headings.map((heading, at) => guessRole(heading, columns[at] ?? [], tokens));
  // Where no cell looks right, the heading still says which are the wrong ones.
  for (const [role, names] of [
    ['address', namesAddress],
    ['amount', namesAmount],
  ] as const) {
    const at = headings.findLastIndex((each, place) => names(each) && (role === 'address' || !columns[place]?.length));
    if (!roles.includes(role) && roles[at] !== 'address' && at >= 0) roles[at] = role;
  }
  const hasUnit = (at: number): boolean => unitWordsOf(headings[at] ?? '', tokens).units.length > 0;
  return roles.map((role, at) => {
    const rivals = roles.flatMap((other, place) => (other === role && place !== at ? [place] : []));
    const mayRepeat = role === 'note' || role === 'memo' || (role === 'amount' && [at, ...rivals].every(hasUnit));
    return rivals.length > 0 && !mayRepeat ? null : role;
  });
}
