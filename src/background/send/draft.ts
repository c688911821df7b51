import * as v from 'valibot';
import { looksLikePhrase } from '../../core/keys/index.ts';
import { MAX_PAYMENTS_BYTES } from '../../core/tx/payments/payments.ts';
import { ColumnChoiceSchema } from '../../core/tx/payments/roles.ts';
import { beforeOutboxRepair } from '../outbox/outbox.ts';
import { text } from '../route.ts';
import { storedRecord } from '../storage.ts';
import { MAX_MEMO_LENGTH } from './jobs.ts';

/** The oldest goes first. Each may hold a long list, and session storage is small. */
export const MAX_DRAFTS = 16;

const DraftV1 = v.object({
  /** New with each edit. It names the job too, so that a form which is confirmed twice still pays once. */
  id: text(64),
  accountId: text(64),
  chainId: text(64),
  denom: text(200),
  recipient: text(2000),
  amount: text(2000),
  max: v.boolean(),
  /** The list of a send to many. */
  rows: text(MAX_PAYMENTS_BYTES),
  memo: text(MAX_MEMO_LENGTH),
});

/** A send form as it was typed. */
export const SendDraftSchema = v.object({
  ...DraftV1.entries,
  /** Stays the same through every edit, even one that moves the draft to another chain. */
  key: text(80),
  form: v.picklist(['one', 'many']),
  /** The recipient that the memo was written for, once there is one. */
  memoFor: v.optional(text(2000)),
  /** The recipient's chain, where the user has said which it is. */
  toChainId: v.optional(text(64)),
  channel: v.optional(text(40)),
  minutes: v.optional(text(10)),
  columns: v.optional(ColumnChoiceSchema),
});
export type SendDraft = v.InferOutput<typeof SendDraftSchema>;

const isStarted = ({ recipient, amount, max, rows, memo }: SendDraft): boolean =>
  max || [recipient, amount, rows, memo].some(Boolean);

/** Version 1 was one draft that both forms shared. */
function fromV1(data: unknown): SendDraft[] {
  const old = v.parse(v.nullable(DraftV1), data);
  if (!old) return [];
  const memoFor = old.recipient.replace(/[\s\p{Cf}]/gu, '').toLowerCase() || undefined;
  const one: SendDraft = { ...old, key: `${old.id} one`, form: 'one', rows: '', memoFor };
  const many: SendDraft = { ...old, key: `${old.id} many`, form: 'many', recipient: '', amount: '', max: false };
  return old.rows ? [many, ...(old.recipient || old.amount ? [one] : [])] : [one].filter(isStarted);
}

/** The latest is last. */
const drafts = storedRecord<SendDraft[]>({
  name: 'send-draft',
  area: 'session',
  version: 2,
  schema: v.array(SendDraftSchema),
  migrations: { 1: fromV1 },
  initial: () => [],
  goesWithWallet: true,
});

type Wanted = Pick<SendDraft, 'accountId'> & Partial<Pick<SendDraft, 'chainId' | 'form'>>;

/** An account's latest draft: on any chain and of either form, unless one is named. */
export async function readDraft({ accountId, chainId, form }: Wanted): Promise<SendDraft | null> {
  const fits = (draft: SendDraft): boolean =>
    draft.accountId === accountId &&
    draft.chainId === (chainId ?? draft.chainId) &&
    draft.form === (form ?? draft.form);
  return (await drafts.get()).findLast(fits) ?? null;
}

/** A recovery phrase that was pasted into the wrong field is not kept, and nor is an empty form. */
export async function saveDraft(typed: SendDraft): Promise<void> {
  const safe = (field: string): string => (looksLikePhrase(field) ? '' : field);
  const { recipient, amount, rows, memo } = typed;
  const draft = { ...typed, recipient: safe(recipient), amount: safe(amount), rows: safe(rows), memo: safe(memo) };
  await drafts.update((all) =>
    [...all.filter(({ key }) => key !== draft.key), draft].filter(isStarted).slice(-MAX_DRAFTS),
  );
}

export async function dropDraft(id: string): Promise<void> {
  await drafts.update((all) => (all.some((each) => each.id === id) ? all.filter((each) => each.id !== id) : all));
}

beforeOutboxRepair(() => drafts.erase());
