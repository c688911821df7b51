import { setImmediate } from 'node:timers/promises';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { toBase64 } from '../src/core/bytes.ts';
import { singleKey } from '../src/core/proto/cosmos/keys.ts';
import { AuthInfo, SignDoc, TxBody, TxRaw } from '../src/core/proto/cosmos/tx.ts';
import * as p from '../src/core/proto/index.ts';
import { MsgSend } from '../src/core/tx/messages/index.ts';
import { keysOf } from './accounts.ts';
import type { Driver } from './driver.ts';
import type { Account, DevnetFacts } from './facts.ts';

type Chain = DevnetFacts & Driver;

/** In base64, one transaction for each payment, of 1, 2, 3 and so on whole tokens. They are yet to be broadcast. */
export async function signPayments(chain: Chain, payer: Account, toAddress: string, count: number): Promise<string[]> {
  const { privateKey, publicKey } = keysOf(payer.mnemonic);
  const { info } = await chain.cli.query('auth', 'account-info', payer.address);
  const { chainId, denom } = chain;
  const sign = (at: number): string => {
    const amount = [{ denom, amount: BigInt(at + 1) * 1_000_000n }];
    const bodyBytes = TxBody.encode({ messages: [p.pack(MsgSend, { fromAddress: payer.address, toAddress, amount })] });
    const authInfoBytes = AuthInfo.encode({
      signerInfos: [
        {
          publicKey: p.pack(singleKey('cosmos.crypto.secp256k1.PubKey'), { key: publicKey }),
          modeInfo: { single: { mode: 1 } },
          sequence: BigInt(info.sequence ?? 0) + BigInt(at),
        },
      ],
      fee: { amount: [{ denom, amount: 2000n }], gasLimit: 200_000n },
    });
    const doc = SignDoc.encode({ bodyBytes, authInfoBytes, chainId, accountNumber: BigInt(info.account_number) });
    return toBase64(TxRaw.encode({ bodyBytes, authInfoBytes, signatures: [secp256k1.sign(doc, privateKey)] }));
  };
  const signed: string[] = [];
  while (signed.length < count) {
    signed.push(sign(signed.length));
    // Or `fetch` would not notice that the node had closed an idle connection meanwhile.
    await setImmediate();
  }
  return signed;
}

/** A batch at a time, each once the one before is in a block. Gives their hashes. */
export async function broadcastAll(chain: Chain, txs: string[], perBatch = 100): Promise<string[]> {
  const hashes: string[] = [];
  for (const tx of txs) {
    const { log, hash } = (await chain.rpc('broadcast_tx_sync', { tx })) as { log: string; hash: string };
    if (log) throw new Error(`A payment was refused: ${log}`);
    hashes.push(hash);
    if (hashes.length % perBatch === 0 || hashes.length === txs.length) await chain.waitForTx(hash);
  }
  return hashes;
}
