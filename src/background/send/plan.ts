import { Fault } from '../../core/fault.ts';
import { canSign, signingMethodOf } from '../../core/keys/signing-method.ts';
import { AuthInfo, TxBody, TxRaw } from '../../core/proto/cosmos/tx.ts';
import * as p from '../../core/proto/index.ts';
import { isPending, mayTryAgain, type Options, type Plan, planTx } from '../../core/tx/delivery/index.ts';
import { MsgMultiSend } from '../../core/tx/messages/index.ts';
import type { Displaced } from '../../core/tx/review/repeats.ts';
import { clientFor } from '../chains/index.ts';
import { accountOn, accountsOn } from '../keyring/index.ts';
import { assertNotHeld } from '../outbox/hold.ts';
import { alreadySent, attemptsAt, type Entry, entryAt, recentEntriesOf, type Sender } from '../outbox/outbox.ts';
import { savedSequences } from '../transactions/status.ts';
import { type Job, saveJob } from './jobs.ts';

/** The sequence that another attempt must take, if an earlier one is refused but could still land. */
export const sequenceToReuse = (attempts: Entry[]): bigint | undefined => attempts.find(isPending)?.sequence;

/** A node names the address that it will not pay, and the user needs its line in the list. */
function withLine(plan: Plan, { messages: [message], lines }: Omit<Job, 'title'>): Plan {
  if (plan.prepared || plan.problem.code !== 'blocked-recipient' || !message) return plan;
  const { problem } = plan;
  const at = p.unpack(MsgMultiSend, message)?.outputs.findIndex(({ address }) => problem.log?.includes(address));
  const line = lines?.[at ?? -1];
  return line ? { ...plan, problem: { ...problem, message: `Line ${line}: ${problem.message}` } } : plan;
}

export async function planJob(job: Omit<Job, 'title'>): Promise<Plan & { displaced?: Displaced }> {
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
  const saved = await savedSequences(client.chain, account.address);
  const left = options.end === 'save' ? saved.map(({ sequence }) => sequence) : [];
  const plan = withLine(await planTx(client, account, job, options, await recentEntriesOf(sender), left), job);
  const own = plan.prepared?.signers.find(({ address }) => address === account.address);
  const rivals =
    options.end === 'save' || options.unordered ? [] : saved.filter(({ sequence }) => sequence === own?.sequence);
  if (rivals.length === 0) return plan;
  return { ...plan, displaced: rivals.some(({ signed }) => signed) ? 'signed' : 'unsigned' };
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
