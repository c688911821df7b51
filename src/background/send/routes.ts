import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { ignore } from '../../core/promises.ts';
import { isPending, mayTryAgain, OptionsSchema } from '../../core/tx/delivery/index.ts';
import { checkRequest } from '../../core/tx/request.ts';
import { chainById } from '../chains/index.ts';
import { accountOn, selectedAccount, unlockedRoute } from '../keyring/index.ts';
import { follow, troubleOf } from '../outbox/follow.ts';
import { attemptsAt, entriesOf, entryAt, markSeen, reopen } from '../outbox/outbox.ts';
import { submitSigned } from '../outbox/submit.ts';
import { TxBytes, text } from '../route.ts';
import { confirmJob, confirmJobs } from './confirm.ts';
import { dropDraft, readDraft, SendDraftSchema, saveDraft } from './draft.ts';
import { IntentSchema, JobSchema, jobAt, MAX_JOBS, saveJob } from './jobs.ts';
import { planJob, retry, sequenceToReuse } from './plan.ts';

const id = text(64);
const sender = { chainId: ChainIdSchema, address: text(200) };
const Located = v.object({ ...sender, hash: text(64) });
const Confirmed = v.object({
  id,
  reviewed: v.object({ bodyBytes: TxBytes, authInfoBytes: TxBytes, accountNumber: v.bigint() }),
});
const mode = v.optional(v.picklist(['async', 'sync', 'proven']), 'sync');

/** A locked wallet goes on delivering, but tells and takes nothing. */
export const sendRoutes = {
  'send.draft': unlockedRoute(v.optional(v.partial(v.pick(SendDraftSchema, ['chainId', 'form'])), {}), async (wanted) =>
    readDraft({ ...wanted, accountId: (await selectedAccount()).id }),
  ),
  'send.saveDraft': unlockedRoute(SendDraftSchema, saveDraft),
  'send.dropDraft': unlockedRoute(v.object({ id }), (params) => dropDraft(params.id)),
  /** What the selected account's one message could carry, after the default fee. */
  'send.max': unlockedRoute(IntentSchema, async (intent) =>
    planJob({ ...intent, max: true, id: '', accountId: (await selectedAccount()).id, options: {} }),
  ),

  'send.begin': unlockedRoute(
    v.object({ ...IntentSchema.entries, ...v.pick(JobSchema, ['title', 'about']).entries, id: v.optional(id) }),
    async (job) => {
      checkRequest(await chainById(job.chainId), { ...job, fee: { amount: [] } });
      return saveJob({
        ...job,
        id: job.id ?? crypto.randomUUID(),
        accountId: (await selectedAccount()).id,
        options: {},
      });
    },
  ),
  'send.job': unlockedRoute(v.object({ id }), async (params) => {
    const job = await jobAt(params.id);
    const chain = await chainById(job.chainId);
    const account = await accountOn(chain, job.accountId);
    const attempts = await attemptsAt({ chainId: chain.id, address: account.address }, job.id);
    const sent = mayTryAgain(attempts, sequenceToReuse(attempts)) ? undefined : attempts.at(-1)?.hash;
    if (sent) await dropDraft(job.id);
    return { job, chain, account, sent };
  }),
  'send.plan': unlockedRoute(v.object({ id, options: v.optional(OptionsSchema) }), async (params) => {
    const saved = await jobAt(params.id);
    const job = { ...saved, options: params.options ?? saved.options };
    await saveJob(job);
    return planJob(job);
  }),
  'send.confirm': unlockedRoute(v.object({ ...Confirmed.entries, mode }), (params) => confirmJob(params, params.mode)),
  'send.confirmAll': unlockedRoute(v.object({ jobs: v.pipe(v.array(Confirmed), v.maxLength(MAX_JOBS)) }), (params) =>
    confirmJobs(params.jobs),
  ),
  'send.submit': unlockedRoute(v.object({ chainId: ChainIdSchema, bytes: TxBytes, mode }), (params) =>
    submitSigned(params.chainId, params.bytes, params.mode),
  ),

  'send.list': unlockedRoute(v.object(sender), entriesOf),
  'send.entry': unlockedRoute(Located, async (at) => {
    const { entry, attempts } = await entryAt(at, at.hash);
    const mayRetry = entry.jobId !== undefined && mayTryAgain(attempts, sequenceToReuse(attempts));
    // The attempt that tells how the payment stands, where that is another.
    const decisive = attempts.find(({ progress }) => progress.stage === 'succeeded') ?? attempts.at(-1);
    const successor = decisive?.hash === entry.hash ? undefined : decisive?.hash;
    const about = entry.jobId && (await jobAt(entry.jobId).catch(ignore))?.about;
    return { entry, about, mayRetry, successor, trouble: isPending(entry) ? troubleOf(at) : undefined };
  }),
  'send.seen': unlockedRoute(Located, (at) => markSeen(at, at.hash)),
  'send.retry': unlockedRoute(Located, (at) => retry(at, at.hash)),
  'send.checkAgain': unlockedRoute(Located, (at) => reopen(at, at.hash).then(() => follow(at))),
};
