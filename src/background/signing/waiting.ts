import * as v from 'valibot';
import { fromUtf8 } from '../../core/bytes.ts';
import { Fault } from '../../core/fault.ts';
import { encodeWire } from '../../core/wire.ts';
import { storedRecord } from '../storage.ts';
import type { SignRequest } from './request.ts';

/** Consent does not keep: after this long, the user must review again. */
export const WAIT_MS = 10 * 60_000;
/** Session storage also holds the approvals and the key to the unlocked vault. */
const MAX_WAITING_BYTES = 3 * 1024 * 1024;

const WaitingSchema = v.object({
  /** New each time, so that a late answer cannot be taken for one to a later request. */
  id: v.string(),
  /** Shared by the requests that were agreed to under one review. */
  batchId: v.string(),
  destination: v.string(),
  expiresAt: v.number(),
  // Only the pipeline writes it, and it is reviewed again each time that it is used.
  request: v.custom<SignRequest>((value) => v.is(v.object({ key: v.string() }), value)),
});

/** A request whose signature is being made elsewhere. */
export type Waiting = v.InferOutput<typeof WaitingSchema>;

const waiting = storedRecord({
  name: 'signing',
  area: 'session',
  version: 1,
  schema: v.array(WaitingSchema),
  initial: () => [],
  goesWithWallet: true,
});

const isLive = ({ expiresAt }: Waiting): boolean => Date.now() < expiresAt;

/** Oldest first. Each change is announced as `signing`. */
export const allWaiting = async (): Promise<Waiting[]> => (await waiting.get()).filter(isLive);

export async function addWaiting(added: Waiting): Promise<void> {
  await waiting.update((all) => {
    const next = [...all.filter(isLive), added];
    if (fromUtf8(encodeWire(next)).length <= MAX_WAITING_BYTES) return next;
    throw new Fault('too-many-requests', 'Too much is waiting to be signed. Finish or cancel some of it first.');
  });
}

export async function removeWaiting(id: string): Promise<void> {
  await waiting.update((all) => all.filter((each) => each.id !== id && isLive(each)));
}
