import { assetOf, type Chain, formatAmount } from '../../chains/index.ts';
import type { Coin } from '../../proto/index.ts';
import { STANDING_WORDS, standingOf } from '../../standing.ts';
import { revealInvisible } from '../../text.ts';
import { formatTime, SECOND } from '../../time.ts';
import { type Sentence, sentenceText } from '../../tx/sentence.ts';
import { verdictSentence } from '../describe.ts';
import type { Entry } from '../model.ts';
import type { Reconciliation, TokenSum } from '../reconcile.ts';

/** One account on one chain, as a file is written from it. */
export interface Book {
  chain: Pick<Chain, 'id' | 'name' | 'assets'>;
  address: string;
  /** With the movements outside transactions. */
  entries: readonly Entry[];
  reconciliation?: Reconciliation;
  /** The search was stopped, or has not yet reached the account's first transaction. */
  incomplete?: boolean;
  /** Of validators, contacts and own accounts, by address. */
  names?: Record<string, string>;
}

/** A token that the chain does not list is counted in base units, under a name that no listed token can have. */
export function quantityOf(
  { denom, amount }: Coin,
  { chain }: { chain: Pick<Chain, 'assets'> },
): [amount: string, currency: string] {
  const { decimals, symbol, listed } = assetOf(denom, chain);
  return [formatAmount(amount, decimals), listed ? symbol : `unlisted:${denom}`];
}

/** Amounts are not grouped. Anyone can take a name, so its address stays beside it. */
export function describe(sentence: Sentence, book: Book): string {
  const { names = {}, chain } = book;
  return sentence
    .map((part) => {
      if (typeof part === 'string') return part;
      if (part.kind === 'coin') {
        // With a path the denom is another chain's, and this chain's names do not apply.
        const [amount, currency] = quantityOf(part.value, part.path ? { chain: { assets: [] } } : book);
        return part.nameOnly ? currency : `${amount} ${currency}`;
      }
      const text = sentenceText([part], chain);
      const isNamed = (part.kind === 'address' || part.kind === 'validator') && Object.hasOwn(names, part.value);
      return isNamed ? `${names[part.value]} (${text})` : text;
    })
    .join('');
}

export const toSecond = (time: bigint): string => formatTime(time - (time % SECOND));

export const ESTIMATE_NOTE = 'The time is an estimate';

/** Why a file cannot say whether the account adds up, or cannot be trusted to. */
export function doubtOf({ incomplete, reconciliation }: Book): string | undefined {
  if (incomplete) return 'Not checked: the search for this account’s history did not finish, so entries may be missing';
  return reconciliation ? undefined : 'Not checked: the entries were not summed against the balance';
}

/** It is about the whole history, whatever part of that a file holds. */
export function verdictOf(token: TokenSum, { basis }: Reconciliation, book: Book): string {
  const { denom, held, checked } = token;
  const verdict = describe(verdictSentence(token), book);
  if (!checked) return verdict;
  const amount = (units: bigint): string => quantityOf({ denom, amount: units }, book).join(' ');
  const elsewhere = { staked: held.stake, 'being unstaked': held.unstaking, 'on deposit': held.deposit };
  const holdings = [
    `${amount(held.balance)} in the balance`,
    ...Object.entries(elsewhere).flatMap(([where, units]) => (units === 0n ? [] : `${amount(units)} ${where}`)),
  ];
  const standing = STANDING_WORDS[standingOf(basis)].toLowerCase();
  return `${verdict}. The whole history was summed against block ${basis.height} (${standing}): ${holdings.join(', ')}`;
}

/**
 * A spreadsheet runs a cell that starts like a formula, and an apostrophe stops that. One that splits at semicolons
 * starts a cell after each, quoted or not.
 */
export function quoted(text: string): string {
  const inert = revealInvisible(text).replace(/(^|;)(?=[ "]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${inert.replaceAll('"', '""')}"`;
}

/** With the byte-order mark by which spreadsheets know UTF-8. */
export const csvOf = (rows: string[][]): string => `\ufeff${rows.map((row) => `${row.join(',')}\r\n`).join('')}`;
