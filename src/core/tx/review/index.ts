export { feeAt } from '../fees.ts';
export type { Signable } from '../sign-bytes.ts';
export type { Facts } from './against-state.ts';
export { type ChannelFact, destinationOf, MAX_CHANNELS_CHECKED } from './channels.ts';
export { feeInPlaceOf } from './fee.ts';
export { type Finding, findingKey } from './findings.ts';
export { isOwnAddress, type KnownAddress } from './recipients.ts';
export { REPEATS, type Repeat, repeatFinding } from './repeats.ts';
export {
  assertSignable,
  type BalanceRow,
  type Review,
  type ReviewContext,
  reviewTransaction,
} from './review.ts';
export { type Edits, EditsSchema, MAX_EDITED_MEMO_LENGTH, withEdits } from './signable.ts';
export type { Subject } from './subject.ts';
export { channelsWanted, factsWanted, MAX_FACTS, MAX_NAME_LENGTH, previewWanted } from './wanted.ts';
