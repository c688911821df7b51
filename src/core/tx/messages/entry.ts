import type { Chain } from '../../chains/index.ts';
import { negated } from '../../coins.ts';
import * as p from '../../proto/index.ts';
import { type Path, type Sentence, text } from '../sentence.ts';

/** Coins that reach an address, or leave it where the amount is negative. */
export interface Change {
  address: string;
  coins: p.Coin[];
  /** Staking may use coins that are still vesting. Nothing else may. */
  mayBeLocked?: boolean;
}

/** A part of the effect on balances that cannot be worked out from the message. */
export interface Unknown {
  reason: string;
  /** False where it can only add to a balance, as rewards do. */
  mayLose: boolean;
}

export type RiskCode =
  | 'grant'
  | 'withdraw-address'
  | 'unreadable'
  | 'invalid'
  | 'whole-balance'
  | 'contract'
  | 'irreversible'
  | 'lost-route'
  | 'no-limit';

/** `confirm` needs a tick before signing. */
export type Risk = ({ level: 'note' | 'confirm'; code: RiskCode } | { level: 'refuse'; code: 'unsafe-bytes' }) & {
  sentence: Sentence;
};

export interface Detail {
  label: string;
  value: Sentence;
}

/** Tokens that leave for another chain. */
export interface Transfer {
  port: string;
  channel: string;
  memo: string;
}

/** Someone whom a route may pay, other than the message's own receiver. It needs a tick unless that is the user. */
export interface Exit {
  address: string;
  path: Path;
  sentence: Sentence;
  /** It has the receiver's own bytes, so it is another only if the two chains make addresses in different ways. */
  likeReceiver?: true;
}

/** One member of a contract's or a memo's JSON. Its key is others' text. */
export interface TreeRow {
  depth: number;
  key: string;
  value: Sentence;
}

/** What the JSON in a message says. Its words take the place of the message's, and its lists add to the message's. */
export interface Reading {
  title?: string;
  sentence?: Sentence;
  details?: Detail[];
  /** With `isRead`, the words say all that matters in it. */
  tree?: { rows: TreeRow[]; isRead: boolean };
  changes?: Change[];
  unknowns?: Unknown[];
  risks?: Risk[];
  recipients?: string[];
  /** Every address in the JSON. Each is checked for look-alikes, and none counts as used afterwards. */
  mentions?: string[];
  exits?: Exit[];
  /** Of the transfers that it sets off. */
  paths?: Path[];
}

/** Without `assets`, no contract is known to be a token. */
export type ReadChain = Pick<Chain, 'prefix'> & Partial<Pick<Chain, 'assets'>>;

/** All that Sextant knows about one type of message. Addresses are given as they stand in it. */
interface Meaning<T> {
  title: string;
  /** Absent where amino uses the type URL. */
  aminoName?: string;
  signers(message: T): string[];
  /** Its signer and its changes name a validator, whose address stands for the operator's account. */
  byOperator?: true;
  /** Throws `invalid-message` for what a chain refuses whatever its state. */
  check(message: T, chain: Pick<Chain, 'prefix'>): void;
  /** It never says "you": the signer may be someone else. */
  sentence(message: T): Sentence;
  details?(message: T): Detail[];
  changes?(message: T): Change[];
  unknowns?(message: T): Unknown[];
  risks?(message: T): Risk[];
  /** Those who gain money or power, to be checked for look-alikes. */
  recipients?(message: T): string[];
  transfers?(message: T): Transfer[];
  reading?(message: T, chain: ReadChain): Reading;
  /** Messages inside this one, and whether they run as a part of it. */
  inner?(message: T): { messages: p.Any[]; runNow: boolean };
}

export type Entry<T = unknown, In = T> = p.Message<T, In> & { meaning: Meaning<T> };

type Fields = Parameters<typeof p.message>[1];
type Codec<F extends Fields> = ReturnType<typeof p.message<F>>;

/** Declares a message type: the result is its codec, with its meaning attached. */
export function entry<F extends Fields>(
  name: string,
  fields: F,
  meaning: Meaning<p.Infer<Codec<F>>>,
): Codec<F> & { meaning: Meaning<p.Infer<Codec<F>>> } {
  return { ...p.message(name, fields, { aminoName: meaning.aminoName }), meaning };
}

export const spends = (address: string, coins: p.Coin[]): Change => ({ address, coins: negated(coins) });
export const receives = (address: string, coins: p.Coin[]): Change => ({ address, coins });

/** A row for each text that is not empty. */
export const textDetails = (texts: Record<string, string>): Detail[] =>
  Object.entries(texts).flatMap(([label, value]) => (value ? [{ label, value: text(value) }] : []));
