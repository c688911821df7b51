import { expect, test } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import { assetOf, type Chain, contractDenom, encodeAddress } from '../../core/chains/index.ts';
import { denomOf, parseTrace } from '../../core/state/ibc-traces.ts';
import { startBackground } from '../testing/background.ts';

const [hub, osmosis] = builtInChains();
const chainOf = (name: string): Chain => ({
  ...hub,
  id: `${name}-1`,
  name,
  stakeDenom: `u${name}`,
  nodes: [{ url: 'http://127.0.0.1:1', operator: name, weight: 1 }],
  assets: [{ denom: `u${name}`, symbol: name.toUpperCase(), decimals: 6 }],
  feeTokens: [{ denom: `u${name}`, low: '1', average: '2', high: '3' }],
  channels: [],
});
const [one, two] = [chainOf('one'), chainOf('two')];
const link = (channel: number, far: number, more = {}) => ({
  chainId: two.id,
  channel: `channel-${channel}`,
  counterpartyChannel: `channel-${far}`,
  ...more,
});

async function start() {
  const { call } = await startBackground();
  const { keepChannel, chainById } = await import('./index.ts');
  for (const chain of [one, two]) await call('chains.add', { chain });
  async function nameOf({ id }: Chain, path: string) {
    const { listed, symbol } = assetOf(denomOf(parseTrace(path)), await chainById(id));
    return listed ? symbol : undefined;
  }
  return { call, keepChannel, chainById, nameOf };
}

test('an edit keeps the nodes and channels, and is refused for a built-in chain or its name', async () => {
  const { call, keepChannel, chainById } = await start();
  await keepChannel(one.id, link(1, 2));
  await call('chains.edit', { chain: { ...one, name: 'First', prefix: 'one', nodes: two.nodes } });
  expect(await chainById(one.id)).toMatchObject({
    name: 'First',
    prefix: 'one',
    nodes: one.nodes,
    channels: [link(1, 2)],
  });
  await expect(call('chains.edit', { chain: { ...hub, prefix: 'one' } })).rejects.toMatchObject({
    code: 'chain-built-in',
  });
  await expect(call('chains.edit', { chain: { ...one, name: 'cosmos hub' } })).rejects.toMatchObject({
    code: 'chain-name-taken',
  });
});

test('a token is named, renamed and unnamed, but never like another', async () => {
  const { call, keepChannel, nameOf } = await start();
  const name = (denom: string, symbol: string) =>
    call('chains.nameToken', { chainId: one.id, asset: { denom, symbol, decimals: 18 } });
  await keepChannel(one.id, link(1, 2));
  await name('agold', 'GOLD');
  await name('agold', 'AU');
  expect([await nameOf(one, 'agold'), await nameOf(two, 'transfer/channel-2/agold')]).toEqual(['AU', 'AU']);
  await expect(name('ufake', 'one')).rejects.toThrow('Another token on this chain is called ONE');
  await expect(name('ufake', 'TWO')).rejects.toThrow('is called TWO');
  await expect(name(contractDenom(encodeAddress('cosmos', new Uint8Array(32))), 'CW')).rejects.toThrow(
    'the name that its contract gives',
  );
  await expect(call('chains.unnameToken', { chainId: one.id, denom: 'uone' })).rejects.toThrow('must keep a name');
  await call('chains.unnameToken', { chainId: one.id, denom: 'agold' });
  expect(await nameOf(one, 'agold')).toBeUndefined();
});

test('a channel counts at both ends, and of two to one chain only the pinned one gives names', async () => {
  const { call, keepChannel, chainById, nameOf } = await start();
  await keepChannel(one.id, link(1, 2, { checked: true }));
  expect([await nameOf(one, 'transfer/channel-1/utwo'), await nameOf(two, 'transfer/channel-2/uone')]).toEqual([
    'TWO',
    'ONE',
  ]);
  expect((await chainById(one.id)).assets.filter(({ origin }) => origin)).toEqual([]);
  await keepChannel(two.id, { ...link(4, 3), chainId: one.id });
  expect([await nameOf(one, 'transfer/channel-1/utwo'), await nameOf(one, 'transfer/channel-3/utwo')]).toEqual([
    undefined,
    'TWO',
  ]);
  expect(await call('channels.list', { chainId: two.id })).toEqual([
    { channel: 'channel-4', standing: 'pinned', toName: 'one' },
    { channel: 'channel-2', standing: 'checked', toName: 'one' },
  ]);
  await call('channels.forget', { chainId: two.id, channel: 'channel-4' });
  expect(await call('channels.list', { chainId: one.id })).toMatchObject([{ channel: 'channel-1' }]);
});

test.each([one, two])('once $name is removed, a chain that takes its ID inherits no channel', async (chain) => {
  const { call, keepChannel, chainById } = await start();
  await keepChannel(one.id, link(1, 2));
  await call('chains.remove', { chainId: chain.id });
  await call('chains.add', { chain });
  expect([(await chainById(one.id)).channels, (await chainById(two.id)).channels]).toEqual([[], []]);
});

test('no channel of the user’s overrules a listed one', async () => {
  const { withChannels } = await import('./own-channels.ts');
  const listed = hub.channels.find(({ chainId }) => chainId === osmosis.id) ?? expect.unreachable();
  const claim = { chainId: hub.id, channel: 'channel-0', counterpartyChannel: listed.channel };
  expect(withChannels(hub, [{ chain: one, ownChannels: [claim] }], [one]).channels).toEqual(hub.channels);
});
