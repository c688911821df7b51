import { afterEach, expect, test, vi } from 'vitest';
import { TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { startBackground } from '../testing/background.ts';
import { HISTORY_V1 } from '../testing/history-v1.ts';

const sync = vi.hoisted(() => vi.fn());
vi.mock('../../core/history/sync/sync.ts', () => ({ syncHistory: sync }));

const light = vi.hoisted(() => ({ halt: () => {} }));
vi.mock('../../core/light/index.ts', async (original) => {
  const real = await original<typeof import('../../core/light/index.ts')>();
  const createLightClient = (options) => {
    light.halt = options.onHalt;
    return real.createLightClient(options);
  };
  return { ...real, createLightClient };
});

const password = 'correct horse';
const chainId = 'cosmoshub-4';
const [{ data: KEPT }, { data: PROGRESS }] = Object.values(HISTORY_V1);
const ALL_ROWS = { main: { skip: 0, limit: 500 }, dust: { skip: 0, limit: 0 } };

const hit = (at: number) => ({ ...KEPT[0], hash: `${at}`, entry: { ...KEPT[0].entry, id: `${at}`, index: at } });

/** The nodes are offline, and a reading finds 250 transactions in pages of 50. */
async function walletWith(records = {}) {
  sync.mockImplementation(async (_client, _address, store) => {
    for (let start = 0; start < 250; start += 50) {
      await store.save({ put: Array.from({ length: 50 }, (_, at) => hit(start + at)) });
    }
    await store.save({ progress: { ...PROGRESS, sweeps: [] } });
  });
  const background = await startBackground(records);
  const { call, opened } = background;
  (await import('./start.ts')).startActivity();
  if ('vault' in records) await call('keyring.unlock', { password });
  else {
    await call('keyring.create', { password, source: { kind: 'phrase', phrase: TEST_PHRASE } });
    await (await import('../chains/index.ts')).switchChain(chainId, true);
  }
  const selected = async () => ({ accountId: (await call('keyring.status')).selected.id, chainId });
  const read = async () => call('activity.read', await selected());
  const keys = async () => (await opened.getAllKeys('records')).filter((key) => key.includes('history'));
  const dump = async () => {
    const values = await opened.getAll('records');
    return Object.fromEntries((await opened.getAllKeys('records')).map((key, at) => [key, values[at]]));
  };
  return { ...background, read, keys, dump, list: () => call('activity.list', ALL_ROWS) };
}

afterEach(() => void vi.restoreAllMocks());

test('what was read is there after a restart, and a page rewrites only its own record', async () => {
  const first = await walletWith();
  const put = vi.spyOn(IDBObjectStore.prototype, 'put');
  await first.read();
  expect(put.mock.calls.flatMap(([, key]) => /^history\/.* (\d+)$/.exec(`${key}`)?.[1] ?? [])).toEqual([
    '0',
    '0',
    '1',
    '1',
    '2',
  ]);
  const second = await walletWith(await first.dump());
  expect(await second.list()).toMatchObject({ main: { total: 250 }, books: [{ whole: true }] });
  expect(second.asked).toEqual([]);
});

test('a damaged record loses only its damaged entries, and has the searches begin again', async () => {
  const first = await walletWith();
  await first.read();
  const records = await first.dump();
  records[(await first.keys()).find((key) => key.endsWith(' 1'))].data[7].entry.parts = 'noise';
  const second = await walletWith(records);
  expect(await second.list()).toMatchObject({ main: { total: 249 }, books: [{ whole: false }] });
  expect(await second.read()).toMatchObject({ whole: true, unsaved: undefined });
  await second.call('keyring.erase');
  expect(await second.keys()).toEqual([]);
});

test('a newer version’s record is left alone', async () => {
  const first = await walletWith();
  await first.read();
  const records = await first.dump();
  const [key] = await first.keys();
  const second = await walletWith({ ...records, [key]: { version: 2, data: 'new' } });
  expect(await second.read()).toMatchObject({ problem: { code: 'storage-newer' } });
  expect((await second.dump())[key]).toEqual({ version: 2, data: 'new' });
});

test('on a full disk the list goes on, says so, and claims no progress on disk', async () => {
  const { read, list, keys } = await walletWith();
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
    throw new DOMException('full', 'QuotaExceededError');
  });
  expect(await read()).toMatchObject({ unsaved: { code: 'storage-full' } });
  expect([(await list()).main.total, await keys()]).toEqual([250, []]);
});

test('it goes with its account, and the others’ stays', async () => {
  const { call, read, keys } = await walletWith();
  const { accountId, address } = await read();
  await call('keyring.addFromSamePhrase', { id: accountId, name: 'Second' });
  const second = await read();
  expect(await keys()).toHaveLength(8);
  await call('keyring.delete', { id: second.accountId, password });
  await expect.poll(keys).toEqual(Array(4).fill(expect.stringContaining(address)));
});

test('a reading that is under way writes nothing after the wallet is erased, and the next wallet inherits nothing', async () => {
  const { call, read, keys, list } = await walletWith();
  await read();
  sync.mockImplementation(async (_client, _address, store) => {
    await call('keyring.erase');
    await store.save({ put: [hit(999)] });
  });
  await expect(read()).rejects.toMatchObject({ code: 'no-wallet' });
  expect(await keys()).toEqual([]);
  await call('keyring.create', { password, source: { kind: 'phrase', phrase: TEST_PHRASE } });
  expect((await list()).main.total).toBe(0);
});

test('after a halt nothing that is kept counts as proven, on disk either', async () => {
  const { read, list, dump } = await walletWith();
  await read();
  const kinds = (hits) => [...new Set(hits.map(({ entry }) => entry.basis.kind))];
  const stored = async () =>
    Object.entries(await dump()).flatMap(([key, record]) => (key.startsWith('history/') ? record.data : []));
  expect(kinds(await stored())).toEqual(['proven']);
  light.halt();
  await expect.poll(async () => kinds(await stored())).toEqual(['reported']);
  expect(kinds((await list()).main.rows)).toEqual(['reported']);
});

test('a locked wallet shows none of it', async () => {
  const { call, read, list } = await walletWith();
  await read();
  await call('keyring.lock');
  await expect(list()).rejects.toMatchObject({ code: 'locked' });
});
