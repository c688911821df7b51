import type { TxContent } from './content.ts';
import type { ReadMessage } from './read-message.ts';

// Two transactions can make one payment though their bytes differ: in the fee, the time limit, the encoding, or in
// which members of a multisig signed.

/** Addresses may be written in capitals. */
const looseKey = ({ fields }: ReadMessage): string => JSON.stringify(fields).toLowerCase();
const withInner = (messages: ReadMessage[]): ReadMessage[] =>
  messages.flatMap((message) => [message, ...withInner(message.inner)]);
const exactKey = ({ messages, memo }: TxContent): string =>
  JSON.stringify([memo, messages.map(({ fields }) => fields)]);

/** Whether one surely does all that the other does, and no more. An exchange tells deposits apart by their memo. */
export const isSamePayment = (a: TxContent, b: TxContent): boolean => exactKey(a) === exactKey(b);

/** To claim rewards or to vote once more costs only the fee. */
const HARMLESS_TWICE = /^\/cosmos\.(gov\.\w+\.MsgVote(Weighted)?|distribution\.v1beta1\.MsgWithdraw\w+)$/;

export const isHarmlessTwice = ({ messages }: TxContent): boolean =>
  messages.every(({ type, readable }) => readable && HARMLESS_TWICE.test(type));

export const movesTokens = ({ messages }: TxContent): boolean =>
  messages.some(({ changes, transfers }) => changes.some(({ coins }) => coins.length > 0) || transfers.length > 0);

/** Whether they have a message in common, however it is wrapped. */
export function overlaps(a: TxContent, b: TxContent): boolean {
  const keys = new Set(withInner(a.messages).map(looseKey));
  return withInner(b.messages).some((message) => keys.has(looseKey(message)));
}

/** Whether `other` holds a message of one of our types that cannot be read in full, and so cannot be compared. */
export function mayOverlap(ours: TxContent, other: TxContent): boolean {
  const types = new Set(withInner(ours.messages).map(({ type }) => type));
  return withInner(other.messages).some(({ type, readable }) => !readable && types.has(type));
}
