import type { Chain } from '../../chains/index.ts';
import { negated } from '../../coins.ts';
import * as p from '../../proto/index.ts';
import { type Sentence, text } from '../sentence.ts';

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

export interface Risk {
  /** `confirm` needs a tick before signing. */
  level: 'note' | 'confirm';
  code:
    | 'grant'
    | 'withdraw-address'
    | 'unreadable'
    | 'invalid'
    | 'whole-balance'
    | 'contract'
    | 'irreversible'
    | 'no-limit';
  sentence: Sentence;
}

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
