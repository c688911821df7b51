export { TIER_NAMES } from './fee-choice.tsx';
export { PendingSends } from './pending.tsx';
export { reportQueued, showSent, startInParts, startTransaction } from './start.ts';
