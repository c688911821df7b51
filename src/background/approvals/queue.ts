import * as v from 'valibot';
import { fromUtf8 } from '../../core/bytes.ts';
import { Fault } from '../../core/fault.ts';
import { encodeWire } from '../../core/wire.ts';
import { REJECTED, TOO_MANY } from '../../shared/page-wire.ts';
import { storedRecord } from '../storage.ts';
import { noteRejection, standingOf } from './pestering.ts';
import { type Approval, type ApprovalRequest, ApprovalSchema, type Consent } from './request.ts';
import { closeWindowUnless, onUserClosesWindow, showWindow } from './window.ts';

export const MAX_APPROVALS_PER_SITE = 10;
export const MAX_APPROVALS = 50;
/** Well under session storage's 10 MB, which also holds the key to the unlocked vault. */
export const MAX_QUEUE_BYTES = 4 * 1024 * 1024;
/** How long pages have to ask again after the background restarts. What none asks for belongs to a page that is gone. */
export const RECLAIM_MS = 10_000;
/** One request often follows another, as signing follows connecting, and then the same window serves both. */
const LINGER_MS = 400;

/** One request of one page. The relay repeats it under the same id if the background stops before it has answered. */
export interface PageCall {
  id: string;
  origin: string;
  /** Aborted when the page is gone. */
  signal: AbortSignal;
}

const queue = storedRecord({
  name: 'approvals',
  area: 'session',
  version: 1,
  schema: v.array(ApprovalSchema),
  initial: () => [],
});

/** By call id, for the calls that have asked since the background started. */
const waiters = new Map<string, { approvalId: string; hear(outcome: Approval['outcome']): void }>();

const rejected = (): Fault => new Fault('rejected', REJECTED);
const isPending = ({ outcome }: Approval): boolean => outcome === undefined;

export const pendingApprovals = async (): Promise<Approval[]> => (await queue.get()).filter(isPending);

/** Stores a change, and only then lets pages hear of it. */
async function change(edit: (all: Approval[]) => Approval[] | Promise<Approval[]>): Promise<void> {
  const all = await queue.update(edit);
  for (const { id, callIds, outcome } of all) {
    for (const waiter of outcome ? callIds.map((callId) => waiters.get(callId)) : []) {
      if (waiter?.approvalId === id) waiter.hear(outcome);
    }
  }
  if (all.some(isPending)) return;
  setTimeout(() => closeWindowUnless(async () => (await pendingApprovals()).length > 0), LINGER_MS);
}

function assertRoom(all: Approval[], added: Approval): void {
  const pending = all.filter(isPending);
  if (
    pending.length >= MAX_APPROVALS ||
    pending.filter(({ origin }) => origin === added.origin).length >= MAX_APPROVALS_PER_SITE ||
    fromUtf8(encodeWire([...all, added])).length > MAX_QUEUE_BYTES
  ) {
    throw new Fault('too-many-requests', TOO_MANY);
  }
}

/** The approval that this call already has, or one that asks the very same. Each signature is asked for by itself. */
function findExisting(all: Approval[], { id, origin }: PageCall, request: ApprovalRequest): Approval | undefined {
  const alike = all.filter((each) => each.origin === origin && each.request.kind === request.kind);
  const own = alike.find(({ callIds }) => callIds.includes(id));
  if (own || 'accountId' in request) return own;
  const asked = encodeWire(request);
  return alike.find((each) => isPending(each) && encodeWire(each.request) === asked);
}

/**
 * Shows the request, and waits for the user. It throws `rejected` if they refuse or close the window. `isGranted` is
 * asked at the last moment, in turn with approvals, since another call may just have had the same thing agreed.
 */
export async function ask(
  call: PageCall,
  request: ApprovalRequest,
  isGranted?: () => Promise<boolean>,
): Promise<Consent> {
  let hear: (outcome: Approval['outcome']) => void = () => undefined;
  const heard = new Promise<Approval['outcome']>((resolve) => {
    hear = resolve;
  });
  let show: { focus: boolean } | undefined;
  await change(async (all) => {
    const existing = findExisting(all, call, request);
    if (!existing && (await isGranted?.())) {
      hear({});
      return all;
    }
    const isBlocked = !existing && (await standingOf(call.origin)) === 'blocked';
    if (isBlocked || call.signal.aborted) throw rejected();
    const approval = existing ?? { id: crypto.randomUUID(), origin: call.origin, callIds: [], request };
    if (!existing) assertRoom(all, approval);
    waiters.set(call.id, { approvalId: approval.id, hear });
    // A site may bring the window forward, but not keep snatching the focus with one request after another.
    const isFirst = !all.some((each) => isPending(each) && each.origin === call.origin);
    if (isPending(approval)) show = { focus: isFirst };
    if (approval.callIds.includes(call.id)) return all;
    const joined = { ...approval, callIds: [...approval.callIds, call.id] };
    return existing ? all.map((each) => (each === existing ? joined : each)) : [...all, joined];
  });
  if (show) await showWindow(show);
  const outcome = await heard;
  if (!outcome || outcome === 'rejected') throw rejected();
  // An outcome is found by its call's id. It must not serve another request under that id, or outlast its permission.
  if (isGranted && !(await isGranted())) throw rejected();
  return outcome;
}

function pendingIn(all: Approval[], id: string): Approval {
  const approval = all.find((each) => each.id === id && isPending(each));
  if (!approval) throw new Fault('approval-gone', 'This request was already answered, or its page has closed.');
  return approval;
}

export const pendingApproval = async (id: string): Promise<Approval> => pendingIn(await queue.get(), id);

/**
 * Runs `perform` at most once for an approval, whoever clicks and however often. If it throws, the request still waits.
 * It holds the whole queue, so it must not wait for a person or a device.
 */
export function approve(id: string, perform: () => Promise<Consent>): Promise<void> {
  return change(async (all) => {
    const approval = pendingIn(all, id);
    const outcome = await perform();
    return all.map((each) => (each === approval ? { ...approval, outcome } : each));
  });
}

/** Gives each waiting request that matches the same outcome, and returns their origins. */
export async function settle(
  matches: (approval: Approval) => boolean,
  outcome: Consent | 'rejected',
): Promise<string[]> {
  let settled: Approval[] = [];
  await change((all) => {
    settled = all.filter((each) => isPending(each) && matches(each));
    return settled.length ? all.map((each) => (settled.includes(each) ? { ...each, outcome } : each)) : all;
  });
  return settled.map(({ origin }) => origin);
}

function keepCalls(isKept: (callId: string) => boolean): Promise<void> {
  return change((all) => {
    if (all.every(({ callIds }) => callIds.every(isKept))) return all;
    return all.map((each) => ({ ...each, callIds: each.callIds.filter(isKept) })).filter((each) => each.callIds.length);
  });
}

/** These calls have had their replies, or their page is gone. An approval that nothing else waits on goes with them. */
export async function release(callIds: string[]): Promise<void> {
  const asked = callIds.filter((id) => waiters.has(id));
  for (const id of asked) {
    waiters.get(id)?.hear(undefined);
    waiters.delete(id);
  }
  if (asked.length) await keepCalls((id) => !asked.includes(id));
}

/** Call it as the background starts. */
export function watchApprovals(): void {
  onUserClosesWindow(async () => noteRejection(await settle(() => true, 'rejected'), { blocks: false }));
  setTimeout(() => keepCalls((id) => waiters.has(id)), RECLAIM_MS);
}
