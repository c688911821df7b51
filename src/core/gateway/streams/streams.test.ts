import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Fault, Lie, Unavailable } from '../../fault.ts';
import { ALICE, BOB, balanceEntry } from '../../state/testing/stores.ts';
import { createGateway } from '../index.ts';
import { MAX_PAGE_BLOCKS } from '../limits.ts';
import { watchBalances } from './balances.ts';
import { MAX_CURSOR_LEAD } from './follow.ts';
import { MAX_KEPT_BLOCKS, MAX_KEPT_ENTRIES, sharing } from './shared-blocks.ts';
import { pageOfTransfers, watchTransfers } from './transfers.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A client that has proven everything already, on a chain where each of two accounts holds as much as the height. */
function chainAt(tip: bigint) {
  const node = { status: async () => ({ height: chain.tip }), call: async () => ({}) };
  const reading = (value: unknown, height: bigint) => ({ value, basis: { kind: 'proven', height } });
  const client = {
    chain: { prefix: 'cosmos' },
    light: { latest: async () => ({ verified: node.status() }) },
    pool: { run: (task) => task(node), nodes: () => chain.usable, report: () => chain.report },
    async read(reader, { height }) {
      const bank = { version: async () => 4, get: async () => balanceEntry(BOB, 'stake', height).value };
      return reading(await reader({ module: () => bank }), height);
    },
    receiptsAt: async (height: bigint) => reading([], height),
    storeChange: vi.fn(async (_, { height }) => {
      const changes = [ALICE, BOB].map((address) => {
        const [old, now] = [height - 1n, height].map((amount) => balanceEntry(address, 'stake', amount));
        return { key: now.key, before: old.value, after: now.value };
      });
      return reading(changes, height);
    }),
  };
  const chain = {
    tip,
    usable: [node],
    report: [],
    storeChange: client.storeChange,
    gateway: createGateway(client as never),
  };
  return chain;
}

/** The next update, or the failure's code, or `waiting` after a minute. */
async function nextOf(updates: AsyncIterator<unknown> | Promise<IteratorResult<unknown>>) {
  let result: unknown = 'waiting';
  ('next' in updates ? updates.next() : updates).then(
    ({ value }) => (result = value),
    ({ code }) => (result = code),
  );
  await vi.advanceTimersByTimeAsync(60_000);
  return result;
}

test('streams of all, of a set, of named addresses and of transfers share one proof of a block', async () => {
  const { gateway, storeChange } = chainAt(6n);
  const streams = [
    watchBalances(gateway, { addresses: 'all', after: 4n }),
    watchBalances(gateway, { addresses: [BOB, ALICE.toUpperCase()], after: 4n }),
    watchBalances(gateway, { addresses: 'all', denoms: ['other'], after: 4n }),
    watchTransfers(gateway, { addresses: new Set([BOB]), after: 4n }),
  ];
  const updates = await Promise.all(streams.map(async (stream) => (await stream.next()).value));
  expect(updates.map(({ changes }) => changes.map(({ address }) => address))).toEqual([
    [ALICE, BOB],
    [BOB, ALICE],
    [],
    [BOB],
  ]);
  expect(updates[3].transfers).toMatchObject([{ id: `5/remainder/${BOB}/stake`, direction: 'credit', amount: 1n }]);
  await watchBalances(gateway, { addresses: [BOB], after: 4n }).next();
  expect(storeChange).toHaveBeenCalledOnce();
});

test.each([new Unavailable('unreachable', 'Down.'), new Lie('proof-wrong-root', 'False.'), new Fault('busy', 'Busy.')])(
  'after $code, however often, a stream goes on with the same block',
  async (failure) => {
    const { gateway, storeChange } = chainAt(6n);
    const honest = storeChange.getMockImplementation();
    storeChange.mockRejectedValue(failure);
    const pending = watchBalances(gateway, { addresses: 'all', after: 4n }).next();
    expect(await nextOf(pending)).toBe('waiting');
    storeChange.mockImplementation(honest);
    expect(await nextOf(pending)).toMatchObject({ height: 5n });
    expect(gateway.load.current).toBe(0);
  },
);

const DOWN = { state: 'resting', problem: { code: 'unreachable' } };

test.each([
  [new Unavailable('pruned', 'Gone.'), {}, 'pruned'],
  [new Unavailable('pruned', 'Gone.'), { report: [DOWN] }, 'waiting'],
  [new Unavailable('too-costly', 'Large.'), {}, 'too-costly'],
  [new Lie('proof-wrong-root', 'False.'), { usable: [] }, 'proof-wrong-root'],
  [new Fault('chain-halted', 'Forked.'), { report: [DOWN] }, 'chain-halted'],
])('%s with %j leaves a stream %s', async (failure, nodes, outcome) => {
  const chain = Object.assign(chainAt(6n), nodes);
  chain.storeChange.mockRejectedValue(failure);
  expect(await nextOf(watchTransfers(chain.gateway, { addresses: 'all', after: 4n }))).toBe(outcome);
});

test('named addresses get past a block that changed too much', async () => {
  const { gateway, storeChange } = chainAt(6n);
  storeChange.mockRejectedValue(new Unavailable('too-costly', 'Large.'));
  expect(await nextOf(watchBalances(gateway, { addresses: [BOB], denoms: ['stake'], after: 4n }))).toMatchObject({
    height: 5n,
    changes: [{ address: BOB, before: 4n, after: 5n }],
  });
});

test('a cursor from a replica that is ahead waits, and one far ahead is refused', async () => {
  const chain = chainAt(6n);
  const pending = watchBalances(chain.gateway, { addresses: 'all', after: 8n }).next();
  expect(await nextOf(pending)).toBe('waiting');
  chain.tip = 10n;
  expect(await nextOf(pending)).toMatchObject({ height: 9n });
  const after = chain.tip + MAX_CURSOR_LEAD + 1n;
  expect(await nextOf(watchBalances(chain.gateway, { addresses: 'all', after }))).toBe('height-ahead');
});

test('a page holds whole blocks, and stops at its limit, a failure or the newest block', async () => {
  const { gateway, storeChange } = chainAt(200n);
  const page = async (after: bigint, limit?: number) => {
    const { height, more, transfers } = await pageOfTransfers(gateway, { addresses: 'all', after, limit });
    return [height, more, transfers.length];
  };
  expect(await page(4n, 3)).toEqual([6n, true, 4]);
  expect(await page(4n)).toEqual([4n + MAX_PAGE_BLOCKS, true, 200]);
  expect(await page(197n)).toEqual([199n, false, 4]);
  expect(await page(201n)).toEqual([201n, false, 0]);
  await expect(page(4n, 1001)).rejects.toThrow('limit is 1 to 1000');

  const honest = storeChange.getMockImplementation();
  storeChange.mockImplementation((node, asked) =>
    asked.height === 152n ? Promise.reject(new Unavailable('unreachable', 'Down.')) : honest(node, asked),
  );
  expect(await page(150n)).toEqual([151n, true, 2]);
  await expect(page(151n)).rejects.toMatchObject({ code: 'unreachable' });
});

test('shared work stops when the last who waits has left, and not before', async () => {
  const read = vi.fn((_height: bigint, _signal: AbortSignal) => new Promise(() => {}));
  const shared = sharing(read, () => 0);
  const callers = [new AbortController(), new AbortController()];
  const waits = callers.map(({ signal }) => shared(5n, signal));
  for (const [at, caller] of callers.entries()) {
    expect(read.mock.calls.map(([, signal]) => signal.aborted)).toEqual([false]);
    caller.abort(new Error('Left.'));
    await expect(waits[at]).rejects.toThrow('Left.');
  }
  expect(read.mock.calls[0][1].aborted).toBe(true);
});

test.each([
  [1, MAX_KEPT_BLOCKS],
  [MAX_KEPT_ENTRIES / 2, 2],
])('of blocks with %i entries, %i are kept', async (size, count) => {
  const read = vi.fn(async () => size);
  const [shared, { signal }] = [sharing(read, Number), new AbortController()];
  for (let height = 0n; height <= count; height++) await shared(height, signal);
  read.mockClear();
  await Promise.all([shared(1n, signal), shared(0n, signal)]);
  expect(read.mock.calls.map(([height]) => height)).toEqual([0n]);
});
