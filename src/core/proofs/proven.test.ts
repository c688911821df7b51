import { describe, expect, test, vi } from 'vitest';
import { fromUtf8, toHex } from '../bytes.ts';
import { headerHash } from '../light/encoding.ts';
import { timeAt } from '../light/testing/chain.ts';
import { eventually, outcomeOf } from '../light/testing/network.ts';
import type { Snapshot } from './snapshot.ts';
import { BLANK_REPLY, buildApp, textEntries } from './testing/tree.ts';
import { appWorld, TIP } from './testing/world.ts';

const stores = { upgrade: [], bank: textEntries({ a1: '5', a2: '6', a3: '', b: '7' }) };
const forged = buildApp({ ...stores, bank: textEntries({ a1: '500' }) });
const getA1 = (snapshot: Snapshot) => snapshot.get('bank', fromUtf8('a1'));
const listA = (snapshot: Snapshot) => snapshot.list('bank', fromUtf8('a'), { limit: 9 });
const LIST_A = { entries: stores.bank.slice(0, 3), complete: true };

describe('a proven read', () => {
  test('is of the block before the newest header, and names what vouches for it', async () => {
    const { client, chain, node } = appWorld(stores);
    const { value, basis } = await client.read((state) =>
      Promise.all([getA1(state), state.block(), state.exactTime()]),
    );
    expect(value).toEqual([fromUtf8('5'), { height: TIP - 1n, time: timeAt(TIP) }, timeAt(TIP - 1n)]);
    expect(basis).toMatchObject({
      kind: 'proven',
      height: TIP - 1n,
      headerHash: toHex(headerHash(chain.header(TIP))),
      root: { kind: 'pinned' },
      node: node.url,
    });
    expect(new Set(node.queries.map(({ height }) => height))).toEqual(new Set([TIP - 1n]));
  });

  test('sends its hint before the header, its proofs before the validators, and releases nothing until then', async () => {
    const { client, node } = appWorld(stores);
    const seen = vi.fn();
    const sent = () => node.queries.filter(({ path }) => path.includes('bank')).map(({ path }) => path.slice(12));
    const releaseHeader = node.hold(/commit latest/);
    const reading = client.read((state) => Promise.all([listA(state).then(seen), state.block().then(seen)]));
    await eventually(() => expect(sent()).toEqual(['subspace']));

    const releaseValidators = node.hold(/validators/);
    releaseHeader();
    await eventually(() => expect(sent()).toEqual(['subspace', 'key', 'key', 'key']));
    await eventually(() => expect(node.calls.join()).toContain('validators'));
    expect(seen).not.toHaveBeenCalled();

    releaseValidators();
    await reading;
    expect(seen).toHaveBeenCalledWith(LIST_A);
  });

  test('gives a reader nothing from a forged header, though the proofs match it', async () => {
    const { client, node, advance } = appWorld(stores);
    await client.read(getA1);
    advance(TIP + 1n);
    node.tamper = (block) =>
      block.header.height <= TIP ? block : { ...block, header: { ...block.header, appHash: forged.appHash } };
    vi.spyOn(node, 'abciQuery').mockImplementation(async (query) => forged.query(query));
    const seen = vi.fn();
    expect(await outcomeOf(client.read((state) => getA1(state).then(seen)))).toBe('Lie header-hash');
    expect(seen).not.toHaveBeenCalled();
  });

  test.each<[string, (snapshot: Snapshot) => Promise<unknown>]>([
    ['swallows the failure', (state) => getA1(state).catch(() => 'none')],
    ['fails in another way', (state) => getA1(state).catch(() => Promise.reject(new TypeError()))],
  ])('blames a lying node even when the reader %s', async (_, reader) => {
    const { client, node } = appWorld(stores);
    vi.spyOn(node, 'abciQuery').mockImplementation(async (query) =>
      (query.path.includes('bank') ? forged : node.appAt(TIP)).query(query),
    );
    expect(await outcomeOf(client.read(reader))).toBe('Lie proof-wrong-root');
  });

  test('tells the reader of a false proof, and gives it no value', async () => {
    const { client, node } = appWorld(stores);
    vi.spyOn(node, 'abciQuery').mockImplementation(async (query) =>
      (query.path.includes('bank') ? forged : node.appAt(TIP)).query(query),
    );
    let told: string | undefined;
    await outcomeOf(
      client.read(async (state) => {
        told = await outcomeOf(getA1(state));
      }),
    );
    expect(told).toBe('Lie proof-wrong-root');
  });

  test('takes its hints from the last read', async () => {
    const { client, node } = appWorld(stores);
    await client.read(listA);
    node.queries.length = 0;
    expect((await client.read(listA)).value).toEqual(LIST_A);
    expect(node.queries.map(({ path }) => path)).toEqual(Array(3).fill('/store/bank/key'));
  });

  test('asks for nothing once it has ended', async () => {
    const { value: kept } = await appWorld(stores).client.read(async (state) => state);
    expect(await outcomeOf(getA1(kept))).toBe('Fault read-over');
  });

  test.each([
    [{ height: 5n }, 'passed'],
    [{ height: 1n }, 'Fault bad-height'],
    [{ height: TIP }, 'Unavailable height-ahead'],
    [{ minHeight: TIP - 1n }, 'passed'],
    [{ minHeight: TIP }, 'Unavailable height-ahead'],
  ])('at %o: %s', async (heights, outcome) => {
    expect(await outcomeOf(appWorld(stores).client.read(getA1, heights))).toBe(outcome);
  });
});

describe('"Trust this node"', () => {
  test('marks its readings as reported, and verifies no header', async () => {
    const { client, node } = appWorld(stores, { trustNode: true });
    const { value, basis } = await client.read((state) => Promise.all([getA1(state), listA(state)]));
    expect(value).toEqual([fromUtf8('5'), LIST_A]);
    expect(basis).toEqual({ kind: 'reported', height: TIP, time: timeAt(TIP), node: node.url });
    expect([node.calls, node.queries.filter(({ prove }) => prove)]).toEqual([['status'], []]);
  });

  test('keeps to the limit and the start of a list', async () => {
    const { client } = appWorld(stores, { trustNode: true });
    const { value } = await client.read((state) =>
      state.list('bank', fromUtf8('a'), { limit: 1, from: fromUtf8('a2') }),
    );
    expect(value).toEqual({ entries: [stores.bank[1]], complete: false });
  });

  test('lists an old height as it was, though the node’s own listing knows only the latest', async () => {
    const { client, advance } = appWorld(stores, { trustNode: true, later: { bank: textEntries({ a9: '1' }) } });
    advance(TIP + 5n);
    expect((await client.read(listA, { height: TIP })).value).toEqual(LIST_A);
  });

  test('does not ask for the whole of a range that may be huge', async () => {
    const { client, node } = appWorld(stores, { trustNode: true });
    const { value } = await client.read((state) => state.list('bank', fromUtf8('a'), { limit: 9, askNode: false }));
    expect([value, node.queries.filter(({ path }) => path.endsWith('subspace'))]).toEqual([LIST_A, []]);
  });

  test.each([
    ['10', 'passed'],
    ['0xa', 'Unavailable malformed-reply'],
    [undefined, 'Unavailable malformed-reply'],
  ])('a node at the height %j: %s', async (last_block_height, outcome) => {
    const { client, node } = appWorld(stores, { trustNode: true });
    vi.spyOn(node, 'call').mockResolvedValue({ response: { last_block_height } });
    expect(await outcomeOf(client.read(getA1))).toBe(outcome);
  });

  test('does not read pruned state as an absent key', async () => {
    const { client, node } = appWorld(stores, { trustNode: true });
    vi.spyOn(node, 'abciQuery').mockResolvedValue({ ...BLANK_REPLY, log: 'version does not exist' });
    expect(await outcomeOf(client.read(getA1))).toBe('Unavailable pruned');
  });

  test('refuses a node of another chain, and one that is behind', async () => {
    const elsewhere = appWorld(stores, { trustNode: true, header: { chainId: 'other-1' } });
    expect(await outcomeOf(elsewhere.client.read(getA1))).toBe('Unavailable wrong-chain');
    const { client } = appWorld(stores, { trustNode: true });
    expect(await outcomeOf(client.read(getA1, { minHeight: TIP + 1n }))).toBe('Unavailable height-ahead');
  });
});
