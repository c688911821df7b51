import { sha256 } from '@noble/hashes/sha2.js';
import { describe, expect, test, vi } from 'vitest';
import { fromUtf8 } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { timeAt } from '../light/testing/chain.ts';
import { outcomeOf } from '../light/testing/network.ts';
import type { TxReply } from '../nodes/index.ts';
import { bigEndian, keyOf } from '../state/stored.ts';
import { appWorld, type Included, TX_HEIGHT, type WorldOptions } from './testing/world.ts';

const included: Included[] = [0, 5, 0].map((code, index) => ({
  tx: fromUtf8(`transaction ${index}`),
  result: {
    code,
    data: Uint8Array.of(index),
    gasWanted: 9n,
    gasUsed: 7n,
    codespace: '',
    log: `log ${index}`,
    events: [],
  },
}));
const hashes = included.map(({ tx }) => sha256(tx));
const start = (options?: WorldOptions) => appWorld({ upgrade: [] }, { included, ...options });
const succeeded = included.map((each) => ({ ...each, result: { ...each.result, code: 0 } }));

async function changingClaim(
  world: ReturnType<typeof start>,
  index: number,
  change: (claim: TxReply) => Partial<TxReply>,
) {
  const claim = await world.node.tx(hashes[index]);
  vi.spyOn(world.node, 'tx').mockResolvedValue({ ...claim, ...change(claim) });
}

describe('a receipt', () => {
  test.each([0, 1, 2])('proves transaction %i in its block, and its outcome by the next', async (index) => {
    const { value, basis } = await start().client.receipt(hashes[index]);
    const { code, data, gasWanted, gasUsed, log } = included[index].result;
    expect(value).toEqual({
      hash: hashes[index],
      tx: included[index].tx,
      height: TX_HEIGHT,
      time: timeAt(TX_HEIGHT),
      index,
      outcome: { code, data, gasWanted, gasUsed },
      reported: { codespace: '', log, events: [] },
    });
    expect(basis).toMatchObject({ kind: 'proven', height: TX_HEIGHT, headerHeight: TX_HEIGHT + 1n });
  });

  test('has no outcome until the next block exists', async () => {
    const { client, advance } = start();
    advance(TX_HEIGHT);
    const { value, basis } = await client.receipt(hashes[0]);
    expect([value.outcome, value.awaiting]).toEqual([undefined, 'next-block']);
    expect(basis).toMatchObject({ kind: 'proven', headerHeight: TX_HEIGHT });
  });

  test('goes to another node for results that the first has dropped, and stays unsettled if none has them', async () => {
    const { client, nodes } = start({ nodes: 2 });
    const drop = (index: number) =>
      vi.spyOn(nodes[index], 'blockResults').mockRejectedValue(new Unavailable('pruned', 'Gone.'));
    drop(0);
    expect((await client.receipt(hashes[1])).value.outcome?.code).toBe(5);
    drop(1);
    const { value } = await client.receipt(hashes[1]);
    expect([value.outcome, value.awaiting]).toEqual([undefined, 'results']);
  });

  test.each<[string, number, (claim: TxReply) => Partial<TxReply>, string]>([
    ['a failure called a success', 1, ({ result }) => ({ result: { ...result, code: 0 } }), 'Lie false-result'],
    ['other bytes', 1, () => ({ tx: included[0].tx }), 'Lie wrong-transaction'],
    ['another block', 1, () => ({ height: TX_HEIGHT - 1n }), 'Lie false-inclusion'],
    ['an index that is not its proof’s', 1, ({ proof }) => ({ proof: { ...proof, index: 0n } }), 'Lie false-inclusion'],
    ['a path of another length', 1, ({ proof }) => ({ proof: { ...proof, aunts: [] } }), 'Lie false-inclusion'],
    ['no proof', 1, () => ({ proof: undefined }), 'Unavailable no-proof'],
    // The last of three has the same path as the last of two, whose place here holds a failure.
    [
      'a true path read in a smaller tree',
      2,
      ({ proof }) => ({ index: 1, result: included[1].result, proof: { ...proof, index: 1n, total: 2n } }),
      'Lie false-inclusion',
    ],
  ])('refuses %s', async (_, index, change, outcome) => {
    const world = start();
    await changingClaim(world, index, change);
    expect(await outcomeOf(world.client.receipt(hashes[index]))).toBe(outcome);
  });

  test.each([
    [2, 'passed'],
    [1, 'Fault bad-height'],
  ])('a claim of a block that is out of reach, among %i nodes: %s', async (nodes, outcome) => {
    const world = start({ nodes });
    await changingClaim(world, 0, () => ({ height: 0n }));
    expect(await outcomeOf(world.client.receipt(hashes[0]).then(({ value }) => value.outcome.code))).toBe(outcome);
  });

  test('a failed replay in one node’s index does not hide the run that succeeded', async () => {
    const replayed = [included[0], { ...included[1], tx: included[0].tx }];
    const world = start({ nodes: 3, included: replayed });
    const claim = await world.node.tx(hashes[0]);
    const replay = { ...claim, index: 1, result: replayed[1].result, proof: { ...claim.proof, index: 1n } };
    vi.spyOn(world.node, 'tx').mockResolvedValue(replay);
    expect((await world.client.receipt(hashes[0])).value).toMatchObject({ index: 0, outcome: { code: 0 } });
    expect(world.bans.size).toBe(0);
  });

  test('a failure is put to one more node, and no further', async () => {
    const { client, nodes } = start({ nodes: 3 });
    const asked = nodes.map((node) => vi.spyOn(node, 'tx'));
    expect((await client.receipt(hashes[1])).value.outcome?.code).toBe(5);
    expect(asked.map(({ mock }) => mock.calls.length)).toEqual([1, 1, 0]);
  });

  test('a success is put to no other node', async () => {
    const { client, nodes } = start({ nodes: 2 });
    const second = vi.spyOn(nodes[1], 'tx');
    expect((await client.receipt(hashes[0])).value.outcome?.code).toBe(0);
    expect(second).not.toHaveBeenCalled();
  });

  test('that is proven stands, though the node that is asked next lies', async () => {
    const { client, nodes, bans } = start({ nodes: 2 });
    nodes[1].included = succeeded;
    expect((await client.receipt(hashes[1])).value.outcome?.code).toBe(5);
    expect([...bans.values()]).toEqual(['false-result']);
  });

  test('refuses another transaction with its own true proof', async () => {
    const world = start();
    await changingClaim(world, 0, () => ({ hash: hashes[1] }));
    expect(await outcomeOf(world.client.receipt(hashes[1]))).toBe('Lie wrong-transaction');
  });

  test('refuses a false result that the node keeps up in the whole block', async () => {
    const { client, node } = start();
    node.included = succeeded;
    expect(await outcomeOf(client.receipt(hashes[1]))).toBe('Lie false-result');
  });
});

describe('"not found"', () => {
  function hidden() {
    const world = start({ nodes: 2 });
    world.node.included = [];
    return world;
  }

  test('is put to the other nodes on every fourth poll', async () => {
    const { client } = hidden();
    const found = [];
    for (let poll = 0; poll < 4; poll++) found.push(Boolean(await client.receipt(hashes[0])));
    expect(found).toEqual([false, false, false, true]);
  });

  test('is put to them at once on request, and stands if all agree', async () => {
    const { client, bans } = hidden();
    expect((await client.receipt(hashes[0], { everyNode: true }))?.value.outcome?.code).toBe(0);
    expect(await client.receipt(sha256(hashes[0]), { everyNode: true })).toBeUndefined();
    expect(bans.size).toBe(0);
  });

  test('is not the answer when no node answered', async () => {
    const { client, node } = start();
    vi.spyOn(node, 'tx').mockRejectedValue(new Unavailable('timeout', 'Slow.'));
    expect(await outcomeOf(client.receipt(hashes[0]))).toBe('Unavailable timeout');
  });
});

describe('a whole block', () => {
  test('comes with every outcome', async () => {
    const { value, basis } = await start().client.receiptsAt(TX_HEIGHT);
    expect(value.map(({ hash, outcome }) => [hash, outcome?.code])).toEqual(
      hashes.map((hash, at) => [hash, [0, 5, 0][at]]),
    );
    expect(basis.kind).toBe('proven');
  });

  test.each([
    ['a hidden transaction', included.slice(1), 'Lie false-block'],
    ['a false result', succeeded, 'Lie false-result'],
  ])('refuses %s', async (_, claimed, outcome) => {
    const { client, node } = start();
    node.included = claimed;
    expect(await outcomeOf(client.receiptsAt(TX_HEIGHT))).toBe(outcome);
  });

  test('on a node’s word still needs a result for each transaction', async () => {
    const { client, node } = start({ trustNode: true });
    expect(await outcomeOf(client.receiptsAt(TX_HEIGHT))).toBe('passed');
    vi.spyOn(node, 'blockResults').mockResolvedValue({ height: TX_HEIGHT, results: [included[0].result] });
    expect(await outcomeOf(client.receiptsAt(TX_HEIGHT))).toBe('Unavailable malformed-reply');
  });
});

describe('where nothing can be proven, the node’s word is marked and the node is not blamed', () => {
  const celestia = { upgrade: [{ key: keyOf(0x02, 'blob'), value: bigEndian(3n) }] };
  const otherTree = { dataHash: sha256(fromUtf8('a square of shares')), lastResultsHash: sha256(fromUtf8('more')) };

  test.each([
    ['a chain with a tree of its own', () => appWorld(celestia, { included, header: otherTree })],
    ['"Trust this node"', () => start({ trustNode: true })],
  ])('%s', async (_, makeWorld) => {
    const world = makeWorld();
    await changingClaim(world, 1, () => ({ proof: undefined }));
    expect(await world.client.receipt(hashes[1])).toMatchObject({
      value: { outcome: { code: 5 } },
      basis: { kind: 'reported' },
    });
    expect(await world.client.receiptsAt(TX_HEIGHT)).toMatchObject({
      value: { length: 3 },
      basis: { kind: 'reported' },
    });
    expect(await outcomeOf(world.client.receipt(hashes[0]))).toBe('Unavailable malformed-reply');
    expect(world.bans.size).toBe(0);
  });
});
