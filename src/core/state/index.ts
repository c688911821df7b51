export { type Account, isNonceUsed, moduleAddress, readAccount, readAuthParams } from './account.ts';
export {
  type Balance,
  isSendEnabled,
  MAX_BALANCES,
  readBalance,
  readBalances,
  readMetadata,
  readSupply,
} from './bank.ts';
export type { ChainState } from './chain-state.ts';
export { readFeeTerms, readGasPrice } from './fee-market.ts';
export { type Holdings, readHolding, readHoldings } from './holdings.ts';
export type { Items } from './stored.ts';
