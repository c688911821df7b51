export { ChainPicker } from './chain-rows.tsx';
export { useActivity, useChain, useChainSetup, useEnabledChains } from './hooks.ts';
export { HostAccessNotice } from './host-access.tsx';
