export { ChainPicker } from './chain-rows.tsx';
export { useActivity, useChain, useEnabledChains } from './hooks.ts';
export { HostAccessNotice } from './host-access.tsx';
