import { beforeEach, expect, test, vi } from 'vitest';
import { Unavailable } from '../../core/fault.ts';
import { HOUR, systemClock } from '../../core/time.ts';
import { clientFor } from '../chains/index.ts';
import { browser } from '../keyring/testing/browser.ts';
import { ALARM, dispatch, resume, troubleOf } from './follow.ts';
import { enqueue, recordNews } from './outbox.ts';

vi.mock('../chains/index.ts', () => ({ clientFor: vi.fn(), enabledChains: async () => [{ id: 'test-1' }] }));

const senderAt = (address: string) => ({ chainId: 'test-1', address });
/** Too old for the background to stay awake for it. */
const queued = (address: string, stage: 'signed' | 'unknown' = 'signed') =>
  enqueue(senderAt(address), {
    ...{ hash: 'AA', bytes: Uint8Array.of(1), address, sequence: 0n, since: 1n },
    ...{ queuedAt: systemClock.now() - HOUR, progress: { stage } },
  });

beforeEach(() => browser.newProfile());

test('the alarm stays while a payment waits for the network, and goes once it has ended', async () => {
  vi.mocked(clientFor).mockRejectedValue(new Unavailable('unreachable', 'No node answers.'));
  const entry = await queued('a');
  // The first account's round is over before these have been looked at.
  for (const address of 'bcdef') await queued(address, 'unknown');
  await resume();
  expect(troubleOf(senderAt('a'))).toMatchObject({ code: 'unreachable' });
  expect(browser.alarms.has(ALARM)).toBe(true);

  await recordNews(senderAt('a'), new Map([[entry, { stage: 'unknown' }]]));
  await resume();
  expect(browser.alarms.has(ALARM)).toBe(false);
});

test('the alarm is set before any node is asked', async () => {
  const asked = new Promise((resolve) => {
    vi.mocked(clientFor).mockImplementation(() => new Promise(() => resolve(browser.alarms.has(ALARM))));
  });
  dispatch(senderAt('g'), await queued('g'), 'sync');
  expect(await asked).toBe(true);
});
