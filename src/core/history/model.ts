import * as v from 'valibot';
import type { Basis } from '../proofs/index.ts';
import { type Standing, standingOf } from '../standing.ts';
import type { Sentence } from '../tx/sentence.ts';

// What happened to one account, as plain data that is stored. The screen, the sums and the files all come from it.

/** Where an account's tokens can be. */
export const OWN_PLACES = ['balance', 'stake', 'unstaking', 'deposit'] as const;
export type OwnPlace = (typeof OWN_PLACES)[number];

export const PART_KINDS = [
  'sent',
  'received',
  'staked',
  'unstaked',
  'moved',
  'reward',
  'swap',
  'ibc-out',
  'ibc-in',
  'refund',
  'fee',
  'deposit',
  'deposit-returned',
  'deposit-burnt',
  'unstaking-ended',
  'slash',
  'rounding',
  'genesis',
] as const;
export type PartKind = (typeof PART_KINDS)[number];

const text = v.string();
const whole = v.bigint();
const CoinSchema = v.object({ denom: text, amount: v.pipe(whole, v.minValue(1n)) });
const PlaceSchema = v.picklist(['outside', ...OWN_PLACES]);
export type Place = v.InferOutput<typeof PlaceSchema>;

const BasisSchema: v.GenericSchema<Basis> = v.variant('kind', [
  v.object({ kind: v.literal('reported'), height: whole, time: whole, node: text }),
  v.object({
    kind: v.literal('proven'),
    height: whole,
    headerHeight: whole,
    headerHash: text,
    time: whole,
    signedPower: whole,
    totalPower: whole,
    root: v.object({
      kind: v.picklist(['pinned', 'agreed', 'few']),
      height: whole,
      hash: v.custom<Uint8Array>((hash) => hash instanceof Uint8Array),
      time: whole,
      genesis: v.boolean(),
      operators: v.array(text),
      adoptedAt: whole,
    }),
    node: text,
    witnesses: v.array(text),
  }),
]);

const path = v.optional(v.array(text));
const SentenceSchema: v.GenericSchema<Sentence> = v.array(
  v.union([
    text,
    v.object({ kind: v.picklist(['address', 'validator', 'text']), value: text, path }),
    v.object({
      kind: v.literal('coin'),
      value: v.object({ denom: text, amount: whole }),
      path,
      nameOnly: v.optional(v.literal(true)),
    }),
    v.object({ kind: v.literal('time'), value: whole }),
  ]),
);

const PartSchema = v.object({
  kind: v.picklist(PART_KINDS),
  coin: CoinSchema,
  from: PlaceSchema,
  to: PlaceSchema,
  /** False where it rests on events, which no header commits to. */
  proven: v.boolean(),
  /** The other account or contract. For a packet, it is on another chain. */
  party: v.optional(text),
  validator: v.optional(text),
  /** The validator that a stake was moved from. */
  source: v.optional(text),
  proposal: v.optional(whole),
  /** By this chain's id for the channel. */
  packet: v.optional(v.object({ channel: text, sequence: whole })),
  reason: v.optional(v.picklist(['refused', 'timeout'])),
  /** When an unstaking ends. */
  until: v.optional(whole),
  /** The block in which an unstaking began, where that is not this entry's. */
  began: v.optional(whole),
});
/** One amount that goes from one place to another. A swap is a part each way. */
export type Part = v.InferOutput<typeof PartSchema>;

export const EntrySchema = v.object({
  /** The hash, or a lasting name for a movement outside transactions. */
  id: text,
  hash: v.optional(text),
  height: v.optional(whole),
  /** Its place in the block. */
  index: v.number(),
  time: whole,
  /** No node keeps the block's header. */
  timeIsEstimate: v.optional(v.literal(true)),
  basis: BasisSchema,
  /** Absent while only its place in a block is known, or where that run may be a replay. It then has no parts. */
  code: v.optional(v.number()),
  /** This account signed it. */
  own: v.boolean(),
  /** Whose it is, where it is another's. */
  signer: v.optional(text),
  /** The place that it took in the account's own line, if it took one. */
  sequence: v.optional(whole),
  title: text,
  /** Of the first few messages, where it is the account's own. */
  sentences: v.array(SentenceSchema),
  messageCount: v.number(),
  memo: text,
  parts: v.array(PartSchema),
  /** These two are the node's word, and kept only for a failure. */
  codespace: text,
  log: text,
});
/** A transaction, or a movement outside any, as it bears on one account. */
export type Entry = v.InferOutput<typeof EntrySchema>;
export type TxEntry = Entry & { hash: string; height: bigint };

/** What one node says that the chain itself did to the account in a block, or in its genesis. */
const reportedBlock = { height: whole, time: whole, node: text, parts: v.array(PartSchema) };

export const EvidenceSchema = v.object({
  /** Of all that was read from state. */
  basis: BasisSchema,
  balances: v.array(CoinSchema),
  /** Denoms of the history whose holdings could not be read. */
  unchecked: v.array(text),
  /** Absent on a chain whose stakes cannot be read. */
  staking: v.optional(
    v.object({
      denom: text,
      delegations: v.array(v.object({ validator: text, amount: whole })),
      unbondings: v.array(v.object({ validator: text, began: whole, initial: whole, amount: whole })),
      /** Validators whose shares are not worth exactly one token each, so that stakes with them are rounded. */
      uneven: v.array(text),
    }),
  ),
  /** Those that a proposal still holds. */
  deposits: v.array(v.object({ proposal: whole, coins: v.array(CoinSchema) })),
  /** `fraction` is times 10^18. */
  slashes: v.array(v.object({ validator: text, height: whole, time: v.optional(whole), fraction: whole })),
  /** Ended proposals whose records say that they returned their deposits. `certain` unless that rests on a parameter. */
  refunding: v.array(v.object({ proposal: whole, time: whole, certain: v.boolean() })),
  /** `ended` are proposals, and `burnt` says whether the block burnt any deposit. */
  blocks: v.array(v.object({ ...reportedBlock, ended: v.array(whole), burnt: v.boolean() })),
  /** The last block that a search for the account has given. */
  searchedTo: whole,
  /** Without parts where no node gives the file. */
  genesis: v.optional(v.object(reportedBlock)),
});
/** What an account holds at one height, and the causes of what moved outside transactions. */
export type Evidence = v.InferOutput<typeof EvidenceSchema>;

type Ordered = Pick<Entry, 'time' | 'height' | 'index'>;

/** Within one chain and across chains. */
export const newestFirst = (a: Ordered, b: Ordered): number =>
  Number(b.time - a.time) || Number((b.height ?? 0n) - (a.height ?? 0n)) || b.index - a.index;

export const standingOfPart = ({ basis }: Pick<Entry, 'basis'>, { proven }: Pick<Part, 'proven'>): Standing =>
  proven ? standingOf(basis) : 'reported';

/** What the account gains, or loses if it is negative. A move between its own places is neither. */
export function signedAmount({ from, to, coin }: Part): bigint {
  if (from === 'outside') return coin.amount;
  return to === 'outside' ? -coin.amount : 0n;
}

export const INTO_BALANCE = { from: 'outside', to: 'balance' } as const;
export const OUT_OF_BALANCE = { from: 'balance', to: 'outside' } as const;
