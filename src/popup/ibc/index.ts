export { useOrigins } from './origins.ts';
export { PendingTransfers } from './pending.tsx';
export { TransferProgress } from './progress.tsx';
