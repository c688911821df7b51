export { useOrigins } from './origins.ts';
export { TransferProgress } from './progress.tsx';
