import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTime, HOUR, parseTime, SECOND, systemClock, ZERO_TIME } from './time.ts';

test('every time survives being written and read, to the nanosecond', () => {
  fc.assert(
    fc.property(fc.bigInt(ZERO_TIME, 253_402_300_799n * SECOND), fc.constantFrom(1, 3), (time, step) => {
      expect(parseTime(formatTime(time, step))).toBe(time);
    }),
  );
});

test.each([
  ['0001-01-01T00:00:00Z', ZERO_TIME],
  ['1970-01-01T00:00:01.5Z', 1_500_000_000n],
  ['1970-01-01T03:00:00+02:00', HOUR],
])('reads %s', (text, time) => {
  expect(parseTime(text)).toBe(time);
});

test.each([
  '',
  '2026-02-30T00:00:00Z',
  '2026-01-01T24:00:00Z',
  '2026-01-01T00:00:00',
  '2026-01-01T00:00:00.0123456789Z',
  '0000-01-01T00:00:00Z',
])('refuses "%s"', (text) => {
  expect(() => parseTime(text)).toThrow(expect.objectContaining({ code: 'bad-time' }));
});

test('a sleep ends with the reason of its signal', async () => {
  const controller = new AbortController();
  const sleeping = systemClock.sleep(HOUR, controller.signal);
  controller.abort('enough');
  await expect(sleeping).rejects.toBe('enough');
});
