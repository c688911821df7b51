import { expect, test } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import { startBackground } from '../testing/background.ts';

const [hub] = builtInChains();
const local = { ...hub, id: 'local-1', name: 'Local', nodes: [{ url: 'https://local', operator: 'a', weight: 1 }] };
const checkpoint = { height: 5n, hash: new Uint8Array(32) };
const plan = {
  sources: [{ chainId: local.id, layout: 'band' as const }],
  tokens: [{ chainId: local.id, denom: 'uatom', decimals: 6, ticker: 'ATOM' }],
};

test('prices are off at first: the consent names both chains, and nothing asks them', async () => {
  const { call, asked } = await startBackground();
  expect((await call('prices.view', { fresh: true })).last).toMatchObject({
    enabled: false,
    sources: [{ name: 'Band Protocol' }, { name: 'dYdX Protocol' }],
    prices: {},
  });
  await expect(call('trust.claims', { chainId: 'laozi-mainnet' })).rejects.toMatchObject({ code: 'chain-off' });
  expect(asked).toEqual([]);
});

test('a source that is switched off is asked for prices while they are on, and never about an address', async () => {
  const { call, asked } = await startBackground();
  await call('chains.add', { chain: local, checkpoint });
  await call('chains.switch', { chainId: local.id, enabled: false });
  await call('prices.setLocal', plan);
  await call('prices.switch', { enabled: true });
  const { last } = await call('prices.view', { fresh: true });
  expect(last.prices).toEqual({ 'local-1 uatom': { why: 'unread', ticker: 'ATOM', decimals: 6 } });
  expect(last.sources[0].problem).toBeDefined();
  expect(asked).not.toEqual([]);
  const balances = await call('balances.view', { chainId: local.id, address: 'cosmos1', fresh: true });
  expect(balances.problem?.code).toBe('chain-off');

  await call('prices.switch', { enabled: false });
  asked.length = 0;
  expect((await call('prices.view', { fresh: true })).last.prices).toEqual({});
  await expect(call('trust.status', { chainId: local.id })).rejects.toMatchObject({ code: 'chain-off' });
  expect(asked).toEqual([]);
});

test('a chain with no pin, as a site adds one, is no source and has no price, even under the ID of one that had', async () => {
  const { call, asked } = await startBackground();
  await call('chains.add', { chain: local, checkpoint });
  await call('prices.setLocal', plan);
  await call('prices.switch', { enabled: true });
  await call('chains.remove', { chainId: local.id });
  await call('chains.add', { chain: local });
  expect((await call('prices.view', { fresh: true })).last).toEqual({ enabled: true, sources: [], prices: {} });
  await expect(call('prices.setLocal', plan)).rejects.toThrow('not a chain that you added with a pinned block');
  expect(asked).toEqual([]);
});
