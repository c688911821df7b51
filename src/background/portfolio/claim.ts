import { sha256 } from '@noble/hashes/sha2.js';
import { fromUtf8, toHex } from '../../core/bytes.ts';
import { sumCoins } from '../../core/coins.ts';
import { largestFirst, splitClaim } from '../../core/devices/ledger/split-claim.ts';
import { Fault, type Problem } from '../../core/fault.ts';
import { canSign } from '../../core/keys/signing-method.ts';
import type { Basis } from '../../core/proofs/index.ts';
import { TxBody, TxRaw } from '../../core/proto/cosmos/tx.ts';
import * as p from '../../core/proto/index.ts';
import { isPending } from '../../core/tx/delivery/index.ts';
import { MsgWithdrawDelegatorReward } from '../../core/tx/messages/index.ts';
import type { Displaced } from '../../core/tx/review/repeats.ts';
import { clientFor } from '../chains/index.ts';
import { accountOn } from '../keyring/index.ts';
import { entriesOf } from '../outbox/index.ts';
import type { Confirmed } from '../send/confirm.ts';
import { type Job, saveJob } from '../send/jobs.ts';
import { planJob } from '../send/plan.ts';
import { claimMessages, type Rewards, readAllRewards } from '../staking/rewards.ts';
import { outweighsFee } from './worth.ts';

/** One transaction, with what its validators owed when it was made. */
export type ClaimPart = Confirmed & { rewards: p.Coin[]; displaced: Displaced | undefined };

export type LeftOut = { rewards: p.Coin[] } & (
  | { why: 'below-fee'; fee: p.Coin[] }
  | { why: 'paid-elsewhere' | 'on-its-way' }
  | { why: 'problem'; problem: Problem }
);

/** One account's share of a claim of everything, on one chain. */
export interface Claim {
  address: string;
  basis: Basis;
  /** More than one only for a Ledger. Their sequences follow each other. */
  parts: ClaimPart[];
  leftOut: LeftOut[];
}

const claimsRewards = (bytes: Uint8Array): boolean =>
  TxBody.decode(TxRaw.decode(bytes).bodyBytes).messages.some(
    ({ typeUrl }) => typeUrl === MsgWithdrawDelegatorReward.typeUrl,
  );

function rewardsOf(messages: p.Any[], { earned }: Rewards): p.Coin[] {
  const validators = messages.map((message) => p.unpack(MsgWithdrawDelegatorReward, message)?.validatorAddress);
  return sumCoins(earned.flatMap(({ validator, coins }) => (validators.includes(validator) ? coins : [])));
}

interface Wanted {
  /** The same for as long as one review is open, so that its jobs are made afresh and never twice. */
  reviewId: string;
  chainId: string;
  accountId: string;
}

/** Reads the rewards anew, and opens a job for each transaction that is worth its fee. It signs nothing. */
export async function prepareClaim({ reviewId, chainId, accountId }: Wanted): Promise<Claim> {
  const client = await clientFor(chainId);
  const account = await accountOn(client.chain, accountId);
  const { address } = account;
  if (!canSign(account)) throw new Fault('cannot-sign', `Others sign for “${account.name}”. Claim it under Staking.`);
  // Before the reading, so that a claim which ends in between is seen by one or the other.
  const onItsWay = (await entriesOf({ chainId, address })).some(
    (entry) => isPending(entry) && claimsRewards(entry.bytes),
  );
  const { value: rewards, basis } = await client.read((state) => readAllRewards(state, address), {
    key: address,
    name: `rewards ${address}`,
  });
  const claim: Claim = { address, basis, parts: [], leftOut: [] };
  if (rewards.total.length === 0) return claim;
  if (onItsWay || rewards.paidTo) {
    return { ...claim, leftOut: [{ rewards: rewards.total, why: onItsWay ? 'on-its-way' : 'paid-elsewhere' }] };
  }

  const all = claimMessages(address, rewards, false);
  let sequence: bigint | undefined;
  for (const [at, messages] of (account.kind === 'ledger' ? splitClaim(all, largestFirst(rewards)) : [all]).entries()) {
    const id = toHex(sha256(fromUtf8(`${reviewId} ${chainId} ${address} ${at}`)));
    const job: Job = { id, chainId, accountId, title: 'Claim rewards', messages, memo: '', options: { sequence } };
    const owed = rewardsOf(messages, rewards);
    const { prepared, problem, displaced } = await planJob(job);
    const signer = prepared?.signers[0];
    if (!prepared || !signer) {
      if (problem) claim.leftOut.push({ rewards: owed, why: 'problem', problem });
    } else if (!outweighsFee(owed, prepared.fee, client.chain)) {
      claim.leftOut.push({ rewards: owed, why: 'below-fee', fee: prepared.fee.amount });
    } else {
      await saveJob(job);
      const { bodyBytes, authInfoBytes } = prepared.tx;
      claim.parts.push({
        id,
        rewards: owed,
        displaced,
        reviewed: { bodyBytes, authInfoBytes, accountNumber: signer.accountNumber },
      });
      sequence = signer.sequence + 1n;
    }
  }
  return claim;
}
