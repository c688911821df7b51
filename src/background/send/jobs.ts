import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { OptionsSchema } from '../../core/tx/delivery/index.ts';
import { MAX_MESSAGES } from '../../core/tx/read-message.ts';
import { beforeOutboxRepair } from '../outbox/outbox.ts';
import { TxBytes, text } from '../route.ts';
import { storedRecord } from '../storage.ts';

/** Each open tab may be reviewing one. */
export const MAX_JOBS = 8;
export const MAX_MEMO_LENGTH = 4096;

export const IntentSchema = v.object({
  chainId: ChainIdSchema,
  messages: v.pipe(v.array(v.object({ typeUrl: text(200), value: TxBytes })), v.maxLength(MAX_MESSAGES)),
  memo: v.optional(text(MAX_MEMO_LENGTH), ''),
  max: v.optional(v.boolean()),
});

const JobSchema = v.object({
  ...IntentSchema.entries,
  id: v.string(),
  /** A switch of account during the review does not change who signs. */
  accountId: v.string(),
  title: text(60),
  options: OptionsSchema,
});

/** Something that the user has asked for and is yet to confirm. */
export type Job = v.InferOutput<typeof JobSchema>;

const jobs = storedRecord({
  name: 'send-jobs',
  area: 'session',
  version: 1,
  schema: v.array(JobSchema),
  initial: () => [],
  goesWithWallet: true,
});

export async function saveJob(job: Job): Promise<string> {
  await jobs.update((all) => [...all.filter(({ id }) => id !== job.id), job].slice(-MAX_JOBS));
  return job.id;
}

export async function jobAt(id: string): Promise<Job> {
  const job = (await jobs.get()).find((each) => each.id === id);
  if (!job)
    throw new Fault('job-gone', 'This review is no longer open. Anything that you sent is listed on the home screen.');
  return job;
}

beforeOutboxRepair(() => jobs.erase());
