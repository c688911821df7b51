import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Unavailable } from '../../fault.ts';
import { DAY, HOUR, MINUTE } from '../../time.ts';
import { withoutProofs, withoutWordOf } from './doubts.ts';
import { isWhole } from './listings.ts';
import { createHistoryStore } from './store.ts';
import { syncHistory } from './sync.ts';
import { Network, OURS, payment, timeAt } from './testing/network.ts';

vi.mock('../audit.ts', () => ({
  async audit(client) {
    const { value, basis } = await client.read();
    return {
      basis,
      balances: value[1].coins,
      unchecked: [],
      deposits: [],
      slashes: [],
      refunding: [],
      blocks: [],
      searchedTo: 0n,
    };
  },
}));

function setUp(nodes = 1) {
  const network = new Network(nodes);
  const store = createHistoryStore();
  const sync = (options = {}) => syncHistory(network.client, OURS, store, { clock: network.clock, ...options });
  const amounts = () => store.entries().map(({ parts }) => Number(parts[0].coin.amount));
  const kinds = () => store.entries().map(({ basis }) => basis.kind);
  const expectAll = () => {
    expect(amounts()).toEqual(network.payments.map((_, at) => at + 1).reverse());
    expect(isWhole(store.progress)).toBe(true);
  };
  const searches = () => network.nodes.flatMap((node) => node.searches.splice(0)).length;
  return { network, nodes: network.nodes, store, sync, amounts, kinds, expectAll, searches };
}

describe('nothing is lost at a page’s edge', () => {
  const Step = fc.record({ arriving: fc.nat(70), lag: fc.nat(60), fails: fc.nat(5) });

  test('whatever arrives, lags or fails between pages, in blocks of any size', () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(250),
        fc.integer({ min: 1, max: 130 }),
        fc.array(Step, { maxLength: 12 }),
        async (count, perBlock, steps) => {
          const { network, nodes, sync, expectAll } = setUp(2);
          network.pay(count, perBlock);
          // The second orders a block's hits the other way, as versions differ.
          const orders = [
            (all) => all,
            (all) => all.toSorted((a, b) => Number(a.height - b.height) || b.index - a.index),
          ];
          nodes.forEach((node, at) => {
            node.before = () => {
              const { arriving = 0, lag = 0, fails = 1 } = steps.pop() ?? {};
              network.pay(arriving, perBlock);
              const unseen = network.payments.at(-lag)?.height;
              node.holds = (all) => orders[at](all.filter(({ height }) => !lag || !unseen || height < unseen));
              if (fails === 0) throw new Unavailable('timeout', 'Late.', { values: { timeout: 1n } });
            };
          });
          while (steps.length > 0) await sync({ force: true }).catch((error) => expect(error.code).toBe('timeout'));
          network.time += 11n * MINUTE;
          await sync();
          expectAll();
        },
      ),
      { numRuns: 40, endOnFailure: true },
    ));

  test('fifty in one block, above a list that is already whole', async () => {
    const { network, sync, expectAll } = setUp();
    network.pay(7);
    await sync();
    network.pay(50, 50);
    await sync();
    expectAll();
  });

  test('a node that refuses large pages is read in small ones', async () => {
    const { network, nodes, sync, expectAll } = setUp();
    network.pay(30, 4);
    nodes[0].before = ({ perPage }) => {
      if (perPage > 1) throw new Unavailable('too-costly', 'Too large.');
    };
    await sync();
    expectAll();
  });

  test('a load balancer’s shorter back end does not end the list', async () => {
    const { network, nodes, sync, expectAll } = setUp();
    network.pay(200);
    let calls = 0;
    nodes[0].holds = (all) => (calls++ % 3 === 2 ? all : all.slice(-30));
    await sync();
    expectAll();
  });

  test('a reading that is stopped keeps its pages, and the next goes on from there', async () => {
    const { network, nodes, store, sync, expectAll } = setUp();
    network.pay(300);
    const stop = new AbortController();
    nodes[0].before = () => store.kept.size > 100 && stop.abort();
    await expect(sync({ signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
    expect([store.kept.size > 100, isWhole(store.progress)]).toEqual([true, false]);
    const [kept, proofs] = [store.kept.size, network.proofs];
    await sync();
    expectAll();
    expect(network.proofs - proofs).toBe(300 - kept);
  });

  test('a node that gives one page for ever is given up on', async () => {
    const { network, nodes, sync } = setUp();
    network.pay(50);
    nodes[0].rpc.txSearch = async ({ perPage }) => ({
      txs: network.payments.toReversed().slice(0, perPage),
      total: 10n ** 9n,
    });
    await expect(sync()).rejects.toMatchObject({ code: 'malformed-reply', message: /again and again/ });
  });
});

describe('all the way back', () => {
  test('what is too old is the node’s word, from the node that has the most, and outlives its pruning', async () => {
    const { network, nodes, store, sync, kinds, expectAll } = setUp(3);
    network.pay(120);
    network.reach = network.height - 19n;
    nodes[0].holds = (all) => all.slice(-5);
    nodes[1].holds = (all) => all.slice(-60);
    await sync();
    expectAll();
    expect(kinds()).toEqual([...Array(20).fill('proven'), ...Array(100).fill('reported')]);
    expect(store.entries().at(-1)).toMatchObject({ time: timeAt(101n), basis: { node: nodes[2].url } });
    expect(nodes[1].searches.filter(({ perPage }) => perPage > 1)).toEqual([]);

    for (const node of nodes) node.holds = (all) => all.slice(-2);
    network.pay(1);
    network.time += 2n * DAY;
    await sync();
    expectAll();
  });

  test('a node that comes back with more is read, and the list is not whole while it fails', async () => {
    const { network, nodes, store, sync, amounts, expectAll } = setUp(2);
    network.pay(80);
    nodes[0].holds = (all) => all.slice(-10);
    nodes[1].isDown = true;
    await sync();
    expect(amounts()).toHaveLength(10);

    nodes[1].isDown = false;
    nodes[1].before = ({ page }) => {
      if (page > 1) throw new Unavailable('unreachable', 'Down again.');
    };
    network.time += 11n * MINUTE;
    await sync();
    expect(isWhole(store.progress)).toBe(false);

    nodes[1].before = () => {};
    network.time += 11n * MINUTE;
    await sync();
    expectAll();
  });

  test('a block that no node keeps is dated by the block rate, and says so', async () => {
    const { network, nodes, store, sync } = setUp();
    network.pay(30);
    nodes[0].earliestHeight = 102n;
    await sync();
    expect(store.entries().filter((entry) => entry.timeIsEstimate)).toMatchObject([
      { height: 101n, time: timeAt(101n) },
    ]);
  });

  test('an entry is upgraded when a node can prove it', async () => {
    const { network, nodes, sync, kinds } = setUp(2);
    network.pay(3);
    for (const node of nodes) node.earliestHeight = 103n;
    await sync();
    expect(kinds()).toEqual(['proven', 'reported', 'reported']);
    nodes[1].earliestHeight = 1n;
    network.time += HOUR;
    await sync();
    expect(kinds()).toEqual(['proven', 'proven', 'proven']);
  });
});

describe('a lying node does not poison what is kept', () => {
  const invented = (height: bigint) => ({ ...payment(999, height), proof: undefined });

  test('an invented payment in a block that can be checked is struck out, with all else that the node said', async () => {
    const { network, nodes, sync, expectAll } = setUp(2);
    network.pay(3);
    network.reach = 50n;
    nodes[0].holds = (all) => [{ ...payment(998, 7n), proof: undefined }, invented(60n), ...all];
    await sync();
    expectAll();
    await sync({ force: true });
    expectAll();
  });

  test('an old invention goes when its node is banned', async () => {
    const { network, nodes, sync, amounts, expectAll } = setUp(2);
    network.pay(3);
    network.reach = 50n;
    nodes[0].holds = (all) => [invented(7n), ...all];
    await sync();
    expect(amounts()).toContain(999);
    network.banned.add(nodes[0].url);
    await sync();
    expectAll();
  });

  test('or when the user drops what is not proven, which loses nothing proven', async () => {
    const { network, nodes, store, sync, kinds, expectAll } = setUp();
    network.pay(3);
    network.reach = 50n;
    nodes[0].holds = (all) => [invented(7n), ...all];
    await sync();
    nodes[0].holds = (all) => all.slice(1);
    network.reach = 103n;
    await store.save(withoutWordOf(store));
    await sync();
    expectAll();
    expect(kinds()).toEqual(Array(3).fill('proven'));
  });

  test('a real payment that was put in an old block moves to its own', async () => {
    const { network, nodes, store, sync, kinds } = setUp(2);
    network.pay(1);
    network.reach = 50n;
    nodes[0].holds = (all) => all.map((hit) => ({ ...hit, height: 7n }));
    await sync();
    expect(kinds()).toEqual(['reported']);
    await sync({ everyNode: true });
    expect(store.entries()).toMatchObject([{ height: 101n, basis: { kind: 'proven' } }]);
  });

  test('a payment in a block that does not exist yet is refused', async () => {
    const { network, nodes, store, sync } = setUp();
    nodes[0].holds = () => [invented(network.height + 1000n)];
    await expect(sync()).rejects.toMatchObject({ code: 'no-proof' });
    expect(store.kept.size).toBe(0);
  });

  test('a withheld payment is found on another node, even behind an equal count', async () => {
    const { network, nodes, store, sync, expectAll } = setUp(2);
    network.pay(70);
    nodes[0].holds = (all) => all.toSpliced(5, 1);
    nodes[1].holds = (all) => all.toSpliced(9, 1);
    await sync();
    expect(store.progress.checked.addsUp).toBe(false);
    await sync({ everyNode: true });
    expectAll();
    expect(store.progress.checked.addsUp).toBe(true);
  });
});

describe('under a new root', () => {
  test('history stays, unless it is another chain’s', async () => {
    const { network, nodes, store, sync, kinds } = setUp();
    network.pay(3);
    await sync();
    nodes[0].holds = () => [];
    network.root = { ...network.root, hash: Uint8Array.of(2) };
    await sync();
    expect(kinds()).toEqual(Array(3).fill('proven'));
    network.root = { ...network.root, hash: Uint8Array.of(3) };
    network.fork = 1;
    await sync();
    expect(store.kept.size).toBe(0);
  });

  test('what was proven from too few is proven again', async () => {
    const { network, store, sync } = setUp();
    network.pay(3);
    network.root = { ...network.root, kind: 'few' };
    await sync();
    network.root = { ...network.root, kind: 'agreed' };
    await sync();
    expect(store.entries().map(({ basis }) => basis.root.kind)).toEqual(Array(3).fill('agreed'));
  });

  test('after a halt all is a node’s word, and only what the chain holds is proven again', async () => {
    const { network, store, sync, kinds, expectAll } = setUp();
    network.pay(3);
    await sync();
    await store.save(withoutProofs(store));
    expect(kinds()).toEqual(Array(3).fill('reported'));
    network.payments.pop();
    await sync();
    expectAll();
    expect(kinds()).toEqual(Array(2).fill('proven'));
  });
});

test('10,000 entries take at most ten times the searches of 1,000, and a second visit asks only for what is new', async () => {
  const counts = [];
  for (const count of [1000, 10_000]) {
    const { network, sync, expectAll, searches } = setUp(3);
    network.pay(count, 20);
    await sync();
    const first = { searches: searches(), proofs: network.proofs };
    await sync();
    const unchanged = searches();
    network.pay(2);
    await sync();
    expectAll();
    counts.push({ first, again: { unchanged, searches: searches(), proofs: network.proofs - first.proofs } });
  }
  const [small, large] = counts;
  expect(large.first.searches).toBeLessThanOrEqual(10 * small.first.searches);
  expect([small.first.proofs, large.first.proofs]).toEqual([1000, 10_000]);
  expect([small.again, large.again]).toEqual(Array(2).fill({ unchanged: 0, searches: 4, proofs: 2 }));
});

test('only an address can go into a search', async () => {
  const { network, store } = setUp();
  await expect(syncHistory(network.client, `${OURS}' OR tx.height>'0`, store)).rejects.toMatchObject({
    code: expect.stringMatching(/^address/),
  });
});
