import { Fault } from './fault.ts';

// Times and durations are bigint nanoseconds: `Date` keeps only milliseconds, which would break hashes and signatures.
export const MILLISECOND = 1_000_000n;
export const SECOND = 1000n * MILLISECOND;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

/** 0001-01-01T00:00:00Z, which Go writes where there is no time. */
export const ZERO_TIME = -62_135_596_800n * SECOND;
const END_OF_TIME = 253_402_300_800n * SECOND;

export interface Clock {
  /** Nanoseconds since 1970. */
  now(): bigint;
  /** Rejects with the signal's reason if it is aborted first. */
  sleep(duration: bigint, signal?: AbortSignal): Promise<void>;
}

export const fromMillis = (millis: number): bigint => BigInt(Math.round(millis)) * MILLISECOND;
export const toMillis = (nanos: bigint): number => Number(nanos / MILLISECOND);

export const systemClock: Clock = {
  now: () => fromMillis(Date.now()),
  sleep: (duration, signal) =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = (): void => {
        clearTimeout(timer);
        reject(signal?.reason);
      };
      const timer = setTimeout(() => {
        signal?.removeEventListener('abort', abort);
        resolve();
      }, toMillis(duration));
      signal?.addEventListener('abort', abort, { once: true });
    }),
};

/** Whole seconds, rounded down, and the nanoseconds after them. */
export function splitTime(time: bigint): { seconds: bigint; nanos: bigint } {
  const nanos = ((time % SECOND) + SECOND) % SECOND;
  return { seconds: (time - nanos) / SECOND, nanos };
}

export function assertTimeInRange(time: bigint): bigint {
  if (time < ZERO_TIME || time >= END_OF_TIME) throw new Fault('bad-time', 'A time is outside the years 1 to 9999.');
  return time;
}

const RFC_3339 = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/;

export function parseTime(text: string): bigint {
  const [, whole, fraction = '', sign, hours = '0', minutes = '0'] = RFC_3339.exec(text) ?? [];
  const millis = Date.parse(`${whole}Z`);
  // `Date` rolls 30 February over into March, so the way back must give the same text.
  if (!whole || Number.isNaN(millis) || !new Date(millis).toISOString().startsWith(whole)) {
    throw new Fault('bad-time', 'A time is not of the form 2026-01-31T12:00:00Z.');
  }
  const offset = (BigInt(hours) * HOUR + BigInt(minutes) * MINUTE) * (sign === '-' ? -1n : 1n);
  return assertTimeInRange(fromMillis(millis) + BigInt(fraction.padEnd(9, '0')) - offset);
}

/** The digits after a second, with their point. Trailing zeros are cut `step` at a time. */
export function formatFraction(nanos: bigint, step: 1 | 3): string {
  const digits = nanos.toString().padStart(9, '0');
  const kept = Math.ceil(digits.replace(/0+$/, '').length / step) * step;
  return kept ? `.${digits.slice(0, kept)}` : '';
}

/** RFC 3339 in UTC. CometBFT and amino cut every trailing zero; protobuf's JSON cuts them in threes. */
export function formatTime(time: bigint, step: 1 | 3 = 1): string {
  const { seconds, nanos } = splitTime(assertTimeInRange(time));
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 19)}${formatFraction(nanos, step)}Z`;
}
