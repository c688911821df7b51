export { ChannelNotice } from './channel-notice.tsx';
export { useOrigins } from './origins.ts';
export { TransferProgress } from './progress.tsx';
