import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromUtf8 } from '../../core/bytes.ts';
import { TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { decodeWire } from '../../core/wire.ts';
import { startBackground } from '../testing/background.ts';
import { RECORDS_V1 } from '../testing/records-v1.ts';

const password = 'correct horse';
const OUTBOX = 'outbox/old-1 cosmos1old';
const SENDER = { chainId: 'old-1', address: 'cosmos1old' };
const LISTS = Object.entries(RECORDS_V1).flatMap(([key, { data }]) => (Array.isArray(data) ? [{ key, data }] : []));
const withNoise = (key: keyof typeof RECORDS_V1) => ({ [key]: { version: 1, data: [7, ...RECORDS_V1[key].data] } });
const each = (record: unknown) => Object.fromEntries(Object.keys(RECORDS_V1).map((key) => [key, record]));
const keyOf = ({ name, id }: { name: string; id: string }) => (id ? `${name}/${id}` : name);

async function walletOn(records: Record<string, unknown>) {
  const background = await startBackground();
  const { call, opened } = background;
  await call('keyring.create', { password, source: { kind: 'phrase', phrase: TEST_PHRASE } });
  for (const [key, value] of Object.entries(records)) await opened.put('records', value, key);
  async function repairAll() {
    for (const { name, id } of await call('records.unreadable'))
      await call('records.repair', { name, id, consent: true });
  }
  return { ...background, repairAll };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

test('sound records are not reported, and a repair leaves them alone', async () => {
  const { call, under } = await walletOn(RECORDS_V1);
  expect(await call('records.unreadable')).toEqual([]);
  await call('records.repair', { name: 'contacts', id: '' });
  expect(await under('damaged-')).toEqual([]);
});

test('every record, when it is noise, is reported, and kept as it is by its repair', async () => {
  const { call, under, repairAll } = await walletOn(each('noise'));
  expect((await call('records.unreadable')).map(keyOf).sort()).toEqual(Object.keys(RECORDS_V1).sort());
  await repairAll();
  expect(await call('records.unreadable')).toEqual([]);
  for (const key of Object.keys(RECORDS_V1)) expect(await under(`damaged-${key}/`), key).toEqual(['noise']);
  expect(await call('records.setAside')).toHaveLength(Object.keys(RECORDS_V1).length);
});

test('a record from a newer version is not damaged: no repair touches it, and it stops no backup', async () => {
  const newer = { version: 99, data: 'later' };
  const { call, opened, under, repairAll } = await walletOn(each(newer));
  expect(new Set((await call('records.unreadable')).map(({ state }) => state))).toEqual(new Set(['newer']));
  await repairAll();
  for (const key of Object.keys(RECORDS_V1)) expect(await opened.get('records', key)).toEqual(newer);
  expect(await under('damaged-')).toEqual([]);
  expect(await call('keyring.backup', { password })).toContain('sextant-backup');
});

test('one bad entry takes no other with it', async () => {
  const { call, opened, repairAll } = await walletOn(Object.assign({}, ...LISTS.map(({ key }) => withNoise(key))));
  const reported = await call('records.unreadable');
  await repairAll();
  for (const { key, data } of LISTS) {
    expect(reported.find((record) => keyOf(record) === key)?.salvaged, key).toBe(data.length);
    const kept = key === OUTBOX ? data.map(({ jobId: _, ...entry }) => entry) : data;
    expect(await opened.get('records', key), key).toMatchObject({ data: kept });
  }
  const [copy] = (await call('records.setAside')).filter(({ title }) => title === 'Chains and nodes');
  expect(decodeWire(await call('records.copy', copy))).toEqual(withNoise('chains').chains);
  await expect(call('records.copy', { key: 'vault' })).rejects.toMatchObject({ code: 'no-record' });
});

test('whatever is stored, each format gives data that it could store again, or calls it newer', async () => {
  await startBackground();
  const [{ declaredRecords }, { openRecord }] = [await import('../storage.ts'), await import('../record-format.ts')];
  const data = fc.oneof(fc.anything({ withBigInt: true }), fc.array(fc.anything()));
  const stored = fc.oneof(data, fc.record({ version: fc.integer({ min: 0, max: 2 }), data }));
  fc.assert(
    fc.property(stored, (value) => {
      for (const { format } of declaredRecords()) {
        const opened = openRecord(format, value);
        if (opened.state === 'newer') expect(value.version).toBeGreaterThan(format.version);
        else expect(openRecord(format, { version: format.version, data: opened.data }).state).toBe('sound');
      }
    }),
  );
});

test('a repair that cannot keep its copy changes nothing', async () => {
  const { call, opened } = await walletOn({ contacts: 'noise' });
  vi.spyOn(IDBObjectStore.prototype, 'add').mockImplementationOnce(() => {
    throw new DOMException('full', 'QuotaExceededError');
  });
  await expect(call('records.repair', { name: 'contacts', id: '' })).rejects.toMatchObject({ code: 'storage-full' });
  expect(await opened.get('records', 'contacts')).toBe('noise');
});

test('copies go with the wallet where their records do', async () => {
  const { call, opened, repairAll } = await walletOn({ contacts: 'noise', sites: 'noise' });
  await repairAll();
  await call('keyring.erase');
  expect(await opened.getAllKeys('records')).toEqual(['contacts', expect.stringMatching(/^damaged-contacts\//)]);
});

test('a damaged address book is backed up, and reviews know both its sound entries and that some are missing', async () => {
  const [sound] = RECORDS_V1.contacts.data;
  const { call, repairAll } = await walletOn({
    contacts: { version: 1, data: [sound, { ...sound, address: 'cosmos1x' }] },
  });
  expect(await call('review.known')).toEqual([{ kind: 'contact', name: sound.name, address: sound.address }]);
  expect(await call('review.blindSpots', SENDER)).toEqual({ lookAlikes: true, earlierPayments: false });
  await expect(call('contacts.remove', sound)).rejects.toMatchObject({ code: 'storage-damaged' });
  const file = fromUtf8(await call('keyring.backup', { password }));
  await repairAll();
  expect(await call('review.blindSpots', SENDER)).toMatchObject({ lookAlikes: false });

  const elsewhere = await walletOn({ contacts: 'noise' });
  await elsewhere.call('keyring.restore', { file, password });
  expect(await elsewhere.call('contacts.list')).toMatchObject([{ name: sound.name }]);
  expect(await elsewhere.under('damaged-contacts/')).toEqual(['noise']);
});

test('with damaged chains and bans, the sound chains work and the sound bans hold', async () => {
  const { call, repairAll } = await walletOn({ ...withNoise('chains'), ...withNoise('node-bans/old-1') });
  expect(await call('chains.enabled')).toMatchObject([{ id: 'old-1' }, { id: 'dropped-1' }]);
  expect(await call('nodes.list', SENDER)).toMatchObject([{ state: 'banned' }, { url: 'https://b' }]);
  await repairAll();
  await call('chains.switch', { chainId: 'plain-1', enabled: true });
  expect(await call('chains.enabled')).toHaveLength(3);
});

test('a chain that was lost and is added again inherits no site, and no root where the user pins one', async () => {
  const { call, under, repairAll } = await walletOn({ ...RECORDS_V1, chains: 'noise' });
  await repairAll();
  const [{ chain, checkpoint }] = RECORDS_V1.chains.data;
  await call('chains.add', { chain, checkpoint });
  expect(await under('sites')).toMatchObject([{ data: [{ chainIds: [] }] }]);
  expect([await under('trust/'), await under('damaged-trust/')]).toEqual([[], [RECORDS_V1['trust/old-1']]]);
});

test('a damaged record in memory starts afresh unasked', async () => {
  const { call } = await walletOn({});
  await chrome.storage.session.set({ 'vault-session': '{"version":1,"data":7}' });
  expect(await call('keyring.status')).toEqual({ state: 'locked' });
  await call('keyring.unlock', { password });
  expect(await call('keyring.status')).toMatchObject({ state: 'unlocked' });
});

test('a damaged trust record never gives way to a new root without consent, and is kept when it does', async () => {
  const { call, under, repairAll } = await walletOn({
    chains: RECORDS_V1.chains,
    'trust/dropped-1': 'noise',
    'trust/old-1': { version: 1, data: '{"cut' },
  });
  await repairAll();
  expect(await call('trust.status', { chainId: 'dropped-1' })).toMatchObject({ state: 'unreadable' });
  await call('trust.renew', { chainId: 'old-1', consent: true }).catch(() => undefined);
  expect(await under('damaged-trust/')).toEqual(['noise', { version: 1, data: '{"cut' }]);
});

describe('a damaged outbox', () => {
  /** A chain that makes a block a second, so that the default time limit is 300 blocks. */
  async function onChain() {
    const wallet = await walletOn({ chains: RECORDS_V1.chains, ...withNoise(OUTBOX) });
    const chain = { height: 1000n };
    vi.spyOn(await import('../chains/index.ts'), 'clientFor').mockResolvedValue({
      read: async () => ({ value: { ...chain, time: 0n } }),
      pool: { run: async () => [] },
    });
    const { enqueue } = await import('../outbox/outbox.ts');
    let sequence = 100n;
    const pendingTx = { bytes: Uint8Array.of(1), since: 1n, queuedAt: 0n, progress: { stage: 'signed' } } as const;
    const pay = (sender = SENDER) => enqueue(sender, { ...pendingTx, ...sender, hash: `${++sequence}`, sequence });
    const warns = async () => (await wallet.call('review.blindSpots', SENDER)).earlierPayments;
    return { ...wallet, chain, pay, warns };
  }

  test('sends nothing, and is repaired only with a tick', async () => {
    const { call, pay, warns } = await onChain();
    await expect(pay()).rejects.toMatchObject({ code: 'storage-damaged' });
    expect(await warns()).toBe(true);
    const record = { name: 'outbox', id: 'old-1 cosmos1old' };
    await expect(call('records.repair', record)).rejects.toMatchObject({ code: 'unconfirmed' });
    await pay({ ...SENDER, address: 'cosmos1other' });
  });

  test('holds its account for two time limits by the chain’s blocks, whatever the clock says', async () => {
    const { chain, pay, repairAll } = await onChain();
    await repairAll();
    await expect(pay()).rejects.toMatchObject({ code: 'sending-held' });
    vi.setSystemTime(Date.now() + 3_600_000);
    chain.height = 1599n;
    await expect(pay()).rejects.toThrow('one more block');
    await pay({ ...SENDER, address: 'cosmos1other' });
    chain.height = 1600n;
    await pay();
  });

  test('is warned of until a payment that is made a day or more later', async () => {
    const { chain, pay, warns, repairAll } = await onChain();
    await repairAll();
    await expect(pay()).rejects.toMatchObject({ code: 'sending-held' });
    chain.height = 2000n;
    await pay();
    vi.setSystemTime(Date.now() + 25 * 3_600_000);
    expect(await warns()).toBe(true);
    await pay();
    expect(await warns()).toBe(false);
  });

  test('leaves no open review, and no attempt to try again, since the one that paid may be lost', async () => {
    const { call, opened, repairAll } = await onChain();
    const dead = { ...SENDER, hash: '02' };
    await opened.put('records', RECORDS_V1[OUTBOX], OUTBOX);
    expect(await call('send.entry', dead)).toMatchObject({ mayRetry: true });
    const { saveJob } = await import('../send/jobs.ts');
    await saveJob({ id: 'job', accountId: 'a', chainId: 'old-1', title: 'Send', messages: [], memo: '', options: {} });

    await opened.put('records', withNoise(OUTBOX)[OUTBOX], OUTBOX);
    await repairAll();
    expect(await call('send.entry', dead)).toMatchObject({ mayRetry: false });
    await expect(call('send.job', { id: 'job' })).rejects.toMatchObject({ code: 'job-gone' });
  });
});
