import type { ChainClient } from '../client.ts';
import { Fault } from '../fault.ts';
import type { FeeTerms } from '../profiles/index.ts';
import { ifProvable } from '../state/chain-state.ts';
import { type Account, readAccount, readAuthParams, readFeeTerms } from '../state/index.ts';
import { simulate } from './simulate.ts';

/** What the factory asks of a chain. It asks only for what the request leaves open. */
export interface TxSource {
  account(address: string): Promise<Pick<Account, 'accountNumber' | 'sequence' | 'publicKey'> | undefined>;
  /** In bytes. */
  memoLimit(): Promise<bigint | undefined>;
  feeTerms(types: string[]): Promise<FeeTerms>;
  simulate(txBytes: Uint8Array, address: string): Promise<bigint>;
}

/** `terms` are those that the caller has read already. */
export function sourceOf(client: ChainClient, terms?: FeeTerms): TxSource {
  return {
    account: async (address) => (await client.read((state) => readAccount(state, address), { key: address })).value,
    memoLimit: () => client.read(readAuthParams).then(({ value }) => value.maxMemoCharacters, ifProvable),
    feeTerms: async (types) => terms ?? (await client.read((state) => readFeeTerms(state, client.chain, types))).value,
    simulate: (txBytes, address) => simulate(client.pool, txBytes, address),
  };
}

function needs(what: string): never {
  throw new Fault('offline', `With no connection to the chain, ${what} must be given.`);
}

export const OFFLINE: TxSource = {
  account: async () => needs('the account number and sequence'),
  memoLimit: async () => undefined,
  feeTerms: async () => ({}),
  simulate: async () => needs('the gas limit'),
};
