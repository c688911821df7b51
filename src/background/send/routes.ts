import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { isPending, mayTryAgain, OptionsSchema } from '../../core/tx/delivery/index.ts';
import { checkRequest } from '../../core/tx/request.ts';
import { chainById } from '../chains/index.ts';
import { accountOn, assertUnlocked, selectedAccount } from '../keyring/index.ts';
import { noParams, type Route, route, text } from '../route.ts';
import { DraftSchema, dropDraft, readDraft, saveDraft } from './draft.ts';
import { follow, troubleOf } from './follow.ts';
import { Bytes, IntentSchema, jobAt, saveJob } from './jobs.ts';
import { entriesOf, entryAt, markSeen, reopen } from './outbox.ts';
import { confirmJob, planJob, retry, sequenceToReuse, submitSigned } from './send.ts';

const id = text(64);
const sender = { chainId: ChainIdSchema, address: text(200) };
const Located = v.object({ ...sender, hash: text(64) });
const mode = v.optional(v.picklist(['async', 'sync', 'proven']), 'sync');

/** A locked wallet goes on delivering, but tells and takes nothing. */
const unlocked = <S extends v.GenericSchema, R>(
  schema: S,
  run: (params: v.InferOutput<S>) => R | Promise<R>,
): Route<v.InferInput<S>, R> => route(schema, (params) => assertUnlocked().then(() => run(params)));

export const sendRoutes = {
  'send.draft': unlocked(noParams, readDraft),
  'send.saveDraft': unlocked(DraftSchema, saveDraft),
  'send.dropDraft': unlocked(v.object({ id }), (params) => dropDraft(params.id)),
  /** What the selected account's one message could carry, after the default fee. */
  'send.max': unlocked(IntentSchema, async (intent) =>
    planJob({ ...intent, max: true, id: '', accountId: (await selectedAccount()).id, options: {} }),
  ),

  'send.begin': unlocked(v.object({ ...IntentSchema.entries, title: text(60), id: v.optional(id) }), async (job) => {
    checkRequest(await chainById(job.chainId), { ...job, fee: { amount: [] } });
    return saveJob({ ...job, id: job.id ?? crypto.randomUUID(), accountId: (await selectedAccount()).id, options: {} });
  }),
  'send.job': unlocked(v.object({ id }), async (params) => {
    const job = await jobAt(params.id);
    const chain = await chainById(job.chainId);
    const account = await accountOn(chain, job.accountId);
    const attempts = (await entriesOf({ chainId: chain.id, address: account.address })).filter(
      ({ jobId }) => jobId === job.id,
    );
    const sent = mayTryAgain(attempts, sequenceToReuse(attempts)) ? undefined : attempts.at(-1)?.hash;
    if (sent) await dropDraft(job.id);
    return { job, chain, account, sent };
  }),
  'send.plan': unlocked(v.object({ id, options: v.optional(OptionsSchema) }), async (params) => {
    const saved = await jobAt(params.id);
    const job = { ...saved, options: params.options ?? saved.options };
    await saveJob(job);
    return planJob(job);
  }),
  'send.confirm': unlocked(
    v.object({ id, mode, reviewed: v.object({ bodyBytes: Bytes, authInfoBytes: Bytes, accountNumber: v.bigint() }) }),
    (params) => confirmJob(params.id, params.reviewed, params.mode),
  ),
  'send.submit': unlocked(v.object({ chainId: ChainIdSchema, bytes: Bytes, mode }), (params) =>
    submitSigned(params.chainId, params.bytes, params.mode),
  ),

  'send.list': unlocked(v.object(sender), entriesOf),
  'send.entry': unlocked(Located, async (at) => {
    const { entry, attempts } = await entryAt(at, at.hash);
    const mayRetry = entry.jobId !== undefined && mayTryAgain(attempts, sequenceToReuse(attempts));
    // The attempt that tells how the payment stands, where that is another.
    const decisive = attempts.find(({ progress }) => progress.stage === 'succeeded') ?? attempts.at(-1);
    const successor = decisive?.hash === entry.hash ? undefined : decisive?.hash;
    return { entry, mayRetry, successor, trouble: isPending(entry) ? troubleOf(at) : undefined };
  }),
  'send.seen': unlocked(Located, (at) => markSeen(at, at.hash)),
  'send.retry': unlocked(Located, (at) => retry(at, at.hash)),
  'send.checkAgain': unlocked(Located, (at) => reopen(at, at.hash).then(() => follow(at))),
};
