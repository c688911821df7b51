import * as v from 'valibot';
import browser from 'webextension-polyfill';
import { isWithin, SPAN_RECORD } from '../../shared/first-frame.ts';
import { announce } from '../changes.ts';
import { Bytes } from '../route.ts';
import { storedRecord } from '../storage.ts';

export const AUTO_LOCK_ALARM = 'auto-lock';
const MINUTE_MS = 60_000;

const Span = v.object({ usedAt: v.number(), deadline: v.optional(v.number()) });
/** `secret` is the vault's key. Neither the password nor a phrase is kept. */
const Session = v.object({ secret: Bytes, ...Span.entries });

const session = storedRecord({
  name: 'vault-session',
  area: 'session',
  version: 1,
  schema: v.nullable(Session),
  initial: () => null,
});

/** For a page that opens while the background is stopped. It is written after the session, and erased before it. */
const span = storedRecord({
  name: SPAN_RECORD,
  area: 'session',
  version: 1,
  schema: v.nullable(Span),
  initial: () => null,
});

/** Starts the session, or starts its time afresh. */
export async function keepOpen(secret: Uint8Array, autoLockMinutes: number): Promise<void> {
  const usedAt = Date.now();
  const deadline = autoLockMinutes ? usedAt + autoLockMinutes * MINUTE_MS : undefined;
  await session.update(() => ({ secret, usedAt, deadline }));
  await span.update(() => ({ usedAt, deadline }));
  if (deadline) await browser.alarms.create(AUTO_LOCK_ALARM, { when: deadline });
  else await browser.alarms.clear(AUTO_LOCK_ALARM);
}

export async function endSession(): Promise<void> {
  await span.erase();
  await session.erase();
  await browser.alarms.clear(AUTO_LOCK_ALARM);
  announce('keyring');
}

/** The deadline is checked here, at every use: the alarm only tidies up, and may come late or never. */
export async function sessionSecret(): Promise<Uint8Array | undefined> {
  const current = await session.get();
  if (!current) return undefined;
  if (isWithin(current, Date.now())) return current.secret;
  await endSession();
  return undefined;
}
