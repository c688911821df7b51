import { keysOf } from '../../devnet/accounts.ts';
import type { Account } from '../../devnet/facts.ts';
import type { TxResult } from '../../devnet/transactions.ts';
import { toBase64 } from '../../src/core/bytes.ts';
import { signerOf } from '../../src/core/keys/index.ts';
import { TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import type { PreparedTx } from '../../src/core/tx/factory.ts';
import { type Person, personOf } from '../../src/core/tx/testing/cast.ts';
import { signTx } from '../../src/core/tx/testing/sign.ts';
import type { TestChain } from './devnet.ts';

export type Holder = Person & Account;

/** New accounts with the wallet's own signers, funded in one transaction. */
export async function fundedHolders(
  chain: TestChain,
  count: number,
  coins?: Record<string, bigint>,
): Promise<Holder[]> {
  const holders = Array.from({ length: count }, () => holderOf(chain.newAccount()));
  await chain.fund(
    holders.map(({ address }) => address),
    coins,
  );
  return holders;
}

export const holderOf = (account: Account): Holder => ({
  ...personOf(signerOf('secp256k1', keysOf(account.mnemonic).privateKey)),
  ...account,
});

export async function signedBy(prepared: PreparedTx, ...signers: Person[]): Promise<TxRaw> {
  let signed = prepared;
  for (const { address, sign } of signers) signed = await signTx(signed, address, sign);
  return signed.tx;
}

/** The first node's verdict on taking it into its mempool. */
export function offer(chain: TestChain, tx: TxRaw): Promise<{ code: number; log: string; hash: string }> {
  return chain.rpc('broadcast_tx_sync', { tx: toBase64(TxRaw.encode(tx)) });
}

/** Throws unless it enters a block and succeeds. */
export async function land(chain: TestChain, tx: TxRaw): Promise<TxResult> {
  const offered = await offer(chain, tx);
  const result = offered.code === 0 ? await chain.waitForTx(offered.hash) : undefined;
  if (result?.code !== 0) throw new Error(`The chain refused the transaction: ${(result ?? offered).log}`);
  return result;
}
