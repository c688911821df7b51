import { newAccount } from './accounts.ts';
import { type Cli, createCli } from './cli.ts';
import type { Account, DevnetFacts } from './facts.ts';
import { coinList } from './genesis.ts';
import { heightOf, rpc } from './rpc.ts';
import { broadcast, type Message, type TxResult, waitForHeight, waitForTx } from './transactions.ts';

/** Base units by denom. */
type Coins = Record<string, bigint>;

/**
 * Acts on a running chain from outside, with none of the wallet's code. Whatever sends a transaction throws unless it
 * succeeds, and resolves once its effect can be proven on every node.
 */
export interface Driver {
  cli: Cli;
  /** A new random account, which the chain has never seen. */
  newAccount(): Account;
  /** A new random account with funds: by default 1,000 of the main token. */
  fundedAccount(coins?: Coins): Promise<Account>;
  /** Pays each address the same coins from the faucet, in one transaction. */
  fund(addresses: string | string[], coins?: Coins): Promise<TxResult>;
  /** Sends messages in an unordered transaction, which leaves the account's sequence as it was. */
  submit(from: Account, messages: Message[], options?: { gas?: number; memo?: string }): Promise<TxResult>;
  /** Sends through the SDK's command line: `tx(account, ['staking', 'delegate', validator, '5usxt'])`. */
  tx(from: Account, args: string[]): Promise<TxResult>;
  /** All of an address's balances, according to the SDK's command line. */
  balances(address: string): Promise<Coins>;
  /** Raw JSON-RPC, by default to the first node. */
  rpc<T>(method: string, params?: object, node?: number): Promise<T>;
  height(): Promise<bigint>;
  waitForHeight(height: bigint): Promise<void>;
  waitForBlocks(count?: number): Promise<void>;
  /** Gives the result, whether the transaction succeeded or failed. */
  waitForTx(hash: string): Promise<TxResult>;
}

export function drive<Facts extends DevnetFacts>(facts: Facts): Facts & Driver {
  const cli = createCli(facts);
  const height = (): Promise<bigint> => heightOf(facts.nodes[0] as string);

  async function succeeded(hash: string): Promise<TxResult> {
    const result = await waitForTx(facts, hash);
    if (result.code !== 0) throw new Error(`Transaction ${hash} failed: ${result.log}`);
    return result;
  }

  const submit: Driver['submit'] = async (from, messages, options) =>
    succeeded(await broadcast(facts, from, messages, options));

  const fund: Driver['fund'] = (
    addresses,
    coins = { [facts.denom]: 1000n * 10n ** BigInt(facts.tokens[0].decimals) },
  ) =>
    submit(
      facts.faucet,
      [addresses].flat().map((toAddress) => ({
        typeUrl: '/cosmos.bank.v1beta1.MsgSend',
        value: { fromAddress: facts.faucet.address, toAddress, amount: coinList(coins) },
      })),
    );

  const driver: Driver = {
    cli,
    submit,
    fund,
    height,
    newAccount: () => newAccount(facts.prefix),
    async fundedAccount(coins) {
      const account = newAccount(facts.prefix);
      await fund(account.address, coins);
      return account;
    },
    tx: async (from, args) => succeeded(await cli.broadcast(from, args)),
    async balances(address) {
      type Reply = { balances?: { denom: string; amount: string }[] };
      const { balances = [] } = await cli.query<Reply>('bank', 'balances', address, '--page-limit', '100000');
      return Object.fromEntries(balances.map(({ denom, amount }) => [denom, BigInt(amount)]));
    },
    rpc: (method, params, node = 0) => rpc(facts.nodes[node] as string, method, params),
    waitForHeight: (target) => waitForHeight(facts, target),
    waitForBlocks: async (count = 1) => waitForHeight(facts, (await height()) + BigInt(count)),
    waitForTx: (hash) => waitForTx(facts, hash),
  };
  return { ...facts, ...driver };
}
