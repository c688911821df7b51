import { type Chain, encodeAddress, SECP256K1_TYPE_URL } from '../../../chains/index.ts';
import { AuthInfo, type Fee, TxBody } from '../../../proto/cosmos/tx.ts';
import * as p from '../../../proto/index.ts';
import { MsgSend } from '../../messages/index.ts';
import type { Facts, Signable } from '../index.ts';

export const CHAIN: Chain = {
  id: 'sample-2',
  name: 'Sample',
  prefix: 'cosmos',
  coinType: 118,
  altCoinTypes: [],
  keyType: 'secp256k1',
  pubKeyTypeUrl: SECP256K1_TYPE_URL,
  nodes: [{ url: 'http://127.0.0.1:1', operator: 'Nobody', weight: 1 }],
  assets: [{ denom: 'utok', symbol: 'TOK', decimals: 6 }],
  feeTokens: [{ denom: 'utok', low: '0.01', average: '0.025', high: '0.04' }],
  channels: [],
};

export const addressOf = (seed: number, prefix = 'cosmos'): string =>
  encodeAddress(prefix, new Uint8Array(20).fill(seed));
export const ME = addressOf(1);
export const FRIEND = addressOf(200);

export const tok = (amount: bigint): p.Coin => ({ denom: 'utok', amount });
export const payment = (amount: bigint, toAddress = FRIEND, fromAddress = ME): p.Any =>
  p.pack(MsgSend, { fromAddress, toAddress, amount: [tok(amount)] });

export const FACTS: Facts = {
  height: 100n,
  time: 1000n,
  account: { accountNumber: 7n, sequence: 5n },
  balances: [{ denom: 'utok', amount: 1_000_000n, spendable: 1_000_000n }],
  validators: [],
};

export type Direct = Extract<Signable, { mode: 'direct' }>;

export function direct(
  messages: p.Any[],
  { fee, sequence = 5n, ...body }: Partial<TxBody> & { fee?: Partial<Fee>; sequence?: bigint } = {},
): Direct {
  return {
    mode: 'direct',
    chainId: CHAIN.id,
    accountNumber: 7n,
    bodyBytes: TxBody.encode({ ...body, messages }),
    authInfoBytes: AuthInfo.encode({
      signerInfos: [{ sequence }],
      fee: { amount: [tok(5000n)], gasLimit: 200_000n, ...fee },
    }),
  };
}
