// request → review → signature → delivery. This file is the only caller of a key.

import { Fault } from '../../core/fault.ts';
import { verifySignature } from '../../core/keys/index.ts';
import { keyedMutex } from '../../core/promises.ts';
import { rememberRecipients } from '../contacts/known.ts';
import { signWith } from '../keyring/addresses.ts';
import { assertUnlocked } from '../keyring/index.ts';
import type { SignRequest } from './request.ts';
import { type Reviewed, reviewForSigning } from './review.ts';
import { addWaiting, allWaiting, removeWaiting, WAIT_MS, type Waiting } from './waiting.ts';

/** Where a signature goes: to a page, the outbox or a saved transaction. */
export interface Destination<Target = unknown, Result = unknown> {
  /** Stored with a request that waits, so that a new worker finds the way. */
  name: string;
  /** Throws if the signature is no longer wanted. It is asked before signing, and again after any wait. */
  check(request: SignRequest<Target>): Promise<void>;
  /** Until this stores it, the signature is only in memory. It must refuse a second one for the same thing. */
  deliver(request: SignRequest<Target>, signature: Uint8Array): Promise<Result>;
}

export interface Signing<Target, Result> {
  /** Settles once the signature is delivered, which for a device is after `completeSigning`. */
  sign(request: SignRequest<Target>): Promise<Result>;
  /** For what was agreed to under one review. Each has its own result, and those of one chain go in order. */
  signAll(requests: SignRequest<Target>[]): Promise<Result>[];
}

const destinations = new Map<string, Destination>();
/** By the id of a waiting request, the call that asked for it. Delivery does not depend on it: a new worker has none. */
const callers = new Map<string, (outcome: Promise<unknown>) => void>();
/** One step at a time for each thing that is signed. No turn is held while a device is awaited. */
const exclusively = keyedMutex();

const turnOf = (destination: string, { key }: SignRequest): string => `${destination} ${key}`;
const gone = (): Fault => new Fault('signing-gone', 'This no longer waits for a signature. Review it again.');

async function review(destination: Destination, request: SignRequest): Promise<Reviewed> {
  await assertUnlocked();
  await destination.check(request);
  return reviewForSigning(request);
}

/** Every signature passes here, wherever it was made. */
function assertFits({ chain, publicKey, signBytes }: Reviewed, signature: Uint8Array): void {
  if (verifySignature(chain.keyType, publicKey, signBytes, signature)) return;
  throw new Fault('wrong-signature', 'The signature is by another key, or for other bytes than those that were shown.');
}

async function deliver(
  to: Destination,
  request: SignRequest,
  { content }: Reviewed,
  signature: Uint8Array,
): Promise<unknown> {
  if (content) await rememberRecipients(content);
  return to.deliver(request, signature);
}

/** Ends a wait with what `finish` gives or throws, and tells the call that asked. */
function endWait(id: string, finish: () => Promise<unknown>): Promise<unknown> {
  const outcome = removeWaiting(id).then(finish);
  callers.get(id)?.(outcome);
  return outcome;
}

async function failWait(id: string, error: unknown): Promise<void> {
  await Promise.allSettled([endWait(id, () => Promise.reject(error))]);
}

function outcomeOf(id: string): Promise<unknown> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => cancelWait(id, gone()), WAIT_MS);
    callers.set(id, (outcome) => {
      clearTimeout(timer);
      callers.delete(id);
      resolve(outcome);
    });
  });
}

/** The outcome is wrapped so that the turn ends without it. */
async function start(to: Destination, request: SignRequest, batchId: string): Promise<{ outcome: unknown }> {
  const reviewed = await review(to, request);
  const earlier = (await allWaiting()).find((each) => each.destination === to.name && each.request.key === request.key);
  if (earlier) await failWait(earlier.id, gone());
  if (reviewed.by === 'vault') {
    const signature = await signWith(reviewed.chain, request.accountId, reviewed.signBytes);
    assertFits(reviewed, signature);
    return { outcome: await deliver(to, request, reviewed, signature) };
  }
  const id = crypto.randomUUID();
  await addWaiting({ id, batchId, destination: to.name, request, expiresAt: Date.now() + WAIT_MS });
  return { outcome: outcomeOf(id) };
}

/** Call it as the module loads, so that a signature which wakes the worker finds its destination. */
export function signingFor<Target, Result>(to: Destination<Target, Result>): Signing<Target, Result> {
  destinations.set(to.name, to);
  function batch(): (request: SignRequest<Target>) => Promise<Result> {
    const [batchId, inOrder] = [crypto.randomUUID(), keyedMutex()];
    return (request) =>
      inOrder(request.chainId, () => exclusively(turnOf(to.name, request), () => start(to, request, batchId))).then(
        ({ outcome }) => outcome as Result | Promise<Result>,
      );
  }
  return { sign: (request) => batch()(request), signAll: (requests) => requests.map(batch()) };
}

/** Runs `task` in the request's turn, if it still waits by then. */
async function withWaiting<T>(id: string, task: (waiting: Waiting, to: Destination) => Promise<T>): Promise<T> {
  const find = async (): Promise<Waiting> =>
    (await allWaiting()).find((each) => each.id === id) ?? Promise.reject(gone());
  const { destination, request } = await find();
  const to = destinations.get(destination);
  if (!to) throw gone();
  return exclusively(turnOf(destination, request), async () => task(await find(), to));
}

/** A request that fails its review stops waiting, unless the wallet is only locked. */
async function reviewAgain({ id, request }: Waiting, to: Destination): Promise<Reviewed> {
  await assertUnlocked();
  try {
    return await review(to, request);
  } catch (error) {
    await failWait(id, error);
    throw error;
  }
}

/** What a page needs in order to ask a device. */
export type SignatureWanted = Pick<Waiting, 'id' | 'batchId' | 'destination'> &
  Pick<SignRequest, 'key' | 'chainId' | 'accountId' | 'address'> &
  Pick<Reviewed, 'publicKey' | 'device' | 'mode' | 'signBytes'> &
  Pick<Reviewed['chain'], 'keyType'>;

export async function signaturesWanted(): Promise<SignatureWanted[]> {
  const wanted = (await allWaiting()).map(({ id }) =>
    withWaiting(id, async (waiting, to) => {
      const { chain, publicKey, device, mode, signBytes } = await reviewAgain(waiting, to);
      const { batchId, destination } = waiting;
      const { key, chainId, accountId, address } = waiting.request;
      const signer = { accountId, address, publicKey, keyType: chain.keyType, device };
      return { id, batchId, destination, key, chainId, ...signer, mode, signBytes };
    }),
  );
  return (await Promise.allSettled(wanted)).flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
}

/** Takes a signature that was made elsewhere. After a wrong one the request still waits, for the right device. */
export function completeSigning(id: string, signature: Uint8Array): Promise<unknown> {
  return withWaiting(id, async (waiting, to) => {
    const reviewed = await reviewAgain(waiting, to);
    assertFits(reviewed, signature);
    return endWait(id, () => deliver(to, waiting.request, reviewed, signature));
  });
}

/** In turn, so that it never reports a failure for a signature that is being delivered. */
async function cancelWait(id: string, why: Fault): Promise<void> {
  await Promise.allSettled([withWaiting(id, () => failWait(id, why))]);
  // It had expired, or gone with the wallet.
  callers.get(id)?.(Promise.reject(why));
}

export const cancelSigning = (id: string): Promise<void> =>
  cancelWait(id, new Fault('rejected', 'Signing was cancelled.'));
