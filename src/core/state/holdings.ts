import { type Chain, contractOf } from '../chains/index.ts';
import { isFault } from '../fault.ts';
import { type Balance, type Balances, type BalancesOptions, readBalance, readBalances } from './bank.ts';
import type { ChainState } from './chain-state.ts';
import { readCw20Balance } from './cw20.ts';

// Balances of either kind of token: the bank's and contracts'.

export interface Holdings extends Balances {
  /** Contract tokens whose balance cannot be proven. It is not zero: it is unknown. */
  unproven?: string[];
}

export async function readHolding(
  state: ChainState,
  address: string,
  denom: string,
  options: { time?: bigint } = {},
): Promise<Balance> {
  const contract = contractOf(denom);
  if (!contract) return readBalance(state, address, denom, options);
  const amount = await readCw20Balance(state, contract, address);
  return { denom, amount, spendable: amount, delegable: 0n };
}

/** As a `catch`, so that one contract never takes the other tokens down with it. */
export function ifReadable(error: unknown): undefined {
  if (isFault(error, 'not-provable', 'no-store', 'no-proof')) return undefined;
  throw error;
}

/** Every coin in the bank, and those of the `known` denoms that are contracts'. By default the chain's tokens are known. */
export async function readHoldings(
  state: ChainState,
  chain: Pick<Chain, 'assets'>,
  address: string,
  { known = chain.assets.map(({ denom }) => denom), hints, ...options }: BalancesOptions = {},
): Promise<Holdings> {
  const inBank = (denom: string): boolean => !contractOf(denom);
  const ofContracts = [...new Set(known)].filter(contractOf).sort();
  const [{ coins, complete }, ...found] = await Promise.all([
    readBalances(state, address, { ...options, known: known.filter(inBank), hints: hints?.filter(inBank) }),
    ...ofContracts.map((denom) => readHolding(state, address, denom).catch(ifReadable)),
  ]);
  const unproven = ofContracts.filter((_, at) => !found[at]);
  return {
    // A coin in the bank must not pass for the contract's token whose denom it has.
    coins: [...coins.filter(({ denom }) => inBank(denom)), ...found.flatMap((coin) => (coin?.amount ? [coin] : []))],
    complete,
    ...(unproven.length > 0 && { unproven }),
  };
}
