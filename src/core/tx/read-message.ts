import { type Chain, decodeAddress, encodeAddress } from '../chains/index.ts';
import { Fault } from '../fault.ts';
import type * as p from '../proto/index.ts';
import { fieldsOf } from './fields.ts';
import { isValidatorAddress, prefixOf } from './messages/checks.ts';
import type { Change, Detail, Entry, Exit, ReadChain, Reading, Risk, Transfer, Unknown } from './messages/entry.ts';
import { decodeExact } from './messages/unpack.ts';
import { entryOf } from './registry.ts';
import { type Path, type Sentence, say, text } from './sentence.ts';

/** How many messages may wrap another, as `MsgExec` and proposals do. */
export const MAX_NESTING = 4;
/** In one transaction, nested ones included. */
export const MAX_MESSAGES = 1000;

/** A message in words, as plain data. Account addresses outside its sentences are in lower case. */
export interface ReadMessage {
  /** Its type URL, or its amino name where that is all there is. */
  type: string;
  /** False if any field of it is not understood. */
  readable: boolean;
  title: string;
  sentence: Sentence;
  details: Detail[];
  tree?: Reading['tree'];
  /** The accounts that it acts for. Empty where the type is unknown. */
  signers: string[];
  /** Why a chain would refuse it whatever its state. */
  invalid: string | undefined;
  // From here to `paths`, they include those of inner messages that run as a part of this one.
  /** What stands for a signer, a payer or a payee here, and is no address of this chain. */
  badAddresses: string[];
  changes: Change[];
  unknowns: Unknown[];
  risks: Risk[];
  recipients: string[];
  transfers: Transfer[];
  mentions: string[];
  exits: Exit[];
  paths: Path[];
  inner: ReadMessage[];
  /** Raw data, all of it others' text. */
  fields: p.Json;
}

/** A message of an amino document, whole, for one that has no binary form because Sextant cannot read it. */
export type Unreadable = { type: string; fields: p.Json };

export interface ReadContext {
  chain: ReadChain;
  /** What an `Any` stands in for, if it is a stand-in. */
  standIn?(packed: p.Any): Unreadable | undefined;
}

/** Of every message, inner ones included. */
export const typesIn = (messages: ReadMessage[]): string[] =>
  messages.flatMap(({ type, inner }) => [type, ...typesIn(inner)]);

/** Bech32 may be all in capitals, and a chain reads that as the same account. */
export const canonical = (address: string): string => (prefixOf(address) ? address.toLowerCase() : address);

/** The account that an address stands for: a validator's operator has the same bytes under the accounts' prefix. */
const accountOf = (address: string, { prefix }: Pick<Chain, 'prefix'>): string =>
  prefixOf(address) ? encodeAddress(prefix, decodeAddress(address).bytes) : address;

const UNKNOWN_EFFECT: Unknown = {
  reason: 'The effect of a message that Sextant cannot read is unknown.',
  mayLose: true,
};

const unreadableRisk = (type: string): Risk => ({
  level: 'confirm',
  code: 'unreadable',
  sentence: say`Sextant cannot read all of ${text(type)}. It could do anything that this account can do.`,
});

export function unreadableMessage({ type, fields }: Unreadable): ReadMessage {
  return {
    type,
    readable: false,
    title: 'Unknown message',
    sentence: say`A message of the type ${text(type)}, whose effect is unknown`,
    details: [],
    signers: [],
    invalid: undefined,
    badAddresses: [],
    changes: [],
    unknowns: [UNKNOWN_EFFECT],
    risks: [unreadableRisk(type)],
    recipients: [],
    transfers: [],
    mentions: [],
    exits: [],
    paths: [],
    inner: [],
    fields,
  };
}

function whyInvalid({ meaning }: Entry, value: unknown, chain: Pick<Chain, 'prefix'>): string | undefined {
  try {
    meaning.check(value, chain);
    return undefined;
  } catch (error) {
    if (error instanceof Fault && error.code === 'invalid-message') return error.message;
    throw error;
  }
}

function badAddressesIn({ meaning }: Entry, value: unknown, chain: Pick<Chain, 'prefix'>): string[] {
  const isAccount = (address: string): boolean => prefixOf(address) === chain.prefix;
  const parties = [...meaning.signers(value), ...(meaning.changes?.(value) ?? []).map(({ address }) => address)];
  // A transfer's recipient is on another chain, whose addresses may have any form.
  const recipients = meaning.transfers ? [] : (meaning.recipients?.(value) ?? []);
  return [
    ...parties.filter((address) => !(meaning.byOperator ? isValidatorAddress(address, chain) : isAccount(address))),
    ...recipients.filter((address) => !isAccount(address)),
  ];
}

/** What must be said where the reading may not be the chain's. A chain with other rules may run an invalid message. */
function doubts(type: string, readable: boolean, invalid: string | undefined): Pick<ReadMessage, 'risks' | 'unknowns'> {
  if (!readable) return { risks: [unreadableRisk(type)], unknowns: [UNKNOWN_EFFECT] };
  if (!invalid) return { risks: [], unknowns: [] };
  return {
    risks: [{ level: 'confirm', code: 'invalid', sentence: [`The chain is likely to refuse this. ${invalid}`] }],
    unknowns: [{ reason: 'The effect of a message that breaks the usual rules is unknown.', mayLose: true }],
  };
}

const both = <T>(first: T[] = [], second: T[] = []): T[] => [...first, ...second];

export function readMessages(messages: p.Any[], { chain, standIn }: ReadContext): ReadMessage[] {
  let seen = 0;

  function read(packed: p.Any, depth: number): ReadMessage {
    if (++seen > MAX_MESSAGES) {
      throw new Fault('too-many-messages', `A transaction may hold at most ${MAX_MESSAGES} messages.`, {
        values: { limit: MAX_MESSAGES },
      });
    }
    if (depth > MAX_NESTING)
      throw new Fault('too-deep', `Messages may be wrapped at most ${MAX_NESTING} times.`, {
        values: { limit: MAX_NESTING },
      });
    const type = entryOf(packed.typeUrl);
    if (!type) return unreadableMessage(standIn?.(packed) ?? { type: packed.typeUrl, fields: fieldsOf(packed) });

    const { meaning } = type;
    const exact = decodeExact(type, packed.value);
    const value = exact ?? type.decode(packed.value, { unknown: 'skip' });
    const wrapped = meaning.inner?.(value);
    const inner = wrapped?.messages.map((each) => read(each, depth + 1)) ?? [];
    const running = wrapped?.runNow ? inner : [];
    const invalid = whyInvalid(type, value, chain);
    const reading = meaning.reading?.(value, chain) ?? {};
    const own = {
      badAddresses: badAddressesIn(type, value, chain),
      changes: both(meaning.changes?.(value), reading.changes).map((each) => ({
        ...each,
        address: accountOf(each.address, chain),
      })),
      unknowns: both(meaning.unknowns?.(value), reading.unknowns),
      risks: both(meaning.risks?.(value), reading.risks),
      recipients: both(meaning.recipients?.(value), reading.recipients).map(canonical),
      transfers: meaning.transfers?.(value) ?? [],
      mentions: (reading.mentions ?? []).map(canonical),
      exits: reading.exits ?? [],
      paths: reading.paths ?? [],
    };
    const doubted = doubts(packed.typeUrl, exact !== undefined, invalid);
    return {
      type: packed.typeUrl,
      readable: exact !== undefined,
      title: reading.title ?? meaning.title,
      sentence: reading.sentence ?? meaning.sentence(value),
      details: both(reading.details, meaning.details?.(value)),
      ...(reading.tree && { tree: reading.tree }),
      signers: meaning.signers(value).map((signer) => accountOf(signer, chain)),
      invalid: invalid ?? running.find((each) => each.invalid)?.invalid,
      badAddresses: [own, ...running].flatMap((each) => each.badAddresses),
      changes: [own, ...running].flatMap((each) => each.changes),
      unknowns: [own, doubted, ...running].flatMap((each) => each.unknowns),
      risks: [own, doubted, ...running].flatMap((each) => each.risks),
      recipients: [own, ...running].flatMap((each) => each.recipients),
      transfers: [own, ...running].flatMap((each) => each.transfers),
      mentions: [own, ...running].flatMap((each) => each.mentions),
      exits: [own, ...running].flatMap((each) => each.exits),
      paths: [own, ...running].flatMap((each) => each.paths),
      inner,
      fields: fieldsOf(packed),
    };
  }

  return messages.map((packed) => read(packed, 0));
}
