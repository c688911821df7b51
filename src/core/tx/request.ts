import type { Chain } from '../chains/index.ts';
import { sumCoins } from '../coins.ts';
import { Fault } from '../fault.ts';
import { looksLikePhrase } from '../keys/index.ts';
import { AuthInfo, type SignMode, TxBody, type TxRaw } from '../proto/cosmos/tx.ts';
import type * as p from '../proto/index.ts';
import type { AccountKey } from './account-key.ts';
import { readTx, type TxContent } from './content.ts';
import { type GasPrice, MAX_GAS_LIMIT } from './fees.ts';
import { checkAccounts, checkCoins } from './messages/checks.ts';

/** What is known of one signer. The rest is read from the chain. An account of the keyring fits as it is. */
export interface KnownSigner extends AccountKey {
  address: string;
  accountNumber?: bigint;
  sequence?: bigint;
}

export interface TxRequest {
  messages: p.Any[];
  memo?: string;
  /** Simulated, with the default adjustment, if left out. */
  gas?: { limit: bigint } | { adjustment: string };
  fee: { amount: p.Coin[] } | GasPrice;
  /** Lifts the local cap. It is for a fee that the user has seen and confirmed. */
  allowHighFee?: boolean;
  /** Pays the fee, and signs for that. */
  payer?: string;
  /** Pays the fee from an allowance that it gave before, and does not sign. */
  granter?: string;
  /** The last block that may hold the transaction. */
  timeoutHeight?: bigint;
  timeoutTimestamp?: bigint;
  /** Uses no sequence. It needs a `timeoutTimestamp`, which is its nonce. */
  unordered?: boolean;
  /** Direct if left out. With `direct-aux`, the fee payer signs in direct mode. A multisig always signs in amino. */
  mode?: SignMode;
  signers?: KnownSigner[];
}

/** The transaction with no signer in it, as the SDK's `--generate-only` gives it. */
export function unsignedTx(request: Partial<TxRequest>, fee: p.Coin[], gasLimit: bigint): TxRaw {
  const { messages, memo, timeoutHeight, timeoutTimestamp, unordered, payer, granter } = request;
  return {
    bodyBytes: TxBody.encode({ messages, memo, timeoutHeight, timeoutTimestamp, unordered }),
    authInfoBytes: AuthInfo.encode({ fee: { amount: sumCoins(fee), gasLimit, payer, granter } }),
    signatures: [],
  };
}

export function assertGasLimit(limit: bigint): void {
  if (limit < 1n || limit > MAX_GAS_LIMIT) throw new Fault('bad-gas-limit', 'The gas limit is zero, or too large.');
}

/** Everything that can be checked with no chain. It runs before a node sees any of the request. */
export function checkRequest(chain: Pick<Chain, 'prefix'>, request: TxRequest): TxContent {
  const { payer, granter, fee, gas } = request;
  if (request.unordered && request.timeoutTimestamp === undefined) {
    throw new Fault('unordered-timeout', 'An unordered transaction needs a time at which it expires.');
  }
  if (request.unordered && request.signers?.some(({ sequence }) => sequence)) {
    throw new Fault('unordered-sequence', 'An unordered transaction has no sequence.');
  }
  checkAccounts({ ...(payer && { 'fee payer': payer }), ...(granter && { 'fee granter': granter }) }, chain);
  checkCoins('amount' in fee ? sumCoins(fee.amount) : [{ denom: fee.denom, amount: 1n }], { mayBeEmpty: true });
  if (gas && 'limit' in gas) assertGasLimit(gas.limit);

  const content = readTx(unsignedTx(request, [], 0n), chain);
  const transfers = content.messages.flatMap((message) => message.transfers);
  if ([content, ...transfers].some(({ memo }) => looksLikePhrase(memo))) {
    throw new Fault('memo-phrase', 'The memo looks like a recovery phrase. A memo is public: never put one there.');
  }
  for (const [at, { readable, invalid }] of content.messages.entries()) {
    const which = content.messages.length > 1 ? `Message ${at + 1}: ` : '';
    if (!readable) throw new Fault('unknown-type', `${which}Sextant cannot build a message of this type.`);
    if (invalid) throw new Fault('invalid-message', which + invalid);
  }
  return content;
}
