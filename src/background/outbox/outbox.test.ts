import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { systemClock } from '../../core/time.ts';
import type { PendingTx, Progress } from '../../core/tx/delivery/index.ts';
import { database } from '../database.ts';
import { RECORDS_V1 } from '../testing/records-v1.ts';
import { enqueue, entriesOf, MAX_FINISHED, MAX_PENDING, recordNews, reopen, senders } from './outbox.ts';

let count = 0;
const newSender = () => ({ chainId: 'test-1', address: `cosmos1sender${count++}` });
const basis = { kind: 'reported', height: 9n, time: 9n, node: 'http://localhost' } as const;
const reason = { code: 'fee-too-low', message: 'The fee is too low.', log: '' };
const REFUSED: Progress = { stage: 'refused', node: basis.node, reason };
const DEAD: Progress = { stage: 'dead', cause: 'replaced', basis };
const SUCCEEDED: Progress = { stage: 'succeeded', hash: 'AA', height: 9n, gasUsed: 1n, basis };

function pendingTx(sequence: bigint | undefined, progress: Progress = { stage: 'signed' }): PendingTx {
  const terms = { address: 'cosmos1', sequence, since: 1n, queuedAt: systemClock.now() };
  return { ...terms, hash: `${count++}`, bytes: Uint8Array.of(1), progress };
}

const outcomes = async (attempts: Promise<unknown>[]) =>
  (await Promise.allSettled(attempts)).map((each) => (each.status === 'fulfilled' ? 'queued' : each.reason.code));

test('a stored queue is found by its key', async () => {
  const key = 'outbox/old-1 cosmos1old';
  await (await database()).put('records', RECORDS_V1[key], key);
  const sender = { chainId: 'old-1', address: 'cosmos1old' };
  expect(await senders()).toContainEqual(sender);
  expect(await entriesOf(sender)).toEqual(RECORDS_V1[key].data);
});

test('of two windows that confirm one payment at once, one is refused', async () => {
  const sender = newSender();
  expect(await outcomes([0n, 1n].map((sequence) => enqueue(sender, pendingTx(sequence), 'rent')))).toEqual([
    'queued',
    'already-sent',
  ]);
});

test('two payments cannot share a sequence, nor be the same bytes', async () => {
  const sender = newSender();
  const unordered = pendingTx(undefined);
  const attempts = [pendingTx(0n), pendingTx(0n), pendingTx(1n), unordered, unordered, pendingTx(undefined)];
  expect(await outcomes(attempts.map((each, index) => enqueue(sender, each, `job ${index}`)))).toEqual([
    'queued',
    'turn-taken',
    'queued',
    'queued',
    'turn-taken',
    'queued',
  ]);
});

test('a refused payment is tried again in its own place only, and never once an attempt has paid', async () => {
  const sender = newSender();
  const [first, second] = [pendingTx(5n, REFUSED), pendingTx(5n)];
  await enqueue(sender, first, 'rent');
  expect(await outcomes([enqueue(sender, pendingTx(6n), 'rent'), enqueue(sender, second, 'rent')])).toEqual([
    'already-sent',
    'queued',
  ]);
  await recordNews(
    sender,
    new Map([
      [first, SUCCEEDED],
      [second, DEAD],
    ]),
  );
  expect(await outcomes([enqueue(sender, pendingTx(6n), 'rent')])).toEqual(['already-sent']);
});

test('the queue has a limit, and history makes room without parting one payment’s attempts', async () => {
  const sender = newSender();
  const first = pendingTx(0n, REFUSED);
  await enqueue(sender, first, 'rent');
  await enqueue(sender, pendingTx(0n, DEAD), 'rent');
  await recordNews(sender, new Map([[first, SUCCEEDED]]));
  const rent = async () => (await entriesOf(sender)).filter(({ jobId }) => jobId === 'rent');
  for (let added = 1; added < MAX_FINISHED; added++) await enqueue(sender, pendingTx(undefined, SUCCEEDED));
  expect(await rent()).toHaveLength(2);
  await enqueue(sender, pendingTx(undefined, SUCCEEDED));
  expect(await rent()).toEqual([]);

  const results = await outcomes(Array.from({ length: MAX_PENDING + 1 }, () => enqueue(sender, pendingTx(undefined))));
  expect(results.slice(-2)).toEqual(['queued', 'queue-full']);
  expect(await entriesOf(sender)).toHaveLength(MAX_FINISHED + MAX_PENDING);
});

test('only an unknown ending can be looked into again', async () => {
  const sender = newSender();
  const pendingTxs = [pendingTx(0n, { stage: 'unknown' }), pendingTx(1n, DEAD)];
  for (const each of pendingTxs) await enqueue(sender, each).then(() => reopen(sender, each.hash));
  expect((await entriesOf(sender)).map(({ progress }) => progress.stage)).toEqual(['signed', 'dead']);
});
