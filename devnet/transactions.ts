import { randomInt } from 'node:crypto';
import { type EncodeObject, Registry } from '@cosmjs/proto-signing';
import { calculateFee, defaultRegistryTypes } from '@cosmjs/stargate';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { PubKey } from 'cosmjs-types/cosmos/crypto/secp256k1/keys';
import { SignMode } from 'cosmjs-types/cosmos/tx/signing/v1beta1/signing';
import { AuthInfo, SignDoc, TxBody, TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { keysOf } from './accounts.ts';
import type { Account, DevnetFacts } from './facts.ts';
import { heightOf, rpc, waitFor } from './rpc.ts';

/** A CosmJS message, or one that is already encoded. */
export type Message = EncodeObject | { typeUrl: string; value: Uint8Array };

export interface TxResult {
  hash: string;
  height: bigint;
  code: number;
  log: string;
  gasUsed: bigint;
  events: { type: string; attributes: { key: string; value: string }[] }[];
}

const LIFETIME_SECONDS = 300;
const registry = new Registry(defaultRegistryTypes);

async function accountNumberOf(facts: DevnetFacts, address: string): Promise<bigint> {
  const response = await fetch(`${facts.rest}/cosmos/auth/v1beta1/account_info/${address}`);
  const { info, message } = (await response.json()) as { info?: { account_number: string }; message?: string };
  if (!info) throw new Error(`${address} cannot sign: ${message}`);
  return BigInt(info.account_number);
}

/**
 * Signs and broadcasts an unordered transaction, and gives its hash. It uses no sequence, so any number of processes
 * may send from one account at once.
 */
export async function broadcast(
  facts: DevnetFacts,
  from: Account,
  messages: Message[],
  { gas = 200_000 + 300_000 * messages.length, memo = '' } = {},
): Promise<string> {
  const { privateKey, publicKey } = keysOf(from.mnemonic);
  const bodyBytes = TxBody.encode(
    TxBody.fromPartial({
      messages: messages.map((message) =>
        message.value instanceof Uint8Array ? message : registry.encodeAsAny(message),
      ),
      memo,
      unordered: true,
      // The chain tells one account's unordered transactions apart by this time alone.
      timeoutTimestamp: { seconds: BigInt(Math.floor(Date.now() / 1000) + LIFETIME_SECONDS), nanos: randomInt(1e9) },
    }),
  ).finish();
  const [main] = facts.tokens;
  const signer = {
    publicKey: { typeUrl: PubKey.typeUrl, value: PubKey.encode({ key: publicKey }).finish() },
    modeInfo: { single: { mode: SignMode.SIGN_MODE_DIRECT } },
  };
  const fee = { amount: [...calculateFee(gas, main.gasPrice + main.denom).amount], gasLimit: BigInt(gas) };
  const authInfoBytes = AuthInfo.encode(AuthInfo.fromPartial({ signerInfos: [signer], fee })).finish();
  const accountNumber = await accountNumberOf(facts, from.address);
  const signBytes = SignDoc.encode({ bodyBytes, authInfoBytes, chainId: facts.chainId, accountNumber }).finish();
  const tx = TxRaw.encode({ bodyBytes, authInfoBytes, signatures: [secp256k1.sign(signBytes, privateKey)] }).finish();

  const { code, log, hash } = await rpc<{ code: number; log: string; hash: string }>(
    facts.nodes[0] as string,
    'broadcast_tx_sync',
    { tx: Buffer.from(tx).toString('base64') },
  );
  if (code !== 0) throw new Error(`The node refused the transaction: ${log}`);
  return hash;
}

/** Waits until every node that is running has reached a height. */
export async function waitForHeight(facts: DevnetFacts, height: bigint): Promise<void> {
  await waitFor(`height ${height} of ${facts.chainId}`, async () => {
    const answers = await Promise.allSettled(facts.nodes.map(heightOf));
    const heights = answers.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : []));
    return heights.length > 0 && heights.every((reached) => reached >= height);
  });
}

/** Waits for a transaction's block and the one after it, whose header proves what the transaction did. */
export async function waitForTx(facts: DevnetFacts, hash: string): Promise<TxResult> {
  type Reply = { height: string; tx_result: Pick<TxResult, 'code' | 'log' | 'events'> & { gas_used: string } };
  const params = { hash: Buffer.from(hash, 'hex').toString('base64') };
  const reply = await waitFor(`transaction ${hash}`, () => rpc<Reply>(facts.nodes[0] as string, 'tx', params));
  const height = BigInt(reply.height);
  await waitForHeight(facts, height + 1n);
  const { code, log, events, gas_used } = reply.tx_result;
  return { hash, height, code, log, events, gasUsed: BigInt(gas_used) };
}
