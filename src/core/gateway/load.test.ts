import { expect, test, vi } from 'vitest';
import { encodeAddress } from '../chains/index.ts';
import type { ChainClient } from '../client.ts';
import { createGateway } from './index.ts';
import { CAPACITY, MAX_WATCHED_ADDRESSES } from './limits.ts';
import { Load } from './load.ts';
import { watchBalances } from './streams/balances.ts';

/** Work that lasts until it is told to end. */
function task() {
  let finish = (): void => undefined;
  const done = new Promise<void>((resolve) => {
    finish = resolve;
  });
  return { work: vi.fn(() => done), finish };
}

test('streams wait for room in order, and leave half of it to requests', async () => {
  const load = new Load(8);
  const [first, second, third, request] = [task(), task(), task(), task()];
  const turns = [load.bearWhenFree(3, first.work), load.bearWhenFree(2, second.work), load.bearWhenFree(1, third.work)];
  const requested = load.bear(5, request.work);
  expect([load.current, second.work.mock.calls, third.work.mock.calls]).toEqual([8, [], []]);

  first.finish();
  await turns[0];
  expect([load.current, second.work.mock.calls, third.work.mock.calls]).toEqual([8, [[]], [[]]]);
  for (const { finish } of [second, third, request]) finish();
  await Promise.all([...turns, requested]);
  expect(load.current).toBe(0);
});

test('one that stops waiting never runs, and holds up no other', async () => {
  const [load, gone] = [new Load(8), new AbortController()];
  const [leaving, next] = [task(), task()];
  void load.bear(5, task().work);
  const left = load.bearWhenFree(4, leaving.work, gone.signal);
  void load.bearWhenFree(1, next.work);
  gone.abort(new Error('Closed.'));
  await expect(left).rejects.toThrow('Closed.');
  expect([leaving.work.mock.calls, next.work.mock.calls]).toEqual([[], [[]]]);
});

test('balance streams that are opened and dropped cannot pile up work', () => {
  const { work: read } = task();
  const gateway = createGateway({ chain: { prefix: 'cosmos' }, read } as unknown as ChainClient);
  const addresses = Array.from({ length: MAX_WATCHED_ADDRESSES }, (_, at) =>
    encodeAddress('cosmos', new Uint8Array(20).fill(at)),
  );
  for (let opened = 0; opened < 10; opened++) {
    const dropped = new AbortController();
    watchBalances(gateway, { addresses, signal: dropped.signal })
      .next()
      .catch(() => undefined);
    dropped.abort();
  }
  expect(read).toHaveBeenCalledTimes(Math.floor(CAPACITY / 2 / MAX_WATCHED_ADDRESSES));
  expect(gateway.load.current).toBe(MAX_WATCHED_ADDRESSES);
});
