import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../../core/bytes.ts';
import { Fault } from '../../core/fault.ts';
import { canSign, signingMethodOf } from '../../core/keys/signing-method.ts';
import { AuthInfo, TxBody, TxRaw } from '../../core/proto/cosmos/tx.ts';
import { systemClock } from '../../core/time.ts';
import { readTx } from '../../core/tx/content.ts';
import {
  holdsTurn,
  isPending,
  mayTryAgain,
  type Options,
  type Plan,
  packParcel,
  planTx,
} from '../../core/tx/delivery/index.ts';
import { clientFor } from '../chains/index.ts';
import { accountOn, accountsOn } from '../keyring/index.ts';
import { savedSequences } from '../transactions/status.ts';
import { dispatch, type Waiting } from './follow.ts';
import { assertNotHeld } from './hold.ts';
import { type Job, saveJob } from './jobs.ts';
import {
  alreadySent,
  attemptsAt,
  type Entry,
  enqueue,
  entriesOf,
  entryAt,
  recentEntriesOf,
  type Sender,
} from './outbox.ts';

export type Sent = Entry & Sender;

/** The sequence that another attempt must take, if an earlier one is refused but could still land. */
export const sequenceToReuse = (attempts: Entry[]): bigint | undefined => attempts.find(isPending)?.sequence;

export async function planJob(job: Omit<Job, 'title'>): Promise<Plan> {
  const client = await clientFor(job.chainId);
  const account = await accountOn(client.chain, job.accountId);
  const sender = { chainId: job.chainId, address: account.address };
  const attempts = await attemptsAt(sender, job.id);
  await assertNotHeld(sender);
  const reused = sequenceToReuse(attempts);
  if (!mayTryAgain(attempts, reused)) throw alreadySent();

  const options: Options = { ...job.options };
  if (reused !== undefined) Object.assign(options, { sequence: reused, unordered: false });
  // Whatever others must sign leaves as a file.
  const signsAlone = canSign(account) && (options.payer ?? account.address) === account.address;
  if (!signsAlone && options.end !== 'dry-run') options.end = 'save';
  const { modes } = signingMethodOf(account);
  if (canSign(account) && !modes.includes(options.mode ?? 'direct')) Object.assign(options, { mode: modes[0] });
  // A send cannot wait behind a saved transaction, whose signers may take days.
  const saved = options.end === 'save' ? await savedSequences(client.chain, account.address) : [];
  return planTx(client, account, job, options, await recentEntriesOf(sender), saved);
}

/** Queues and follows a transaction that was signed elsewhere. Giving the same one twice sends it once. */
export async function submitSigned(chainId: string, bytes: Uint8Array, waiting: Waiting): Promise<Sent> {
  const client = await clientFor(chainId);
  const { messages } = readTx(TxRaw.decode(bytes), client.chain);
  const address = messages[0]?.signers[0];
  if (!address)
    throw new Fault('unknown-signer', 'Sextant cannot tell whose transaction this is, so it cannot follow it.');
  const sender = { chainId, address };
  const hash = toHex(sha256(bytes));
  const known = (await entriesOf(sender)).find((entry) => entry.hash === hash);
  if (known && !isPending(known) && known.progress.stage !== 'unknown') return { ...known, chainId };
  const entry =
    known && holdsTurn(known)
      ? known
      : await enqueue(sender, await packParcel(client, bytes, address, systemClock.now()));
  return { ...(await dispatch(sender, entry, waiting)), chainId };
}

/** Opens a new review of a transaction that did not go through. It signs nothing. */
export async function retry(sender: Sender, hash: string): Promise<string> {
  const { entry, attempts } = await entryAt(sender, hash);
  if (!entry.jobId || !mayTryAgain(attempts, sequenceToReuse(attempts))) throw alreadySent();
  const { chain } = await clientFor(sender.chainId);
  const owners = (await accountsOn(chain)).filter(({ address }) => address === sender.address);
  const account = owners.find(({ kind }) => kind !== 'watch');
  if (!account) throw new Fault('no-such-account', 'The account that sent this is no longer in the wallet.');
  const { bodyBytes, authInfoBytes } = TxRaw.decode(entry.bytes);
  const { messages, memo } = TxBody.decode(bodyBytes);
  const { amount, granter } = AuthInfo.decode(authInfoBytes).fee;
  const tooCheap = 'reason' in entry.progress && entry.progress.reason?.code === 'fee-too-low';
  const options: Options = {
    feeDenom: amount[0]?.denom,
    granter: granter || undefined,
    tier: tooCheap ? 'high' : undefined,
  };
  return saveJob({
    id: entry.jobId,
    chainId: sender.chainId,
    accountId: account.id,
    title: 'Send again',
    messages,
    memo,
    options,
  });
}
