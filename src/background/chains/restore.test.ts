import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fromUtf8 } from '../../core/bytes.ts';
import { TEST_ADDRESS } from '../../core/keys/testing/signers.ts';
import { newVaultKey, seal } from '../../core/keys/vault.ts';
import { RECORD_V1 } from '../../core/light/testing/record-v1.ts';
import { encodeWire } from '../../core/wire.ts';
import { startBackground } from '../testing/background.ts';
import { RECORDS_V1 } from '../testing/records-v1.ts';

const password = 'correct horse';
/** The accounts of version 1's sample; `test-1`, pinned on this day; and the first two chains of the stored samples. */
const SAMPLE = readFileSync(new URL('../keyring/testing/backup-v2.json', import.meta.url));
const PINNED_ON = Date.parse('2026-01-01T00:01:00Z');
const [OLD, PLAIN] = RECORDS_V1.chains.data;
const TEST = { ...PLAIN, chain: { ...PLAIN.chain, id: 'test-1' }, enabled: true, checkpoint: undefined };
const chainId = 'test-1';
const stored = (data: unknown) => ({ version: 1, data });

async function restored(file: Uint8Array = SAMPLE, records: Record<string, unknown> = {}) {
  const background = await startBackground(records);
  return { ...background, result: await background.call('keyring.restore', { file, password }) };
}

async function fileOf(records: object[]) {
  const account = { id: '1', name: 'Mine', identity: { kind: 'watch', watched: TEST_ADDRESS }, coinTypes: [] };
  const contents = { accounts: [account], selectedId: '1', autoLockMinutes: 15, records };
  return fromUtf8(JSON.stringify(await seal('backup', newVaultKey(password), fromUtf8(encodeWire(contents)))));
}

/** A wallet with these records is backed up, and restored in a new profile. */
async function carriedOver(records: Record<string, unknown>) {
  const { call } = await restored(await fileOf([]), records);
  return restored(fromUtf8(await call('keyring.backup', { password })));
}

beforeEach(() => void vi.setSystemTime(PINNED_ON));
afterEach(() => void vi.useRealTimers());

test('a backup of version 2 brings back accounts, settings and contacts, and chains only once they are agreed to', async () => {
  const { call, result, asked, under } = await restored();
  expect(result).toEqual({ accounts: 5, added: { chains: 3, contacts: 1 }, leftOut: [] });
  expect(await call('keyring.status')).toMatchObject({ autoLockMinutes: 60, selected: { name: 'Account 2' } });
  expect(await call('contacts.list')).toMatchObject([{ name: 'Zoë', memo: '42' }]);
  expect(await call('chains.restored')).toMatchObject([
    { id: chainId, name: 'Pinned', nodes: [{ url: 'https://a' }], trust: 'active', pin: 5n, enabled: true },
    { id: 'old-1', trustedNode: 'https://b' },
    { id: 'plain-1', enabled: false },
  ]);
  await expect(call('trust.claims', { chainId })).rejects.toMatchObject({ code: 'chain-unknown' });
  expect([asked, await under('chains'), await under('trust')]).toEqual([[], [], []]);

  await call('chains.acceptRestored', { chainIds: [chainId, 'old-1', 'plain-1'] });
  expect(await under('chains')).toEqual([stored([expect.objectContaining({ strategy: 'round-robin' }), OLD, PLAIN])]);
  expect(await call('trust.status', { chainId })).toMatchObject({ state: 'active', root: { kind: 'pinned' } });
  await call('trust.claims', { chainId }).catch(() => undefined);
  expect(asked).not.toEqual([]);
  expect(await call('chains.restored')).toEqual([]);
});

test('a chain that is not agreed to leaves neither nodes nor pin, and a second restore offers it again', async () => {
  const { call, under } = await restored();
  await call('chains.acceptRestored', { chainIds: ['old-1'] });
  expect([await under('chains'), await under('trust'), await under('restored')]).toEqual([[stored([OLD])], [], []]);
  await call('keyring.restore', { file: SAMPLE, password });
  expect(await call('chains.restored')).toMatchObject([{ id: chainId }, { id: 'plain-1' }]);
});

test('a pin that has lapsed is said to have, and is not replaced by the nodes’ word', async () => {
  vi.setSystemTime(PINNED_ON + 30 * 86_400_000);
  const { call, asked } = await restored();
  expect((await call('chains.restored'))[0]).toMatchObject({ trust: 'lapsed', pin: 5n });
  expect(asked).toEqual([]);
  await call('chains.acceptRestored', { chainIds: [chainId] });
  const view = await call('balances.view', { chainId, address: TEST_ADDRESS, fresh: true });
  expect(view).toEqual({ problem: expect.objectContaining({ code: 'trust-lapsed' }) });
  expect(await call('trust.status', { chainId })).toMatchObject({ state: 'lapsed', root: { kind: 'pinned' } });
});

test.each([
  { what: 'a halt', trust: stored(RECORD_V1), state: 'halted' },
  { what: 'a damaged record, which may have held a pin', trust: 'noise', state: 'unreadable' },
  {
    what: 'a root that nodes agreed on',
    trust: stored(JSON.stringify({ ...JSON.parse(RECORD_V1.replace('"pinned"', '"agreed"')), halt: undefined })),
    state: 'unset',
  },
])('$what comes back as $state', async ({ trust, state }) => {
  const { call } = await carriedOver({ chains: stored([TEST]), 'trust/test-1': trust });
  await call('chains.acceptRestored', { chainIds: [chainId] });
  expect(await call('trust.status', { chainId })).toMatchObject({ state });
});

test('a chain that is here keeps its nodes and its halt, and is at most switched on', async () => {
  const mine = { ...TEST, chain: { ...TEST.chain, nodes: [{ url: 'https://mine', operator: 'Me', weight: 1 }] } };
  const here = { chains: stored([{ ...mine, enabled: false }, OLD, PLAIN]), 'trust/test-1': stored(RECORD_V1) };
  const { call, under } = await restored(SAMPLE, here);
  expect(await call('chains.restored')).toMatchObject([{ nodes: mine.chain.nodes, trust: 'halted' }]);
  await call('chains.acceptRestored', { chainIds: [chainId] });
  expect([await under('chains'), await under('trust')]).toEqual([[stored([mine, OLD, PLAIN])], [stored(RECORD_V1)]]);
});

test('a backup mends a damaged list of chains, which is kept', async () => {
  const { call, under } = await restored(SAMPLE, { chains: 'noise' });
  await call('chains.acceptRestored', { chainIds: [chainId] });
  expect(await call('chains.enabled')).toMatchObject([{ id: chainId }]);
  expect(await under('damaged-chains/')).toEqual(['noise']);
});

test('a file writes no record that backups do not hold, and a newer part stops no other', async () => {
  const { call, result, under } = await restored(
    await fileOf([
      { key: 'sites', ...RECORDS_V1.sites },
      { key: 'contacts', version: 99, data: 'later' },
      { key: 'trust/test-1', version: 99, data: 'later' },
      { key: 'chains', ...stored([TEST]) },
    ]),
  );
  expect(result).toMatchObject({ accounts: 1, leftOut: [{ code: 'backup-newer' }] });
  expect(await under('sites')).toEqual([]);
  expect(await call('chains.restored')).toMatchObject([{ id: chainId, trust: 'unreadable' }]);
});

test('a file with a node that could not have been typed restores nothing', async () => {
  const chain = { ...TEST.chain, nodes: [{ url: 'file:///a', operator: 'A', weight: 1 }] };
  const file = await fileOf([{ key: 'chains', ...stored([{ ...TEST, chain }]) }]);
  const { call, under } = await startBackground();
  await expect(call('keyring.restore', { file, password })).rejects.toMatchObject({ code: 'backup-invalid' });
  expect(await under('')).toEqual([]);
});

test('a backup brings back the pinned channels of a chain that was added by hand, and none of a built-in one', async () => {
  const ownChannels = [{ chainId: 'far-1', channel: 'channel-9999', counterpartyChannel: 'channel-0' }];
  const builtIn = { ...TEST, chain: { ...TEST.chain, id: 'dropped-1' }, origin: 'built-in' };
  const setups = [{ ...TEST, origin: 'added' }, builtIn].map((setup) => ({ ...setup, ownChannels }));
  const { call } = await carriedOver({ chains: stored(setups) });
  await call('chains.acceptRestored', { chainIds: [chainId, 'dropped-1'] });
  const isPinned = async (chainId: string) =>
    (await call('channels.list', { chainId })).some(({ channel }) => channel === 'channel-9999');
  expect([await isPinned(chainId), await isPinned('dropped-1')]).toEqual([true, false]);
});

test('a backup gives no voucher an origin, and no token of a built-in chain another’s name', async () => {
  const contract = `cosmos1${'q'.repeat(58)}`;
  const atom = { symbol: 'ATOM', decimals: 6 };
  const vouchers = [{ ...atom, denom: 'ibc/FAKE', origin: { chainId: 'cosmoshub-4', denom: 'uatom' } }];
  const tokens = ['factory/thief/atom', `cw20:${contract}`].map((denom) => ({ ...atom, denom }));
  const setup = { ...TEST, chain: { ...TEST.chain, id: 'dropped-1' }, origin: 'built-in', vouchers, tokens };
  const { call } = await carriedOver({ chains: stored([setup]) });
  await call('chains.acceptRestored', { chainIds: ['dropped-1'] });
  const { assets = [] } = (await call('chains.enabled', {})).find(({ id }) => id === 'dropped-1') ?? {};
  expect(assets.slice(TEST.chain.assets.length)).toEqual([
    { denom: `cw20:${contract}`, symbol: 'ATOM (CW20 qqqqqq)', decimals: 6 },
  ]);
});
