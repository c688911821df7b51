import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { CHAIN_ID, fakeChain } from '../../core/light/testing/chain.ts';
import { FakeNode } from '../../core/light/testing/network.ts';
import { RECORD_V1 } from '../../core/light/testing/record-v1.ts';
import type { Pool } from '../../core/nodes/index.ts';
import { SECOND, systemClock } from '../../core/time.ts';
import { database } from '../database.ts';
import { forgetTrust, lightClientFor } from './index.ts';

const KEY = `trust/${CHAIN_ID}`;
const start = systemClock.now() - 10n * SECOND;
const node = new FakeNode('one', fakeChain({ change: (height) => ({ time: start + height * SECOND }) }), 9n);
const pool = { run: (task) => task(node.rpc), others: () => [] } as Pick<Pool, 'run' | 'others'> as Pool;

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
