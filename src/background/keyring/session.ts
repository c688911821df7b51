import * as v from 'valibot';
import { announce } from '../changes.ts';
import { Bytes } from '../route.ts';
import { storedRecord } from '../storage.ts';

export const AUTO_LOCK_ALARM = 'auto-lock';
const MINUTE_MS = 60_000;

const Session = v.object({
  /** The vault's key. Neither the password nor a phrase is kept. */
  secret: Bytes,
  /** When the user last did something, in milliseconds since 1970. */
  usedAt: v.number(),
  /** Absent while auto-lock is off. */
  deadline: v.optional(v.number()),
});

const session = storedRecord({
  name: 'vault-session',
  area: 'session',
  version: 1,
  schema: v.nullable(Session),
  initial: () => null,
});

/** Starts the session, or starts its time afresh. */
export async function keepOpen(secret: Uint8Array, autoLockMinutes: number): Promise<void> {
  const usedAt = Date.now();
  const deadline = autoLockMinutes ? usedAt + autoLockMinutes * MINUTE_MS : undefined;
  await session.update(() => ({ secret, usedAt, deadline }));
  if (deadline) await chrome.alarms.create(AUTO_LOCK_ALARM, { when: deadline });
  else await chrome.alarms.clear(AUTO_LOCK_ALARM);
}

export async function endSession(): Promise<void> {
  await session.erase();
  await chrome.alarms.clear(AUTO_LOCK_ALARM);
  announce('keyring');
}

/** The deadline is checked here, at every use: the alarm only tidies up, and may come late or never. */
export async function sessionSecret(): Promise<Uint8Array | undefined> {
  const current = await session.get();
  if (!current) return undefined;
  const { secret, usedAt, deadline } = current;
  const now = Date.now();
  // A clock that was set back would otherwise put the deadline off.
  if (deadline === undefined || (now < deadline && now > usedAt - MINUTE_MS)) return secret;
  await endSession();
  return undefined;
}
