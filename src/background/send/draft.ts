import * as v from 'valibot';
import { looksLikePhrase } from '../../core/keys/index.ts';
import { MAX_PAYMENTS_BYTES } from '../../core/tx/payments/payments.ts';
import { beforeOutboxRepair } from '../outbox/outbox.ts';
import { text } from '../route.ts';
import { storedRecord } from '../storage.ts';
import { MAX_MEMO_LENGTH } from './jobs.ts';

/** The send form as it was typed. */
export const SendDraftSchema = v.object({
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
export type SendDraft = v.InferOutput<typeof SendDraftSchema>;

const draft = storedRecord({
  name: 'send-draft',
  area: 'session',
  version: 1,
  schema: v.nullable(SendDraftSchema),
  initial: () => null,
  goesWithWallet: true,
});

export const readDraft = (): Promise<SendDraft | null> => draft.get();

/** A recovery phrase that was pasted into the wrong field is not kept. */
export async function saveDraft(typed: SendDraft): Promise<void> {
  const safe = (field: string): string => (looksLikePhrase(field) ? '' : field);
  const { recipient, amount, rows, memo } = typed;
  await draft.update(() => ({
    ...typed,
    recipient: safe(recipient),
    amount: safe(amount),
    rows: safe(rows),
    memo: safe(memo),
  }));
}

export async function dropDraft(id: string): Promise<void> {
  await draft.update((current) => (current?.id === id ? null : current));
}

beforeOutboxRepair(() => draft.erase());
