export { Broadcaster } from './broadcaster.ts';
export { type Options, OptionsSchema } from './options.ts';
export {
  holdsSequence,
  isNews,
  isPending,
  mayTryAgain,
  type PendingTx,
  PendingTxSchema,
  type Progress,
} from './pending-tx.ts';
export { type Intent, type Plan, planTx } from './plan.ts';
export { toPendingTx } from './sequence.ts';
