import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { OptionsSchema } from '../../core/tx/delivery/index.ts';
import { MAX_PAYMENTS } from '../../core/tx/payments/payments.ts';
import { MAX_MESSAGES } from '../../core/tx/read-message.ts';
import { beforeOutboxRepair } from '../outbox/outbox.ts';
import { TxBytes, text } from '../route.ts';
import { storedRecord } from '../storage.ts';

/** Each open tab may be reviewing one, and a claim of everything has one for each account and chain. */
export const MAX_JOBS = 200;
/** So many are kept whatever their size. Older ones stay only while all together are small. */
const ALWAYS_KEPT = 8;
const SMALL_BYTES = 512 * 1024;
export const MAX_MEMO_LENGTH = 4096;

export const IntentSchema = v.object({
  chainId: ChainIdSchema,
  messages: v.pipe(v.array(v.object({ typeUrl: text(200), value: TxBytes })), v.maxLength(MAX_MESSAGES)),
  memo: v.optional(text(MAX_MEMO_LENGTH), ''),
  max: v.optional(v.boolean()),
  /** For a list of payments, the line of each. */
  lines: v.optional(v.pipe(v.array(v.number()), v.maxLength(MAX_PAYMENTS))),
});

export const JobSchema = v.object({
  ...IntentSchema.entries,
  id: v.string(),
  /** A switch of account during the review does not change who signs. */
  accountId: v.string(),
  title: text(60),
  /** A line that the messages cannot give, such as a proposal's title or the rewards that a claim pays. */
  about: v.optional(text(400)),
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

function newestOf(all: Job[]): Job[] {
  let bytes = 0;
  const fitting = all.toReversed().filter(({ messages, memo }, at) => {
    bytes += messages.reduce((sum, { typeUrl, value }) => sum + typeUrl.length + value.length, memo.length);
    return at < ALWAYS_KEPT || (at < MAX_JOBS && bytes <= SMALL_BYTES);
  });
  return fitting.reverse();
}

export async function saveJob(job: Job): Promise<string> {
  await jobs.update((all) => newestOf([...all.filter(({ id }) => id !== job.id), job]));
  return job.id;
}

export async function jobAt(id: string): Promise<Job> {
  const job = (await jobs.get()).find((each) => each.id === id);
  if (!job)
    throw new Fault('job-gone', 'This review is no longer open. Anything that you sent is listed on the home screen.');
  return job;
}

beforeOutboxRepair(() => jobs.erase());
