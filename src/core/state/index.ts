export { type Account, isNonceUsed, moduleAddress, readAccount, readAuthParams } from './account.ts';
export {
  type Balance,
  type Balances,
  isSendEnabled,
  MAX_BALANCES,
  type Metadata,
  readBalance,
  readBalances,
  readMetadata,
  readSupply,
} from './bank.ts';
export type { ChainState, ModuleLayout, ModuleStore } from './chain-state.ts';
export { readGasPrice } from './fee-market.ts';
export type { Items } from './stored.ts';
export type { Vesting } from './vesting.ts';
