import { beforeEach, expect, test, vi } from 'vitest';
import { TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { startBackground } from '../testing/background.ts';

/** The addresses that hold a token. What a real chain gives is in e2e/foreign/holdings.test.ts. */
const funded = vi.hoisted(() => new Set<string>());
vi.mock('./look.ts', () => ({
  async lookAt(_client, candidates) {
    const finds = candidates.filter(({ address }) => funded.has(address));
    return {
      finds: finds.map((find) => ({ ...find, coins: [], unnamed: 1, standing: 'proven' })),
      highest: Math.max(-1, ...finds.map(({ derivation }) => derivation.index)),
    };
  },
}));

const KEPLR_MANTRA = 'mantra19rl4cm2hmr8afy4kldpxz3fka4jguq0aht8eu0';
const TERRA_330 = 'terra1amdttz2937a3dytmxmkany53pp6ma6dy4vsllv';
const TERRA_118 = 'terra19rl4cm2hmr8afy4kldpxz3fka4jguq0a6yhaa4';

let wallet: Awaited<ReturnType<typeof startBackground>>;

beforeEach(async () => {
  funded.clear();
  wallet = await startBackground();
  await wallet.call('keyring.create', { password: 'correct horse', source: { kind: 'phrase', phrase: TEST_PHRASE } });
});

async function search(chainId: string, ...addresses: string[]) {
  for (const address of addresses) funded.add(address);
  await wallet.call('discovery.start', { chainIds: [chainId] });
  await vi.waitUntil(async () => !(await wallet.call('discovery.report')).searching, { timeout: 50_000 });
  return (await wallet.call('discovery.report')).chains.flatMap(({ finds }) => finds);
}

async function accept(chainId: string, finds: { address: string }[]) {
  await wallet.call('discovery.accept', { chosen: finds.map(({ address }) => ({ chainId, address })) });
  return (await wallet.call('keyring.accounts', { chainId })).map(({ address }) => address);
}

test('Keplr’s address on a chain that has changed its keys is found, and becomes the account’s', async () => {
  const finds = await search('mantra-1', KEPLR_MANTRA);
  expect(finds).toMatchObject([{ address: KEPLR_MANTRA, reach: 'index', isNew: true }]);
  expect(await wallet.call('chains.enabled')).toEqual([]);
  expect(await accept('mantra-1', finds)).toEqual([KEPLR_MANTRA]);
  expect(await search('mantra-1')).toMatchObject([{ account: 'Account 1', reach: 'has', isNew: false }]);
  expect(wallet.asked).toEqual([]);
});

test('funds under two coin types of one index get two accounts, and the first keeps its address', async () => {
  expect(await accept('phoenix-1', await search('phoenix-1', TERRA_330, TERRA_118))).toEqual([TERRA_330, TERRA_118]);
  expect(await search('phoenix-1')).toMatchObject([{ isNew: false }, { isNew: false }]);
  expect(await wallet.call('keyring.status')).toMatchObject({ selected: { name: 'Account 1' } });
});

test('an address that would hide the account’s funded one is shown, and not switched to', async () => {
  await wallet.call('chains.switch', { chainId: 'mantra-1', enabled: true });
  const { address } = await wallet.call('keyring.account', { chainId: 'mantra-1' });
  const finds = await search('mantra-1', address, KEPLR_MANTRA);
  expect(finds.map(({ reach }) => reach)).toEqual(['has', 'manual']);
  expect(await accept('mantra-1', finds)).toEqual([address]);
});

test('what was not chosen is not added, and its chain stays off', async () => {
  expect(await search('phoenix-1', TERRA_118)).toHaveLength(1);
  await wallet.call('discovery.accept', { chosen: [] });
  expect(await wallet.call('chains.enabled')).toEqual([]);
  expect((await wallet.call('discovery.report')).total).toBe(0);
});

test('a locked wallet neither searches nor shows what was found', async () => {
  await search('phoenix-1', TERRA_118);
  await wallet.call('keyring.lock');
  await expect(wallet.call('discovery.report')).rejects.toMatchObject({ code: 'locked' });
  await expect(wallet.call('discovery.start', {})).rejects.toMatchObject({ code: 'locked' });
});
