import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Unavailable } from '../fault.ts';
import { nodeBehind } from '../light/freshness.ts';
import { formatTime, MILLISECOND, SECOND, toMillis } from '../time.ts';
import { DOUBT_LASTS } from './broadcasts.ts';
import { LAG, type RpcNode } from './index.ts';
import { HUGE_BLOCK_REST } from './limits.ts';
import {
  answering,
  type Behaviour,
  dead,
  delayed,
  echoing,
  hanging,
  rpcError,
  throttling,
  webPage,
} from './testing/fake-nodes.ts';
import { fakePool, nameOf, seededRandom, settle } from './testing/fake-pool.ts';

// Every duration below is on the fake clock.
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function alone(behaviour: Behaviour) {
  const network = fakePool({ a: behaviour });
  return { ...network, node: network.pool.nodes()[0] as RpcNode };
}

/** The last goes on for ever. */
const inTurn =
  (...behaviours: Behaviour[]): Behaviour =>
  (request) =>
    (behaviours.length > 1 ? behaviours.shift() : behaviours[0])(request);

describe('a lost request', () => {
  test.each<[string, Behaviour[]]>([
    ['a broken connection', [dead, dead, dead]],
    ['a gateway’s error', [webPage(502), webPage(504)]],
    ['silence', [hanging, hanging]],
  ])('is sent again after %s, and the task runs once', async (_name, losses) => {
    const { pool, ping, states } = alone(inTurn(...losses, echoing));
    const task = vi.fn(ping);
    expect(await settle(pool.run(task))).toMatchObject({ value: 'a' });
    await vi.advanceTimersByTimeAsync(20_000);
    expect([task.mock.calls.length, states()]).toEqual([1, { a: 'ready' }]);
  });

  test('is not sent again to a node that was silent last time', async () => {
    const { run, asked } = alone(dead);
    await run();
    expect(asked()).toHaveLength(4);
    await run();
    expect(asked()).toHaveLength(1);
  });
});

describe('a rate limit', () => {
  /** 300 ms away, without batches. It passes `count` requests in any `span` milliseconds. */
  function limited(count: number, span: number, refusal = throttling()) {
    const passed: { at: number; n: string }[] = [];
    const behaviour: Behaviour = (request) => {
      if (passed.filter(({ at }) => Date.now() - at < span).length >= count) return delayed(300, refusal)(request);
      passed.push({ at: Date.now(), n: request.isBatch ? '' : request.calls[0].params.n });
      return delayed(300, request.isBatch ? webPage(400) : echoing)(request);
    };
    const network = alone(behaviour);
    const ask = (calls: number) =>
      network.pool.run((node) =>
        Promise.all(Array.from({ length: calls }, (_, n) => node.call('echo', { n: `${n}` }))),
      );
    return { ...network, ask, answered: () => passed.map(({ n }) => n).filter(Boolean) };
  }

  test.each([
    { name: '5 in any second', count: 5, span: 1000, seconds: 30 },
    { name: '5 a second, with no burst', count: 1, span: 200, seconds: 45 },
    { name: '1 a second', count: 1, span: 1000, seconds: 170 },
    { name: '5 a second, told by 503', count: 5, span: 1000, refusal: webPage(503), seconds: 30 },
  ])('of $name is learnt, and nothing is fetched twice', async ({ count, span, refusal, seconds }) => {
    const { ask, answered, requests, states } = limited(count, span, refusal);
    const { value, millis } = await settle(ask(100));
    expect([value?.length, answered().length, states()]).toEqual([100, 100, { a: 'ready' }]);
    expect(requests.length).toBeLessThan(150);
    expect(millis).toBeLessThan(seconds * 1000);
  });

  test('does not make a short task wait for a long one', async () => {
    const { ask, run } = limited(5, 1000);
    const long = ask(100);
    await vi.advanceTimersByTimeAsync(4000);
    expect((await run()).millis).toBeLessThan(2500);
    await settle(long);
  });

  test('is forgotten once it has passed', async () => {
    const { ask, behaviours } = limited(5, 1000);
    await settle(ask(20));
    behaviours.a = echoing;
    await vi.advanceTimersByTimeAsync(300_000);
    expect((await settle(ask(50))).millis).toBeLessThan(100);
  });
});

describe('heights', () => {
  const MISSING = { result: { response: { code: 7, log: 'ensure height has not been pruned' } } };

  /** A chain at block 1000, behind a node whose calls each meet one of `lags`. */
  function balanced({ lags = [0], kept = 100, blockMillis = 1000 } = {}) {
    const [start, random] = [Date.now(), seededRandom()];
    const timeOf = (height: number) => formatTime(BigInt(start + (height - 1000) * blockMillis) * MILLISECOND);
    const network = alone(
      answering(({ method, params }) => {
        const tip = 1000 + Math.floor((Date.now() - start) / blockMillis) - lags[Math.floor(random() * lags.length)];
        const [height, lowest] = [Number(params.height ?? tip), tip - kept + 1];
        if (method === 'status') {
          return { result: { sync_info: { latest_block_height: `${tip}`, latest_block_time: timeOf(tip) } } };
        }
        if (method === 'abci_query') return height > tip || height < lowest ? MISSING : { result: { response: {} } };
        if (method === 'blockchain') {
          const [min, max] = [Math.max(+params.minHeight, lowest), Math.min(+params.maxHeight, tip)];
          if (min > max) return rpcError(`min height ${min} can't be greater than max height ${max}`);
          return { result: { last_height: `${tip}`, max } };
        }
        if (height > tip) return rpcError(`height ${height} must be less than or equal to the current height ${tip}`);
        return { result: { signed_header: { header: { height: `${height}`, time: timeOf(height) } } } };
      }),
    );
    const { node } = network;
    return {
      ...network,
      lags,
      tip: async () => BigInt((await settle(node.call('commit'))).value.signed_header.header.height),
      query: (height: bigint, guess = false) =>
        node.abciQuery({ path: '/store/bank/key', data: Uint8Array.of(1), height, guess }),
    };
  }

  test.each([
    { lags: [0, 1, 3], blockMillis: 1000 },
    { lags: [0, 1, 3], blockMillis: 6000 },
    { lags: [0, 4, 10], blockMillis: 400 },
  ])('back ends $lags blocks of $blockMillis ms behind serve all that one has shown', async (chain) => {
    const { node, tip, query } = balanced(chain);
    for (let [round, last] = [0, 0n]; round < 20; round++) {
      const height = await tip();
      expect(height).toBeGreaterThanOrEqual(last);
      last = height;
      const calls = Promise.all([
        query(height - 1n),
        node.call('blockchain', { minHeight: `${height - 5n}`, maxHeight: `${height}` }),
        node.call('commit', { height: `${height}` }),
        node.call('validators', { height: `${height}` }),
        node.call('block_results', { height: `${height - 1n}` }),
      ]);
      expect((await settle(calls)).value).toMatchObject([{ code: 0 }, { max: Number(height) }, {}, {}, {}]);
      await vi.advanceTimersByTimeAsync(700);
    }
  });

  test('the same words mean "pruned" below the heights that we know, and "not yet" above, with no wait', async () => {
    const { query } = balanced();
    const [old, early] = [await settle(query(800n)), await settle(query(1005n))];
    expect([old.value?.code, early.error?.code]).toEqual([7, 'height-ahead']);
    expect(old.millis + early.millis).toBeLessThan(50);
  });

  test('a node that keeps two states is soon known to have pruned the third', async () => {
    const { value, millis } = await settle(balanced({ kept: 2, blockMillis: 6000 }).query(998n));
    expect([value?.code, millis < 1000]).toEqual([7, true]);
  });

  test('a range of headers that is pruned is not taken for one that is yet to come', async () => {
    const { node } = balanced();
    expect((await settle(node.blockchain(500n, 510n))).error).toMatchObject({ code: 'pruned', node: 'https://a' });
    expect((await settle(node.blockchain(1010n, 1020n))).error).toMatchObject({ code: 'height-ahead' });
  });

  test('a guess is asked once, even at a height that the node has shown', async () => {
    const { node, tip, query, lags, asked } = balanced();
    const height = await tip();
    lags[0] = 3;
    asked();
    const guesses = [query(height - 1n, true), node.commit(height, { guess: true })];
    const { value } = await settle(Promise.allSettled(guesses));
    expect([value.map(({ reason }) => reason.code), asked()]).toEqual([['height-ahead', 'height-ahead'], ['a']]);
  });

  test('a node that withholds what it has shown is waited for once, and not for ever', async () => {
    const { node, tip, lags, asked } = balanced({ blockMillis: 600_000 });
    const height = await tip();
    lags[0] = 1;
    asked();
    expect((await settle(node.commit(height))).error).toMatchObject({ code: 'height-ahead' });
    expect(asked()).toHaveLength(1 + LAG.repeats);
    await settle(node.commit(height));
    expect(asked()).toHaveLength(1);
  });

  test.each([
    { name: '3 slow blocks', blocks: 3n, seconds: 18n, outcome: 'a' },
    { name: '8 blocks in 3 seconds', blocks: 8n, seconds: 3n, outcome: 'a' },
    { name: '8 blocks in 48 seconds', blocks: 8n, seconds: 48n, outcome: 'node-behind' },
  ])('a task on the only node, which was $name behind, ends in $outcome', async ({ blocks, seconds, outcome }) => {
    const { pool, ping } = alone(echoing);
    const behind = nodeBehind({ height: 9n, time: 0n }, { height: 9n + blocks, time: seconds * SECOND });
    const { value, error } = await settle(pool.run(vi.fn(ping).mockRejectedValueOnce(behind)));
    expect(value ?? error.code).toBe(outcome);
  });

  test('only a read of the newest state starts again when its state is pruned', async () => {
    const { pool, ping } = alone(echoing);
    const task = () => vi.fn(ping).mockRejectedValueOnce(new Unavailable('pruned', 'Gone.'));
    expect(await settle(pool.run(task(), { fromTip: true }))).toMatchObject({ value: 'a' });
    expect(await settle(pool.run(task()))).toMatchObject({ error: { code: 'pruned' } });
  });
});

test.each<[string, Behaviour]>([
  ['an error', answering(() => rpcError('this method is not allowed'))],
  ['HTTP 403', webPage(403)],
  ['a long pause', throttling('60')],
])('a search that is refused with %s rests the node for searches only', async (_name, refusal) => {
  const found = answering(() => ({ result: { txs: [], total_count: '0' } }));
  const { pool, run, asked, requests, states } = fakePool({
    a: (request) => (request.calls[0]?.method === 'ping' ? echoing : refusal)(request),
    b: delayed(500, found),
  });
  const search = () =>
    settle(pool.run((node) => node.txSearch({ query: 'tx.height=1' }).then(() => nameOf(node)), { searches: true }));
  expect([(await search()).value, asked()[0]]).toEqual(['b', 'a']);
  expect([(await search()).value, asked()]).toEqual(['b', ['b']]);
  expect([(await run()).value, requests[0].init.method, states().a]).toEqual(['a', 'POST', 'ready']);
});

test('a block whose results are too much rests no node, and is not asked for again at once', async () => {
  const { pool, states, asked, run } = alone((request) =>
    (request.calls[0]?.method === 'block_results' ? hanging : echoing)(request),
  );
  const results = async () => (await settle(pool.run((node) => node.blockResults(7n)))).error.code;
  await run();
  expect([await results(), states().a]).toEqual(['too-costly', 'ready']);
  asked();
  expect([await results(), asked()]).toEqual(['too-costly', []]);
  await vi.advanceTimersByTimeAsync(toMillis(HUGE_BLOCK_REST));
  expect([await results(), asked()[0]]).toEqual(['too-costly', 'a']);
});

describe('a broadcast', () => {
  const known = answering(() => rpcError('tx already exists in cache'));
  const refusing = (code: number) => answering(() => ({ result: { code, codespace: 'sdk', log: '', hash: 'AB' } }));
  const offer = async ({ pool }: ReturnType<typeof fakePool>) => {
    const { value, error } = await settle(
      pool.run((node) => node.broadcast('sync', Uint8Array.of(1)), { hedge: false }),
    );
    return value?.code ?? error.code;
  };

  test.each<[string, Behaviour, number, number | string]>([
    ['as known', known, 19, 0],
    ['for its sequence', refusing(32), 32, 'tx-unconfirmed'],
    ['for its funds', refusing(5), 5, 'tx-unconfirmed'],
    ['for its fee', refusing(13), 13, 13],
  ])('that is refused %s is reported so only if no lost request can be the cause', async (_, refusal, plain, lost) => {
    expect(await offer(alone(refusal))).toBe(plain);
    expect(await offer(alone(inTurn(throttling(), refusal)))).toBe(plain);
    expect(await offer(alone(inTurn(dead, refusal)))).toBe(lost);
    expect(await offer(alone(inTurn(hanging, refusal)))).toBe(lost);
    expect(await offer(fakePool({ a: hanging, b: refusal }))).toBe(lost);
  });

  test('is repeated byte for byte, and a refusal that outlasts the doubt is reported', async () => {
    const network = fakePool({ a: inTurn(dead, refusing(5)), b: dead });
    expect(await offer(network)).toBe('tx-unconfirmed');
    await vi.advanceTimersByTimeAsync(toMillis(DOUBT_LASTS) + 1000);
    expect(await offer(network)).toBe(5);
    expect(new Set(network.requests.map(({ calls }) => calls[0].params.tx))).toEqual(new Set(['AQ==']));
  });
});
