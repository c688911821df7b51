import { sha256 } from '@noble/hashes/sha2.js';
import { describe, expect, test, vi } from 'vitest';
import { EMPTY, fromUtf8 } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { timeAt } from '../light/testing/chain.ts';
import { eventually, outcomeOf } from '../light/testing/network.ts';
import { MINUTE, SECOND } from '../time.ts';
import type { Snapshot } from './snapshot.ts';
import { buildApp, textEntries } from './testing/tree.ts';
import { appWorld, TIP, type WorldOptions } from './testing/world.ts';

const stores = { bank: textEntries({ a: 'b', b: '1' }) };
const later = { bank: textEntries({ a: 'b', b: '2' }) };
const getB = (snapshot: Snapshot) => snapshot.get('bank', fromUtf8('b'));
const getByA = async (snapshot: Snapshot) => snapshot.get('bank', (await snapshot.get('bank', fromUtf8('a'))) ?? EMPTY);

/** The chain was read at block 10. Ten seconds later, which is ten blocks, its nodes are at `tip`. */
async function readBefore(tip: bigint, options: WorldOptions = {}) {
  const w = appWorld(stores, { nodes: 2, later, ...options });
  // The first reading proves the unbonding time too.
  await w.client.read(getB);
  await w.client.read(getByA, { name: 'b by a' });
  w.advance(tip);
  w.clock.time = timeAt(20n) + SECOND;
  w.node.queries.length = 0;
  return { ...w, askedAt: () => w.node.queries.map(({ height }) => height) };
}
const GUESS = 19n;

describe('a recent reading', () => {
  test('asks for header, witnesses and every proof before any answer, and for nothing after', async () => {
    const w = await readBefore(20n);
    const releases = w.nodes.map((node) => node.hold());
    const reading = w.client.read(getByA, { recent: true, name: 'b by a' });
    const asked = () => [...w.nodes.map(({ calls }) => calls), w.askedAt()];
    const all = [
      ['commit latest', 'blockchain 19 21'],
      ['status', 'blockchain 16 35'],
      [18n, 18n],
    ];
    await eventually(() => expect(asked()).toEqual(all));
    for (const release of releases) release();
    expect(await reading).toMatchObject({
      value: fromUtf8('2'),
      basis: { height: 18n, headerHeight: 19n, time: timeAt(19n), witnesses: [w.nodes[1].url] },
    });
    expect(asked()).toEqual(all);
  });

  test.each([
    { tip: 18n, header: 18n },
    { tip: 19n, header: GUESS },
    { tip: 22n, header: GUESS },
    { tip: 23n, header: 23n },
  ])('with the chain at $tip is under header $header', async ({ tip, header }) => {
    const w = await readBefore(tip);
    const { value, basis } = await w.client.read(getB, { recent: true });
    expect([value, basis.height, w.bans.size]).toEqual([fromUtf8('2'), header - 1n, 0]);
    expect(w.askedAt()).toEqual([...new Set([GUESS - 1n, header - 1n])]);
  });

  test('counts the three blocks from a witness that is further ahead', async () => {
    const w = await readBefore(21n);
    w.nodes[1].tip = 23n;
    expect((await w.client.read(getB, { recent: true })).basis.height).toBe(20n);
  });

  test('includes a result that was proven, though the clock says that no block has passed', async () => {
    const tx = fromUtf8('payment');
    const result = { code: 0, data: EMPTY, gasWanted: 1n, gasUsed: 1n, log: '', codespace: '', events: [] };
    const w = appWorld(stores, { included: [{ tx, result }] });
    w.advance(7n);
    await w.client.read(getB);
    w.node.tip = TIP;
    const receipt = await w.client.receipt(sha256(tx));
    expect(receipt?.value).toMatchObject({ height: 8n, outcome: { code: 0 } });
    expect((await w.client.read(getB, { recent: true })).basis.height).toBe(8n);
  });

  test('is made after a restart too, from the stored headers', async () => {
    const w = await readBefore(20n);
    const again = appWorld(stores, { later });
    Object.assign(again.storage, { text: w.storage.text });
    again.advance(15n);
    expect((await again.light.guess(again.node.rpc))?.height).toBe(14n);
  });

  test('is of the newest block when not asked for, or when the chain was not read lately', async () => {
    const w = await readBefore(20n);
    expect((await w.client.read(getB)).basis.height).toBe(19n);
    w.clock.time += 7n * MINUTE;
    expect(await w.light.guess(w.node.rpc)).toBeUndefined();
  });

  test('asks again for a proof that a lagging back end refused', async () => {
    const w = await readBefore(20n);
    vi.spyOn(w.node, 'abciQuery').mockRejectedValueOnce(new Unavailable('height-ahead', ''));
    expect((await w.client.read(getB, { recent: true })).basis).toMatchObject({ height: 18n, node: w.node.url });
  });

  test('refuses a header below the newest that is forged to match a false proof', async () => {
    const w = await readBefore(20n, { nodes: 1 });
    const forged = buildApp({ upgrade: [], bank: textEntries({ b: '900' }) });
    vi.spyOn(w.node, 'abciQuery').mockImplementation(async (query) => forged.query(query));
    vi.spyOn(w.node, 'blockchain').mockResolvedValue([{ ...w.chain.header(GUESS), appHash: forged.appHash }]);
    const seen = vi.fn();
    expect(await outcomeOf(w.client.read((state) => getB(state).then(seen), { recent: true }))).toBe('Lie broken-link');
    expect(seen).not.toHaveBeenCalled();
  });

  test('is not tried on a node where three guesses in a row were wrong', async () => {
    const w = await readBefore(20n, { nodes: 1 });
    for (const tip of [30n, 31n, 32n]) {
      w.node.tip = tip - 15n;
      w.clock.time = timeAt(tip * 2n);
      await (await (await w.light.guess(w.node.rpc))?.head)?.verified;
      w.clock.time += 20n * SECOND;
    }
    expect(await w.light.guess(w.node.rpc)).toBeUndefined();
  });
});

test('readings side by side share their proofs', async () => {
  const w = await readBefore(20n);
  await Promise.all([getB, getB].map((reader) => w.client.read(reader, { recent: true })));
  expect(w.askedAt()).toEqual([18n]);
});
