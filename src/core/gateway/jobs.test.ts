import { expect, test, vi } from 'vitest';
import { EMPTY } from '../bytes.ts';
import type { ChainClient } from '../client.ts';
import { Fault } from '../fault.ts';
import { createGateway } from './index.ts';
import { CALLS_IN_FLIGHT, INCLUDED_CALLS, MAX_BULKY_JOBS, MAX_EXTRA_CALLS, MAX_LONG_JOBS } from './limits.ts';

const settled = () => new Promise(setImmediate);

/** A gateway whose node answers only when it is told to. */
function slowNode() {
  const [asked, open] = [[], []];
  const abciQuery = ({ path }) => asked.push(path) && new Promise((resolve) => open.push(resolve));
  const node = { url: 'node', abciQuery };
  const gateway = createGateway({ pool: { run: (task) => task(node) } } as unknown as ChainClient);
  const job = (path: string, calls = 1, more = {}) => ({
    ...more,
    work: ({ client }) =>
      client.pool.run((each) =>
        Promise.all(Array.from({ length: calls }, () => each.abciQuery({ path, data: EMPTY }))),
      ),
  });
  async function answerRound() {
    for (const resolve of open.splice(0)) resolve(asked.length);
    await settled();
  }
  async function answerAll() {
    while (open.length > 0) await answerRound();
  }
  return { gateway, job, asked, answerRound, answerAll };
}

const outcomeOf = (result: Promise<unknown>) =>
  result.then(
    () => 'answered',
    ({ code }) => code,
  );

test('identical requests at one height share one answer, also if the first caller leaves', async () => {
  const { gateway, job, asked, answerAll } = slowNode();
  const [same, left] = [job('a', 1, { key: 'a', pinned: true }), new AbortController()];
  const results = [gateway.run(same, left.signal), ...Array.from({ length: 499 }, () => gateway.run(same))];
  const outcomes = Promise.all(results.map(outcomeOf));
  expect(gateway.load.current).toBe(1);
  left.abort();
  await answerAll();
  expect([await outcomes, asked]).toEqual([['read-over', ...Array(499).fill('answered')], ['a']]);
});

test('nobody gets a read of the latest state that began before they asked', async () => {
  const { gateway, job, asked, answerAll } = slowNode();
  const results = Array.from({ length: 500 }, () => gateway.run(job('a', 1, { key: 'a' })));
  await answerAll();
  expect([(await Promise.all(results)).flat(), asked.length]).toEqual([[1, ...Array(499).fill(2)], 2]);
});

test('calls that have not left are withdrawn when the last caller leaves, and a later caller starts anew', async () => {
  const { gateway, job, asked, answerAll } = slowNode();
  const [long, left] = [job('long', 500, { key: 'long', pinned: true }), new AbortController()];
  const outcome = outcomeOf(gateway.run(long, left.signal));
  expect(gateway.calls.extra).toBe(500 - INCLUDED_CALLS);
  left.abort();
  await answerAll();
  expect([await outcome, asked.length]).toEqual(['read-over', CALLS_IN_FLIGHT.ordinary]);
  expect([gateway.calls.extra, gateway.load.current]).toEqual([0, 0]);
  const again = gateway.run(long);
  await answerAll();
  expect(await again).toHaveLength(500);
});

test('a plain read goes before costly ones, of which the oldest always ends and those beyond the limit are busy', async () => {
  const { gateway, job, asked, answerRound, answerAll } = slowNode();
  const jobs = [job('huge', MAX_EXTRA_CALLS + 100), job('costly', INCLUDED_CALLS + 1), job('plain', INCLUDED_CALLS)];
  const outcomes = Promise.all(jobs.map((each) => outcomeOf(gateway.run(each))));
  await answerRound();
  expect(asked.filter((path) => path !== 'huge')).toEqual(Array(INCLUDED_CALLS).fill('plain'));
  await answerAll();
  expect(await outcomes).toEqual(['answered', 'busy', 'answered']);
});

test('only so many long requests run at a time', async () => {
  const { gateway, job, answerAll } = slowNode();
  const jobs = Array(MAX_LONG_JOBS + 1).fill(job('long', INCLUDED_CALLS + 1));
  const outcomes = Promise.all(jobs.map((each) => outcomeOf(gateway.run(each))));
  await answerAll();
  expect(await outcomes).toEqual([...Array(MAX_LONG_JOBS).fill('answered'), 'busy']);
});

test('requests for blocks leave room for a plain read', async () => {
  const { gateway, job, answerAll } = slowNode();
  const jobs = [...Array(100).fill(job('block', 1, { bulky: true })), job('plain')];
  const outcomes = Promise.all(jobs.map((each) => outcomeOf(gateway.run(each))));
  await answerAll();
  expect(await outcomes).toEqual(jobs.map((_, at) => (at < MAX_BULKY_JOBS || at === 100 ? 'answered' : 'busy')));
});

test('a block that is too old to verify is the node’s word only if that was allowed, and is marked', async () => {
  const call = vi.fn(async () => ({ block: 'said' }));
  const failing = (error: Fault, unproven: boolean) => {
    const client = { light: { at: () => Promise.reject(error) }, pool: { run: (task) => task({ url: 'node', call }) } };
    return createGateway(client as unknown as ChainClient, { unproven }).call('block', [7]);
  };
  const tooOld = new Fault('height-too-old', 'Too old.', { values: { height: 7n, limit: 1n } });
  await expect(failing(tooOld, false)).rejects.toBe(tooOld);
  await expect(failing(new Fault('trust-lapsed', 'Lapsed.'), true)).rejects.toMatchObject({ code: 'trust-lapsed' });
  expect(call).not.toHaveBeenCalled();
  expect(await failing(tooOld, true)).toEqual({ block: 'said', unproven: true });
  expect(call).toHaveBeenCalledWith('block', { height: '7' }, undefined);
});
