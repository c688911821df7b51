export type { Facts } from './against-state.ts';
export { feeAt } from './fee.ts';
export { type Finding, findingKey } from './findings.ts';
export type { KnownAddress } from './recipients.ts';
export {
  assertSignable,
  type BalanceRow,
  factsWanted,
  MAX_FACTS,
  type Review,
  type ReviewContext,
  reviewTransaction,
} from './review.ts';
export { type Edits, EditsSchema, MAX_EDITED_MEMO_LENGTH, type Signable, signBytesOf, withEdits } from './signable.ts';
export type { Subject } from './subject.ts';
