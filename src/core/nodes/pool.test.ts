import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { STRATEGIES } from '../chains/index.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import { toMillis } from '../time.ts';
import { type Ban, MAX_DEAD_REST, MAX_REST, type RpcNode } from './index.ts';
import { answering, dead, delayed, echoing, hanging, rpcError, throttling, webPage } from './testing/fake-nodes.ts';
import { fakePool, nameOf, nodesNamed, settle } from './testing/fake-pool.ts';

// Every duration below is on the fake clock.
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const lying = answering(() => ({ result: 'false' }));
async function checked(node: RpcNode) {
  if ((await node.call('ping')) === 'false') throw new Lie('bad-proof', 'The proof does not hold.');
  return nameOf(node);
}

test('a pool asks nothing until it is used, and leaves no timer behind', async () => {
  const { requests, run, states } = fakePool({ a: echoing, b: echoing });
  await vi.advanceTimersByTimeAsync(60_000);
  expect([requests, states()]).toEqual([[], { a: 'untried', b: 'untried' }]);
  await run();
  expect(vi.getTimerCount()).toBe(0);
});

test.each(STRATEGIES)('%s finds the one honest node among five bad ones', async (strategy) => {
  const behaviours = { dead, hanging, throttling: throttling('60'), lying, page: webPage(502), honest: echoing };
  const { pool } = fakePool(behaviours, { strategy });
  for (let run = 0; run < 6; run++) {
    expect(await settle(pool.run(checked, { key: `${run}` }))).toMatchObject({ value: 'honest' });
  }
});

describe('the default strategy', () => {
  test('prefers the fastest node, and follows when that changes', async () => {
    const { pool, run, behaviours } = fakePool({
      a: delayed(200, echoing),
      b: delayed(20, echoing),
      c: delayed(90, echoing),
    });
    await settle(Promise.all(pool.nodes().map((node) => node.call('ping'))));
    const picks = async (count: number): Promise<string> =>
      count ? `${(await run()).value}${await picks(count - 1)}` : '';
    expect(await picks(5)).toBe('bbbbb');
    behaviours.b = delayed(350, echoing);
    expect(await picks(5)).toBe('bcccc');
  });

  test('hedges a silent node long before it times out, and passes it over meanwhile', async () => {
    const { run, asked, states } = fakePool({ a: hanging, b: echoing });
    const first = await run();
    expect([first.value, asked()]).toEqual(['b', ['a', 'b']]);
    expect(first.millis).toBeLessThan(1200);
    expect([(await run()).value, asked()]).toEqual(['b', ['b']]);
    await vi.advanceTimersByTimeAsync(10_000);
    expect(states()).toEqual({ a: 'resting', b: 'ready' });
  });

  test('does not hedge a task of many prompt replies, until it drags on', async () => {
    const { pool, ping } = fakePool({ a: delayed(100, echoing), b: echoing });
    const steps = (count: number) => async (node: RpcNode) => {
      for (let step = 0; step < count; step++) await ping(node);
      return nameOf(node);
    };
    expect(await settle(pool.run(steps(30)))).toMatchObject({ value: 'a' });
    expect(await settle(pool.run(steps(100)))).toMatchObject({ value: 'b' });
  });

  test('an overtaken node is still banned for its lie', async () => {
    const { pool, states } = fakePool({ a: delayed(3000, lying), b: echoing });
    expect(await settle(pool.run(checked))).toMatchObject({ value: 'b' });
    await vi.advanceTimersByTimeAsync(3000);
    expect(states().a).toBe('banned');
  });

  test('waits for the time-out when hedging is off', async () => {
    const { run } = fakePool({ a: hanging, b: echoing });
    const { value, millis } = await run({ hedge: false });
    expect([value, Math.floor(Number(millis) / 1000)]).toEqual(['b', 10]);
  });
});

test('the hash strategy shows an account to no second node while the first is merely slow', async () => {
  const { pool, run, asked } = fakePool({ a: delayed(5000, echoing), b: delayed(5000, echoing) }, { strategy: 'hash' });
  const { value } = await run({ key: 'account' });
  expect([[...new Set(asked())], pool.nodesFor('account').map(nameOf)]).toEqual([[value], [value]]);
});

describe('rest', () => {
  test('a dead node is left out for ever longer, up to a limit, and returns when it recovers', async () => {
    const { run, asked, behaviours, states } = fakePool({ a: dead, b: echoing }, { strategy: 'round-robin' });
    const isTried = async () => {
      await run();
      await run();
      return asked().includes('a');
    };
    expect(await isTried()).toBe(true);
    for (const seconds of [2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 1800, 1800]) {
      vi.advanceTimersByTime(seconds * 1000 - 200);
      expect(await isTried()).toBe(false);
      vi.advanceTimersByTime(200);
      expect(await isTried()).toBe(true);
    }
    expect(states().a).toBe('resting');

    behaviours.a = echoing;
    vi.advanceTimersByTime(toMillis(MAX_DEAD_REST));
    expect([(await run()).value, (await run()).value].sort()).toEqual(['a', 'b']);
    expect(states().a).toBe('ready');
  });

  test('of nodes that have long been dead a task tries one, each in its turn, until one is back', async () => {
    const { run, asked, behaviours } = fakePool({ a: dead, b: dead, c: dead });
    for (const seconds of [0, 3, 5, 9, 17, 33]) {
      vi.advanceTimersByTime(seconds * 1000);
      await run();
    }
    asked();
    behaviours.c = echoing;
    const outcomes = [await run(), await run(), await run()].map(({ value }) => value);
    expect(outcomes).toContain('c');
    expect(asked()).toHaveLength(3);
  });

  test('a resting node is still tried when there is no other', async () => {
    const { run, behaviours } = fakePool({ a: dead });
    expect(await run()).toMatchObject({ error: { code: 'unreachable', node: 'https://a' } });
    behaviours.a = echoing;
    expect(await run()).toMatchObject({ value: 'a' });
  });

  test('a witness that fails rests too, and is back with its first answer', async () => {
    const { pool, behaviours, states } = fakePool({ a: echoing, b: dead });
    const askWitness = () =>
      settle(Promise.all(pool.others({ url: 'https://a' } as RpcNode).map((node) => node.call('ping'))));
    await askWitness();
    expect(states().b).toBe('resting');
    behaviours.b = echoing;
    await askWitness();
    expect(states().b).toBe('ready');
  });

  test('a node that answers promptly but uselessly sits its rest out', async () => {
    const { pool, ping, run, states } = fakePool({ a: echoing, b: delayed(100, echoing) });
    const [a] = pool.nodes() as [RpcNode];
    await settle(
      pool.run((node) => (node === a ? Promise.reject(new Unavailable('stale-header', 'Old.')) : ping(node))),
    );
    await settle(ping(a));
    expect([(await run()).value, states().a]).toEqual(['b', 'resting']);
    vi.advanceTimersByTime(2000);
    await settle(ping(a));
    expect(states().a).toBe('ready');
  });

  test('a pruned node is passed over for that height only', async () => {
    const pruned = answering(() => rpcError('height 5 is not available, lowest height is 900'));
    const { run, states } = fakePool({ a: pruned, b: echoing });
    expect([(await run()).value, states().a]).toEqual(['b', 'ready']);
  });

  test('a clock that is set back does not lengthen a rest', async () => {
    const { run, behaviours } = fakePool({ a: throttling('60') });
    await run();
    behaviours.a = echoing;
    vi.setSystemTime(Date.now() - 86_400_000);
    expect(await run()).toMatchObject({ value: 'a' });
  });
});

describe('HTTP 429', () => {
  test.each([
    ['seconds', () => '60', 60_000],
    ['a date', () => new Date(Date.now() + 60_000).toUTCString(), 60_000],
    ['a year', () => '31536000', toMillis(MAX_REST)],
  ])('a node that asks for a pause, as %s, is not called until it ends', async (_name, header, pause) => {
    const { run, asked, behaviours } = fakePool({ a: throttling(header()) });
    expect(await run()).toMatchObject({ error: { code: 'rate-limited' } });
    behaviours.a = echoing;
    vi.advanceTimersByTime(pause - 5000);
    expect([await run(), asked()]).toMatchObject([{ error: { code: 'rate-limited' } }, ['a']]);
    vi.advanceTimersByTime(5000);
    expect(await run()).toMatchObject({ value: 'a' });
  });

  test('a node that goes on refusing gives way to another, and fails the call if it is the only one', async () => {
    const { value, millis } = await fakePool({ a: throttling(), b: echoing }).run();
    expect([value, Math.floor(Number(millis) / 1000)]).toEqual(['b', 1]);
    const { run, requests } = fakePool({ a: throttling('1') });
    expect([await run(), requests.length]).toMatchObject([{ error: { code: 'rate-limited' } }, 4]);
  });
});

describe('bans', () => {
  test('a liar is banned with the reason, in a later pool too, until it is pardoned', async () => {
    let bans: Ban[] = [];
    const onBans = (latest: Ban[]) => {
      bans = latest;
    };
    const first = fakePool({ a: lying, b: echoing }, { onBans });
    expect(await settle(first.pool.run(checked))).toMatchObject({ value: 'b' });

    vi.advanceTimersByTime(86_400_000);
    const { pool, run, asked } = fakePool({ a: echoing, b: dead }, { bans, onBans });
    expect(pool.report()[0]).toMatchObject({
      state: 'banned',
      problem: { code: 'bad-proof', message: 'The proof does not hold.' },
    });
    await Promise.all([run(), settle(pool.probe())]);
    expect([new Set(asked()), pool.nodes().map(nameOf)]).toEqual([new Set(['b']), ['b']]);

    pool.pardon('https://a');
    expect([(await run()).value, bans]).toEqual(['a', []]);
  });

  test('removing a liar and adding it again does not clear it', async () => {
    const { pool, states } = fakePool({ a: lying, b: echoing });
    await settle(pool.run(checked));
    pool.configure(nodesNamed({ b: 1 }), 'random');
    pool.configure(nodesNamed({ a: 1, b: 7 }), 'random');
    expect(states()).toEqual({ a: 'banned', b: 'ready' });
  });

  test('when all fail the lie is what is told, and with all banned its reason still is', async () => {
    const { pool } = fakePool({ a: dead, b: lying, c: dead });
    expect(await settle(pool.run(checked))).toMatchObject({ error: { code: 'bad-proof', node: 'https://b' } });
    pool.configure(nodesNamed({ b: 1 }), 'fastest');
    expect(await settle(pool.run(checked))).toMatchObject({
      error: { code: 'nodes-banned', node: 'https://b', message: expect.stringContaining('The proof does not hold.') },
    });
  });

  test('a check that three operators fail and no node passes bans none: the chain may be of another kind', async () => {
    const onBans = vi.fn();
    const { pool, run } = fakePool({ a: lying, b: lying, c: lying, d: lying, e: dead }, { onBans });
    const runs = await settle(Promise.allSettled([pool.run(checked), pool.run(checked)]));
    expect(runs.value).toContainEqual({
      status: 'rejected',
      reason: expect.objectContaining({ code: 'unverifiable' }),
    });
    expect([onBans.mock.lastCall, await run()]).toMatchObject([[[]], { value: expect.any(String) }]);
  });

  test.each([
    { name: 'an honest node passes', last: echoing, operator: 'c' },
    { name: 'they have only two operators', last: dead, operator: 'b' },
  ])('three liars stay banned if $name', async ({ last, operator }) => {
    const nodes = nodesNamed({ a: 1, b: 1, c: 1, last: 1 });
    nodes[2].operator = operator;
    const { pool, states } = fakePool({ a: lying, b: lying, c: lying, last }, { nodes });
    await settle(pool.run(checked));
    expect(states()).toMatchObject({ a: 'banned', b: 'banned', c: 'banned' });
  });

  test('another node’s lie is not held against the node of the task', async () => {
    const { pool, states } = fakePool({ a: echoing, b: lying });
    await settle(pool.run(() => Promise.reject(Object.assign(new Lie('bad-header', 'No.'), { node: 'https://b' }))));
    expect(states()).toEqual({ a: 'untried', b: 'banned' });
  });
});

test('a fault that is no node’s ends the run, and blames none', async () => {
  const { pool, states } = fakePool({ a: echoing, b: echoing });
  const task = vi.fn().mockRejectedValue(new Fault('trust-lapsed', 'Lapsed.'));
  expect(await settle(pool.run(task))).toMatchObject({ error: { code: 'trust-lapsed', node: undefined } });
  expect([task.mock.calls.length, states()]).toEqual([1, { a: 'untried', b: 'untried' }]);
});

test('an aborted run ends at once, and starts no other node', async () => {
  const { run, asked } = fakePool({ a: hanging, b: echoing });
  const controller = new AbortController();
  setTimeout(() => controller.abort('closed'), 100);
  expect(await run({ signal: controller.signal })).toMatchObject({ error: 'closed', millis: 100 });
  await vi.advanceTimersByTimeAsync(20_000);
  expect(asked()).not.toContain('b');
});

test('a run can be steered away from nodes', async () => {
  const { pool, run } = fakePool({ a: echoing, b: echoing });
  expect(await run({ avoid: pool.nodes().slice(0, 1) })).toMatchObject({ value: 'b' });
  expect(await run({ avoid: pool.nodes() })).toMatchObject({ error: { code: 'no-nodes' } });
});

test('witnesses of other operators come first, and resting ones last', async () => {
  const nodes = nodesNamed({ a: 1, twin: 1, down: 1, b: 1 }).map((node) => ({
    ...node,
    operator: node.operator.replace('twin', 'a'),
  }));
  const { pool } = fakePool({ a: echoing, twin: echoing, down: dead, b: delayed(99, echoing) }, { nodes });
  const [a] = pool.nodes() as [RpcNode];
  await settle(Promise.allSettled(pool.nodes().map((node) => node.call('ping'))));
  expect(pool.others(a).map(nameOf)).toEqual(['b', 'twin', 'down']);
});

test('a probe reports each node’s height, latency and state', async () => {
  const status = (network: string, catching_up = false) =>
    answering(() => ({
      result: {
        node_info: { network },
        sync_info: { latest_block_height: '42', latest_block_time: '2026-01-01T00:00:00Z', catching_up },
      },
    }));
  const { pool } = fakePool(
    { a: delayed(80, status('hub')), b: status('other'), c: status('hub', true), d: dead },
    { chainId: 'hub' },
  );
  await settle(pool.probe());
  expect(pool.report()).toMatchObject([
    { state: 'ready', height: 42n, latencyMs: 80, problem: undefined },
    { state: 'resting', problem: { code: 'wrong-chain' } },
    { state: 'resting', problem: { code: 'catching-up' } },
    { state: 'resting', height: undefined, problem: { code: 'unreachable' } },
  ]);
});
