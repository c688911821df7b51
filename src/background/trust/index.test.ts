import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { CHAIN_ID, fakeChain } from '../../core/light/testing/chain.ts';
import { FakeNode } from '../../core/light/testing/network.ts';
import { RECORD_V1 } from '../../core/light/testing/record-v1.ts';
import type { Pool } from '../../core/nodes/index.ts';
import { SECOND, systemClock } from '../../core/time.ts';
import { startTrust } from '../chains/keep-trust.ts';
import { database } from '../database.ts';
import { browser } from '../keyring/testing/browser.ts';
import { forgetTrust, lightClientFor } from './index.ts';
import { flushTrust, trustStorageOf } from './store.ts';

const KEY = `trust/${CHAIN_ID}`;
const start = systemClock.now() - 10n * SECOND;
const node = new FakeNode('one', fakeChain({ change: (height) => ({ time: start + height * SECOND }) }), 9n);
const pool = { run: (task) => task(node.rpc), others: () => [], report: () => [node] } as unknown as Pool;

const store = async (value: unknown) => (await database()).put('records', value, KEY);
const stateAfterRestart = async () => (await lightClientFor({ id: CHAIN_ID }, pool).status()).state;

test('a record of version 1 opens, and goes with its chain', async () => {
  await store({ version: 1, data: RECORD_V1 });
  expect(await stateAfterRestart()).toBe('halted');
  await forgetTrust(CHAIN_ID);
  expect(await stateAfterRestart()).toBe('unset');
});

test.each([
  ['damaged', 'nonsense'],
  ['from a newer version', { version: 2, data: RECORD_V1 }],
])('a record that is %s is replaced only by renewing', async (_, stored) => {
  await store(stored);
  const light = lightClientFor({ id: CHAIN_ID }, pool);
  await expect(light.latest(node.rpc)).rejects.toMatchObject({ code: 'trust-unreadable' });
  expect(await (await database()).get('records', KEY)).toEqual(stored);
  await light.renew();
  expect(await stateAfterRestart()).toBe('active');
});

describe('on a full disk', () => {
  const onDisk = async () => (await (await database()).get('records', KEY)) as { data: string };
  const ALARM = `save-trust/${CHAIN_ID}`;
  startTrust();

  beforeEach(async () => {
    await browser.newProfile();
    await lightClientFor({ id: CHAIN_ID }, pool).renew();
    vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
      throw new DOMException('full', 'QuotaExceededError');
    });
  });
  afterEach(() => void vi.restoreAllMocks());

  test('a new header is still verified', async () => {
    const before = await onDisk();
    const { verified } = await lightClientFor({ id: CHAIN_ID }, pool).latest(node.rpc);
    expect((await verified).height).toBe(9n);
    expect(await onDisk()).toEqual(before);
    await expect(flushTrust(CHAIN_ID)).rejects.toMatchObject({ code: 'storage-full' });
  });

  test('a halt outlives the worker, and reaches the disk unasked once there is room', async () => {
    await trustStorageOf(CHAIN_ID).save(RECORD_V1);
    expect(await stateAfterRestart()).toBe('halted');

    browser.alarms.delete(ALARM);
    await browser.onAlarm.fire({ name: ALARM });
    await expect.poll(() => browser.alarms.has(ALARM)).toBe(true);
    vi.restoreAllMocks();
    await browser.onAlarm.fire({ name: ALARM });
    await expect.poll(() => browser.alarms.has(ALARM)).toBe(false);
    expect([...browser.session.keys()]).toEqual([]);
    expect(await stateAfterRestart()).toBe('halted');
  });

  test('what waits never hides a later record, and goes with its chain', async () => {
    const storage = trustStorageOf(CHAIN_ID);
    await storage.save('waiting');
    await forgetTrust(CHAIN_ID);
    expect(await storage.load()).toBeUndefined();
    await storage.save('earlier');
    vi.restoreAllMocks();
    await storage.save('later');
    expect([await storage.load(), (await onDisk()).data]).toEqual(['later', 'later']);
  });
});
