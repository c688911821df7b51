import * as v from 'valibot';
import { contractOf, DenomSchema } from '../../chains/index.ts';
import { prefixOf } from '../messages/checks.ts';
import { type ReadMessage, typesIn } from '../read-message.ts';
import type { Part, Path } from '../sentence.ts';
import { MAX_CHANNELS_CHECKED, pathsOf } from './channels.ts';
import type { PreviewWanted } from './preview.ts';
import type { Review } from './review.ts';

// What to ask of the chains for a review.

/** Of each. A transaction that touches more has the rest shown as not checked. */
export const MAX_FACTS = 40;
/** Of a denom, a validator's address or a channel. Nothing longer is on any chain. */
export const MAX_NAME_LENGTH = 200;

export interface FactsWanted {
  denoms: string[];
  validators: string[];
  /** Of its messages, for a chain whose fee depends on them. */
  types: string[];
  /** Contracts that it takes for tokens. */
  tokens?: string[];
}

const partsIn = (messages: ReadMessage[]): Exclude<Part, string>[] =>
  messages.flatMap(({ sentence, inner }) => [
    ...sentence.filter((part) => typeof part !== 'string'),
    ...partsIn(inner),
  ]);

const bounded = (names: string[]): string[] =>
  [...new Set(names)].filter(({ length }) => length <= MAX_NAME_LENGTH).slice(0, MAX_FACTS);

const denomsIn = (messages: ReadMessage[], where: 'here' | 'away'): string[] =>
  partsIn(messages).flatMap((part) =>
    part.kind === 'coin' && !part.path === (where === 'here') ? part.value.denom : [],
  );

export function factsWanted({ read }: Review): FactsWanted {
  const messages = read?.content.messages ?? [];
  return {
    denoms: bounded((read?.balances ?? []).map(({ denom }) => denom).filter((denom) => v.is(DenomSchema, denom))),
    validators: bounded(
      partsIn(messages).flatMap((part) => (part.kind === 'validator' && prefixOf(part.value) ? part.value : [])),
    ),
    types: typesIn(messages)
      .slice(0, MAX_FACTS)
      .map((type) => type.slice(0, MAX_NAME_LENGTH)),
    tokens: bounded(denomsIn(messages, 'here').flatMap((denom) => contractOf(denom) ?? [])),
  };
}

export function channelsWanted({ read }: Review): { paths: Path[]; denoms: string[] } | undefined {
  const paths = (read ? pathsOf(read.content) : [])
    .slice(0, MAX_CHANNELS_CHECKED)
    .map((path) => path.map((channel) => channel.slice(0, MAX_NAME_LENGTH)));
  return read && paths.length > 0 ? { paths, denoms: bounded(denomsIn(read.content.messages, 'away')) } : undefined;
}

/** Only where the messages do not state their whole effect. */
export function previewWanted({ read, findings }: Review, address: string): PreviewWanted | undefined {
  if (!read?.packed || findings.some(({ level }) => level === 'refuse')) return undefined;
  const { messages, signers, signersKnown } = read.content;
  if (messages.every(({ unknowns }) => unknowns.length === 0)) return undefined;
  // The fee's payer is among the signers, and a trial has no fee.
  const acting = signers.filter((signer) => messages.some((message) => message.signers.includes(signer)));
  return { address, messages: read.packed, signers: bounded(signersKnown ? acting : [address, ...acting]) };
}
