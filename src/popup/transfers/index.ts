export { TransferProgress } from './progress.tsx';
