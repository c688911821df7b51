import { isSameAccount } from '../calls/index.ts';
import type { TxContent } from '../content.ts';
import { prefixOf } from '../messages/checks.ts';
import { address, type Path, say } from '../sentence.ts';
import { type ChannelFact, destinationOf } from './channels.ts';
import type { Remark } from './findings.ts';

/** An address that the user has chosen before. One that merely paid the user is never among them. */
export type KnownAddress = { address: string } & ({ kind: 'own' | 'contact'; name: string } | { kind: 'used' });

// People compare the two ends of an address, and some screens show only its end. Each character is five bits, so
// chance alone makes about one pair in a million alike.
const ALIKE_AT_BOTH_ENDS = 5;
const ALIKE_AT_END = 4;

export function looksAlike(a: string, b: string): boolean {
  const data = a.lastIndexOf('1') + 1;
  if (a === b || data === 0 || !b.startsWith(a.slice(0, data))) return false;
  let start = 0;
  while (data + start < a.length && a[data + start] === b[data + start]) start++;
  let end = 0;
  while (end < a.length && a.at(-1 - end) === b.at(-1 - end)) end++;
  return start + end >= ALIKE_AT_BOTH_ENDS || end >= ALIKE_AT_END;
}

/** Having used an address does not clear it: that may have been the first payment to the imitation. */
export function lookAlikes(recipients: string[], known: KnownAddress[]): Remark[] {
  const named = new Set(known.filter(({ kind }) => kind !== 'used').map((each) => each.address));
  return [...new Set(recipients)].flatMap((recipient): Remark[] => {
    const model = named.has(recipient) ? undefined : known.find((each) => looksAlike(recipient, each.address));
    if (!model) return [];
    const sentence = say`${address(recipient)} is easy to mistake for ${address(model.address)}. Scammers make addresses that start and end alike. Compare every character.`;
    return [{ level: 'confirm', code: 'look-alike', sentence }];
  });
}

interface Wallet {
  /** The signer's. */
  address?: string;
  known?: KnownAddress[];
  channels?: ChannelFact[];
}

/**
 * The signer's bytes under another prefix are the same key's, unless that chain makes addresses in another way. Where
 * the wallet has worked out its addresses with that prefix, only those count.
 */
export function isOwnAddress(
  given: string,
  path: Path | undefined,
  { address: signer, known = [], channels }: Wallet,
): boolean {
  const value = given.toLowerCase();
  const prefix = `${prefixOf(given)}1`;
  const own = known.filter((each) => each.kind === 'own' && each.address.startsWith(prefix));
  if (value === signer || own.some((each) => each.address === value)) return true;
  return own.length === 0 && destinationOf(path, channels)?.sameKeys !== false && isSameAccount(given, signer ?? '');
}

function changesKeys(path: Path, { channels }: Wallet): boolean {
  const [first, last] = [destinationOf(path.slice(0, 1), channels), destinationOf(path, channels)];
  return !!first && !!last && first.sameKeys !== last.sameKeys;
}

export const exitRemarks = ({ messages }: TxContent, wallet: Wallet): Remark[] =>
  messages
    .flatMap(({ exits }) => exits)
    .filter((exit) => !exit.likeReceiver || changesKeys(exit.path, wallet))
    .filter((exit) => !isOwnAddress(exit.address, exit.path, wallet))
    .map(({ sentence }) => ({ level: 'confirm', code: 'other-payee', sentence }));
