import '../keyring/testing/browser.ts';
import { IDBFactory } from 'fake-indexeddb';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import type { Chain } from '../../core/chains/index.ts';
import { echoing, fakeNetwork } from '../../core/nodes/testing/fake-nodes.ts';
import type { Params, Result } from '../api.ts';
import { RECORDS_V1 } from '../testing/records-v1.ts';
import type { chainsRoutes } from './routes.ts';

const node = (name: string) => ({ url: `https://${name}`, operator: name, weight: 1 });
const example: Chain = {
  id: 'example-1',
  name: 'Example',
  prefix: 'cosmos',
  coinType: 118,
  altCoinTypes: [],
  keyType: 'secp256k1',
  pubKeyTypeUrl: '/cosmos.crypto.secp256k1.PubKey',
  nodes: [node('a'), node('b')],
  assets: [],
  feeTokens: [{ denom: 'uex', low: '0.01', average: '0.02', high: '0.03' }],
  channels: [],
};
const chainId = example.id;
const [hub] = builtInChains() as [Chain];
const refusal = (code: string) => ({ code });

let network: ReturnType<typeof fakeNetwork>;
const asked = () => network.requests.splice(0).map(({ url }) => url.hostname);

beforeEach(() => {
  network = fakeNetwork({ a: echoing, b: echoing, c: echoing });
  vi.stubGlobal('fetch', network.fetch);
  vi.stubGlobal('indexedDB', new IDBFactory());
});

/** The background as it starts afresh, on whatever is stored. */
async function start(stored: Record<string, unknown> = {}) {
  vi.resetModules();
  const opened = await (await import('../database.ts')).database();
  for (const [key, value] of Object.entries(stored)) await opened.put('records', value, key);
  const { chainsRoutes: routes } = await import('./routes.ts');
  const { Lie } = await import('../../core/fault.ts');
  const chains = await import('./index.ts');
  const call = <N extends keyof typeof chainsRoutes>(name: N, params: Params<N>) =>
    routes[name].handle(params) as Promise<Result<N>>;
  async function catchLying(url: string) {
    const { pool } = await chains.clientFor(chainId);
    pool.ban(pool.nodes().find((each) => each.url === url) ?? expect.unreachable(), new Lie('bad-proof', 'No proof.'));
    await expect.poll(() => opened.get('records', `node-bans/${chainId}`)).toBeDefined();
  }
  const states = async () => (await call('nodes.list', { chainId })).map(({ state }) => state);
  return { ...chains, call, catchLying, states, opened };
}

async function startWithExample() {
  const background = await start();
  await background.call('chains.add', { chain: example });
  return background;
}

test('no built-in chain is on, none can be asked, and looking at them stores and sends nothing', async () => {
  const { call, clientFor, opened } = await start();
  expect((await call('chains.list', {})).filter(({ enabled }) => !enabled)).toHaveLength(builtInChains().length);
  expect(await call('nodes.list', { chainId: hub.id })).toHaveLength(hub.nodes.length);
  await expect(clientFor(hub.id)).rejects.toMatchObject(refusal('chain-off'));
  await expect(clientFor('unheard-1')).rejects.toMatchObject(refusal('chain-unknown'));
  expect([asked(), await opened.getAllKeys('records')]).toEqual([[], []]);
});

test('an added chain, its nodes and its strategy outlive a restart', async () => {
  const before = await startWithExample();
  await before.call('nodes.add', { chainId, url: ' https://C/ ' });
  await before.call('nodes.remove', { chainId, url: 'https://a' });
  await before.call('nodes.edit', { chainId, url: 'https://b', operator: 'Me', weight: 2 });
  await before.call('nodes.setStrategy', { chainId, strategy: 'weighted-round-robin' });

  const { enabledChains, clientFor } = await start();
  expect(await enabledChains()).toEqual([
    { ...example, nodes: [{ url: 'https://b', operator: 'Me', weight: 2 }, node('c')] },
  ]);
  const { pool } = await clientFor(chainId);
  for (let run = 0; run < 3; run++) await pool.run((each) => each.call('ping'));
  expect(asked()).toEqual(['b', 'c', 'b']);
});

test('a running client follows a change of nodes at once', async () => {
  const { call, clientFor } = await startWithExample();
  const { pool } = await clientFor(chainId);
  await call('nodes.remove', { chainId, url: 'https://a' });
  expect([pool.nodes().map(({ url }) => url), (await clientFor(chainId)).chain.nodes]).toEqual([
    ['https://b'],
    [node('b')],
  ]);
});

test('work that is under way when a chain is switched off makes no further request', async () => {
  const { call, clientFor } = await startWithExample();
  const { pool } = await clientFor(chainId);
  const work = pool.run(async (each) => {
    await each.call('ping');
    await call('chains.switch', { chainId, enabled: false });
    await each.call('ping');
  });
  await expect(work).rejects.toMatchObject(refusal('unreachable'));
  expect(asked()).toHaveLength(1);
  await expect(call('nodes.probe', { chainId })).rejects.toMatchObject(refusal('chain-off'));
});

test('changes that are made at once all count', async () => {
  const { call, enabledChains } = await startWithExample();
  await Promise.all([
    call('nodes.add', { chainId, url: 'https://c' }),
    call('chains.add', { chain: { ...example, id: 'other-1' } }),
    call('nodes.add', { chainId, url: 'https://d' }),
  ]);
  expect((await enabledChains()).map(({ nodes }) => nodes.length)).toEqual([4, 2]);
});

test('a neighbour’s tokens get names once it is added, and those names are never stored', async () => {
  const { call, clientFor, opened } = await start();
  const channels = [{ chainId: 'far-1', channel: 'channel-0', counterpartyChannel: 'channel-5' }];
  await call('chains.add', { chain: { ...example, channels } });
  expect((await clientFor(chainId)).chain.assets).toEqual([]);
  await call('chains.add', {
    chain: { ...example, id: 'far-1', assets: [{ denom: 'ufar', symbol: 'FAR', decimals: 6 }] },
  });
  await call('nodes.setStrategy', { chainId, strategy: 'random' });
  expect((await clientFor(chainId)).chain.assets).toMatchObject([
    { denom: expect.stringMatching(/^ibc\//), symbol: 'FAR' },
  ]);
  expect(await opened.get('records', 'chains')).toMatchObject({ data: [{ chain: { assets: [] } }, {}] });
});

test('a refused change says why, and changes nothing', async () => {
  const { call, enabledChains } = await startWithExample();
  await call('nodes.remove', { chainId, url: 'https://a' });
  for (const [attempt, problem] of [
    [() => call('chains.add', { chain: example }), refusal('chain-exists')],
    [() => call('chains.add', { chain: { ...example, id: hub.id } }), refusal('chain-exists')],
    [() => call('chains.add', { chain: { ...example, id: 'x', name: 'cosmos-húb' } }), refusal('chain-name-taken')],
    [() => call('chains.remove', { chainId: hub.id }), refusal('chain-built-in')],
    [() => call('nodes.add', { chainId, url: 'https://B/' }), { message: 'That node is already listed.' }],
    [() => call('nodes.add', { chainId, url: 'ftp://c' }), refusal('node-url')],
    [() => call('nodes.remove', { chainId, url: 'https://b' }), { message: 'A chain needs at least one node.' }],
    [() => call('nodes.edit', { chainId, ...node('b'), weight: 0 }), refusal('bad-request')],
    [() => call('nodes.trust', { chainId, url: 'https://c' }), refusal('node-unknown')],
  ] as const) {
    await expect(attempt()).rejects.toMatchObject(problem);
  }
  expect(await enabledChains()).toEqual([{ ...example, nodes: [node('b')] }]);
});

test('a ban outlives a restart and a switch-off, until it is lifted', async () => {
  await (await startWithExample()).catchLying('https://a');
  const { call, states } = await start();
  expect((await call('nodes.list', { chainId }))[0]).toMatchObject({
    state: 'banned',
    problem: { message: 'No proof.' },
  });
  await call('chains.switch', { chainId, enabled: false });
  expect(await states()).toEqual(['banned', 'untried']);
  await call('nodes.pardon', { chainId, url: 'https://a' });
  await call('chains.switch', { chainId, enabled: true });
  expect(await states()).toEqual(['untried', 'untried']);
});

test('removing a chain leaves nothing of it', async () => {
  const { call, catchLying, opened } = await startWithExample();
  await catchLying('https://a');
  await opened.put('records', { version: 1, data: 'a root' }, `trust/${chainId}`);
  await call('chains.remove', { chainId });
  expect(await opened.getAll('records')).toEqual([{ version: 1, data: [] }]);
});

describe('"Trust this node"', () => {
  test('leaves only that node in use, until it is switched off', async () => {
    const { call, clientFor } = await startWithExample();
    const used = async () => {
      const { trustNode, pool } = await clientFor(chainId);
      return [trustNode, ...pool.nodes().map(({ url }) => url)];
    };
    await call('nodes.trust', { chainId, url: 'https://b' });
    await call('nodes.add', { chainId, url: 'https://c' });
    const trusting = await clientFor(chainId);
    expect(await used()).toEqual([true, 'https://b']);
    await expect(call('nodes.remove', { chainId, url: 'https://b' })).rejects.toMatchObject(refusal('node-trusted'));

    await call('nodes.trust', { chainId });
    expect(await used()).toEqual([false, 'https://a', 'https://b', 'https://c']);
    expect(trusting.pool.nodes()).toEqual([]);
  });

  test('is refused for a node that was caught lying', async () => {
    const { call, catchLying } = await startWithExample();
    await catchLying('https://a');
    await expect(call('nodes.trust', { chainId, url: 'https://a' })).rejects.toMatchObject(refusal('node-banned'));
  });

  test('is no way round a halt', async () => {
    const { call, clientFor } = await startWithExample();
    vi.spyOn((await clientFor(chainId)).light, 'status').mockResolvedValue({ state: 'halted', trustingPeriod: 1n });
    await expect(call('nodes.trust', { chainId, url: 'https://a' })).rejects.toMatchObject(refusal('chain-halted'));
  });
});

describe('after an update', () => {
  const setup = (chain: Chain, more = {}) => ({
    chains: {
      version: 1,
      data: [{ chain, origin: 'built-in', enabled: false, ownNodes: false, strategy: 'fastest', ...more }],
    },
  });

  test('a built-in chain has the new nodes and tokens, but the same addresses', async () => {
    const { findChain } = await start(setup({ ...example, id: hub.id, coinType: 7 }));
    expect((await findChain(hub.id))?.chain).toEqual({ ...hub, coinType: 7 });
  });

  test('the user’s own nodes stay, until the built-in ones are asked for', async () => {
    const { findChain, call } = await start(setup({ ...example, id: hub.id }, { ownNodes: true }));
    expect((await findChain(hub.id))?.chain.nodes).toEqual(example.nodes);
    await call('nodes.restore', { chainId: hub.id });
    expect((await findChain(hub.id))?.chain.nodes).toEqual(hub.nodes);
  });

  test('a chain that has left the built-in list is still there', async () => {
    expect(await (await start(setup(example, { enabled: true }))).enabledChains()).toEqual([example]);
  });
});

test('version 1 of the stored formats opens', async () => {
  const { call, clientFor } = await start(RECORDS_V1);
  expect(await clientFor('old-1')).toMatchObject({ trustNode: true, chain: { name: 'Old', coinType: 60 } });
  expect(await call('nodes.list', { chainId: 'old-1' })).toMatchObject([
    { weight: 3, bannedAt: 1_797_000_000_000_000_000n },
    { state: 'untried' },
  ]);
});
