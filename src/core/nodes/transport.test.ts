import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { systemClock, toMillis } from '../time.ts';
import { createRpcNode, FORM_MEMORY, MAX_COSTLY_IN_FLIGHT, MAX_REQUESTS_IN_FLIGHT, REPEATS } from './index.ts';
import {
  answering,
  type Behaviour,
  dead,
  delayed,
  echoing,
  fakeNetwork,
  hanging,
  rpcError,
  webPage,
} from './testing/fake-nodes.ts';
import { fakePool, settle } from './testing/fake-pool.ts';

function setUp(behaviour: Behaviour, url = 'https://node') {
  const network = fakeNetwork({ node: behaviour });
  const node = createRpcNode({ url, fetch: network.fetch, clock: systemClock });
  const ask = (count: number) => Array.from({ length: count }, (_, n) => node.call('echo', { n: `${n}` }));
  return {
    ...network,
    node,
    ask,
    /** Makes `count` calls at once, checks that each gets its own answer, and gives the size of each request. */
    async sizesOf(count: number) {
      network.requests.length = 0;
      expect(await Promise.all(ask(count))).toEqual(Array.from({ length: count }, (_, n) => ({ n: `${n}` })));
      return network.requests.map(({ calls }) => calls.length);
    },
  };
}

function useFakeClock() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

const limitedTo =
  (limit: number, refusal: Behaviour): Behaviour =>
  (request) =>
    (request.calls.length > limit ? refusal : echoing)(request);
const refusing = (words: string) => () => Response.json({ jsonrpc: '2.0', id: null, ...rpcError(words, -32600) });
const codesOf = async (calls: Promise<unknown>[]) =>
  new Set((await Promise.allSettled(calls)).map((call) => (call.status === 'rejected' ? call.reason.code : 'ok')));

describe('batches', () => {
  test('calls made together travel in tens, and a single call is no list', async () => {
    const { sizesOf, requests } = setUp(echoing);
    expect(await sizesOf(21)).toEqual([10, 10, 1]);
    expect(requests.map(({ isBatch }) => isBatch)).toEqual([true, true, false]);
  });

  test('answers are matched by id, in any order', async () => {
    const { sizesOf } = setUp((request) => echoing({ ...request, calls: request.calls.toReversed() }));
    expect(await sizesOf(5)).toEqual([5]);
  });

  test('one call’s error is not its neighbours’', async () => {
    const { ask } = setUp(answering(({ params }) => (params.n === '1' ? rpcError('no') : { result: 'yes' })));
    expect((await Promise.allSettled(ask(3))).map(({ status }) => status)).toEqual([
      'fulfilled',
      'rejected',
      'fulfilled',
    ]);
  });

  test.each<[string, Behaviour, number[]]>([
    [
      'states its limit',
      limitedTo(3, refusing('batch request exceeds maximum (3) allowed number of requests')),
      [3, 3, 3, 1],
    ],
    ['does not state it', limitedTo(4, refusing('too many requests in one batch')), [2, 2, 2, 2, 2]],
    ['answers only the first few', (request) => echoing({ ...request, calls: request.calls.slice(0, 4) }), [4, 4, 2]],
    [
      'refuses each item',
      limitedTo(
        5,
        answering(() => rpcError('Batch too large')),
      ),
      [5, 5],
    ],
    ['is behind a proxy that allows no lists', limitedTo(1, webPage(403)), Array(10).fill(1)],
  ])('the limit of a node that %s is learnt once, and no call is lost', async (_name, behaviour, sizes) => {
    const { sizesOf } = setUp(behaviour);
    await sizesOf(25);
    expect(await sizesOf(10)).toEqual(sizes);
  });

  test('a limit is forgotten after a while, in case it was a passing fault', async () => {
    const { sizesOf, behaviours } = setUp(limitedTo(1, refusing('upstream down')));
    await sizesOf(4);
    behaviours.node = echoing;
    expect(await sizesOf(4)).toEqual([1, 1, 1, 1]);
    vi.setSystemTime(Date.now() + toMillis(FORM_MEMORY) + 1);
    onTestFinished(() => void vi.useRealTimers());
    expect(await sizesOf(4)).toEqual([4]);
  });

  test('a passing rate limit on a whole batch is not taken for a batch limit', async () => {
    useFakeClock();
    const { sizesOf, requests } = setUp((request) =>
      (requests.length === 1 ? refusing('Too many requests') : echoing)(request),
    );
    expect((await settle(sizesOf(10))).value).toEqual([10, 10]);
  });

  test('whatever the limit and the count, every call is answered', async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 40 }), async (limit, count) => {
        await setUp(limitedTo(limit, refusing('maximum (0)'))).sizesOf(count);
      }),
      { numRuns: 30 },
    );
  });

  test('a batch whose reply is too large is asked for call by call', async () => {
    const tooLarge = () => new Response('', { headers: { 'content-length': '5000000' } });
    expect(await setUp(limitedTo(1, tooLarge)).sizesOf(3)).toEqual([3, 1, 1, 1]);
  });

  test('requests in flight are capped, and those that wait share a failure', async () => {
    useFakeClock();
    const { ask, requests } = setUp(dead);
    expect((await settle(codesOf(ask(500)))).value).toEqual(new Set(['unreachable']));
    expect(requests).toHaveLength(MAX_REQUESTS_IN_FLIGHT * (1 + REPEATS.afterLoss.length));
  });

  test('a hint travels alone, and its failure is its own', async () => {
    const { node, ask, requests } = setUp((request) =>
      (request.calls[0]?.method === 'echo' ? echoing : webPage(403))(request),
    );
    const hint = node.abciQuery({ path: '/store/bank/subspace', data: new Uint8Array(1), kind: 'hint' });
    expect(await Promise.all([codesOf([hint]), codesOf(ask(2))])).toEqual([new Set(['html-reply']), new Set(['ok'])]);
    expect(requests.map(({ calls }) => calls.length)).toEqual([1, 2]);
  });
});

describe('one call cannot spoil the others', () => {
  const onlyFor =
    (method: string, behaviour: Behaviour): Behaviour =>
    (request) =>
      (request.calls[0]?.method === method ? behaviour : echoing)(request);

  test('searches that hang hold few connections, fail no read that waits, and do not rest the node', async () => {
    useFakeClock();
    const slowly = delayed(9000, echoing);
    const { pool, requests, states } = fakePool({
      node: (request) => (request.calls[0]?.method === 'tx_search' ? hanging : slowly)(request),
    });
    const searches = Array.from({ length: 20 }, () => pool.run((node) => node.txSearch({ query: 'tx.height>0' })));
    // The last of these still wait when the searches time out.
    const reads = Array.from({ length: 500 }, () => pool.run((node) => node.call('echo')));
    const read = codesOf(reads);
    expect((await settle(codesOf(searches))).value).toEqual(new Set(['too-costly']));
    expect(states()).toEqual({ node: 'ready' });
    expect((await settle(read)).value).toEqual(new Set(['ok']));
    expect(requests.filter(({ calls }) => calls[0]?.method === 'tx_search')).toHaveLength(MAX_COSTLY_IN_FLIGHT);
  });

  test.each<[string, Behaviour]>([
    ['reply-too-large', () => new Response('', { headers: { 'content-length': '50000000' } })],
    ['call-too-large', webPage(413)],
    ['rpc-error', answering(() => rpcError('invalid TIME value: parsing time "ratelimit"'))],
  ])('one that ends as %s fails alone', async (code, behaviour) => {
    const { node, ask } = setUp(onlyFor('block', behaviour));
    expect(await Promise.all([codesOf([node.call('block')]), codesOf(ask(500))])).toEqual([
      new Set([code]),
      new Set(['ok']),
    ]);
  });
});

describe('by URI', () => {
  const getOnly: Behaviour = (request) =>
    request.init.method === 'POST'
      ? webPage(405)(request)
      : Response.json({ id: -1, result: Object.fromEntries(request.url.searchParams) });

  test('a node that refuses POST is asked by GET from then on', async () => {
    const { sizesOf, requests } = setUp(getOnly);
    await sizesOf(4);
    expect(requests.map(({ init }) => init.method ?? 'GET')).toEqual(['POST', 'POST', 'GET', 'GET', 'GET', 'GET']);
    await sizesOf(2);
    expect(requests.map(({ init }) => init.method ?? 'GET')).toEqual(['GET', 'GET']);
  });

  test('the node’s own path and query are kept, and text stays text', async () => {
    const { node, requests } = setUp(getOnly, 'https://node/hub/?key=1');
    const result = await node.call('tx_search', { query: `memo='"&page=9'`, prove: true, page: '2' });
    expect(result).toEqual({ key: '1', query: `"memo='\\"&page=9'"`, prove: 'true', page: '2' });
    expect(requests.at(-1)?.url.pathname).toBe('/hub/tx_search');
  });

  test('a node that refuses every form is asked three times, and gets batches again once it is well', async () => {
    const { ask, requests, behaviours, sizesOf } = setUp(webPage(403));
    expect(await codesOf(ask(10))).toEqual(new Set(['html-reply']));
    expect(requests).toHaveLength(3);
    behaviours.node = echoing;
    expect(await sizesOf(10)).toEqual([10]);
  });
});

test.each<[string, Behaviour]>([
  ['unreachable', dead],
  ['html-reply', webPage(502)],
  ['html-reply', webPage(200)],
  ['http-error', () => new Response('upstream down', { status: 503 })],
  ['malformed-reply', () => new Response('{"jsonrpc":"2.0","res')],
  ['malformed-reply', () => Response.json({ hello: 'world' })],
  ['rate-limited', () => new Response('', { status: 429 })],
  ['rate-limited', answering(() => rpcError('Rate limit reached', -32005))],
  ['pruned', answering(() => rpcError('height 5 is not available, lowest height is 900'))],
  ['pruned', answering(() => rpcError('could not find results for height #5'))],
  ['no-index', answering(() => rpcError('transaction indexing is disabled'))],
  ['rpc-error', answering(() => rpcError('anything else'))],
])('a failure is %s, and names the node', async (code, behaviour) => {
  useFakeClock();
  for (const count of [1, 3]) {
    for (const call of (await settle(Promise.allSettled(setUp(behaviour).ask(count)))).value) {
      expect(call).toMatchObject({ reason: { name: 'Unavailable', code, node: 'https://node' } });
    }
  }
});

test('a node’s words are quoted short, with nothing hidden', async () => {
  const { node } = setUp(answering(() => rpcError(`\u202eevil${'!'.repeat(10_000)}`)));
  const { message } = (await node.call('status').catch((fault) => fault)) as Error;
  expect(message).toContain('\\u{202E}evil');
  expect(message.length).toBeLessThan(400);
});
