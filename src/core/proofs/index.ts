export { checkAgainst } from './check-against.ts';
export { type KeyChange, MAX_DIFF_PROOFS } from './diff.ts';
export { type ReceiptOptions, receiptFinder } from './find-receipt.ts';
export { HintMemory } from './hints.ts';
export { type Haste, type Heights, readProven } from './proven.ts';
export type { Basis, Reading } from './reading.ts';
export {
  proveBlock,
  proveReceipt,
  type Receipt,
  reportedBlock,
  reportedReceipt,
  verifyResults,
} from './receipt.ts';
export { readReported } from './reported.ts';
export { claimByStatus } from './shares.ts';
export type * from './snapshot.ts';
export { type ChangeRequest, proveChange, reportedChange } from './store-change.ts';
