import { type Chain, formatAmount, parseAddress, parseAmount } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { fromMillis, toMillis } from '../../core/time.ts';
import type { Options } from '../../core/tx/delivery/options.ts';
import { gasLimitFor } from '../../core/tx/fees.ts';
import { readTyped } from './typed.ts';

const MAX_UINT64 = 2n ** 64n - 1n;
const DEC_PLACES = 18;

interface Setting {
  chain: Pick<Chain, 'prefix' | 'name'>;
  /** Of the fee token. */
  decimals: number;
}

interface Codec<T> {
  parse(text: string, setting: Setting): T;
  format(value: T, setting: Setting): string;
}

function whole(least: bigint): Codec<bigint> {
  return {
    parse(text) {
      const digits = /^(\d+|\d{1,3}([\s,.'’_]\d{3})+)$/.test(text) && text.replace(/\D/g, '');
      if (digits && BigInt(digits) >= least && BigInt(digits) <= MAX_UINT64) return BigInt(digits);
      throw new Fault('not-whole', `Enter a whole number${least ? ' above zero' : ''}.`);
    },
    format: String,
  };
}

const decimal = (text: string): string => formatAmount(parseAmount(text, DEC_PLACES), DEC_PLACES);
const account: Codec<string> = { parse: (text, { chain }) => parseAddress(text, chain), format: String };

const CODECS = {
  gasLimit: whole(1n),
  gasAdjustment: {
    parse(text) {
      gasLimitFor(1n, decimal(text));
      return decimal(text);
    },
    format: String,
  },
  gasPrice: { parse: decimal, format: String },
  feeAmount: {
    parse: (text, { decimals }) => parseAmount(text, decimals),
    format: (amount, { decimals }) => formatAmount(amount, decimals),
  },
  granter: account,
  payer: account,
  timeoutHeight: whole(1n),
  /** As a `datetime-local` field has it. */
  timeoutTimestamp: {
    parse(text) {
      const millis = Date.parse(text);
      if (millis > 0) return fromMillis(millis);
      throw new Fault('bad-time', 'Enter a date and a time.');
    },
    format(time) {
      const date = new Date(toMillis(time));
      return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
    },
  },
  accountNumber: whole(0n),
  sequence: whole(0n),
} satisfies { [K in keyof Options]: Codec<NonNullable<Options[K]>> };

export type FieldName = keyof typeof CODECS;
export type Texts = Record<FieldName, string>;

const FIELDS = Object.entries(CODECS) as [FieldName, Codec<unknown>][];

const CLASHES: [FieldName, keyof Options, string][] = [
  ['gasAdjustment', 'gasLimit', 'Give a gas limit or an adjustment, not both.'],
  ['feeAmount', 'gasPrice', 'Give a gas price or an exact fee, not both.'],
  ['sequence', 'unordered', 'An unordered transaction has no sequence.'],
];

export function textsOf(options: Options, setting: Setting): Texts {
  const texts = FIELDS.map(([name, { format }]) => [
    name,
    options[name] === undefined ? '' : format(options[name], setting),
  ]);
  return Object.fromEntries(texts);
}

/** `base` with each typed field read into it. An empty field leaves the choice to the wallet. */
export function optionsOf(texts: Texts, base: Options, setting: Setting): { options: Options; errors: Partial<Texts> } {
  const options = { ...base };
  const errors: Partial<Texts> = {};
  for (const [name, { parse }] of FIELDS) {
    const text = texts[name].trim();
    const { value, fault } = readTyped(() => (text ? parse(text, setting) : undefined));
    Object.assign(options, { [name]: value });
    if (fault) errors[name] = fault.message;
  }
  for (const [name, other, message] of CLASHES) {
    if (options[name] !== undefined && options[other] !== undefined && options[other] !== false) errors[name] = message;
  }
  return { options, errors };
}
