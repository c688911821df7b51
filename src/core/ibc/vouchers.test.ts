import * as v from 'valibot';
import { expect, test } from 'vitest';
import { builtInChains } from '../chains/built-in.ts';
import { assetOf, ChainSchema } from '../chains/index.ts';
import { denomOf, parseTrace } from '../state/ibc-traces.ts';
import { planOver } from './plan.ts';
import { originOf, withVouchers } from './vouchers.ts';

const chains = builtInChains();
const byId = (id: string) => chains.find((chain) => chain.id === id) ?? expect.unreachable(`no ${id}`);
const [hub, osmosis] = [byId('cosmoshub-4'), byId('osmosis-1')];
const bareOsmosis = { ...osmosis, assets: osmosis.assets.filter(({ denom }) => denom === 'uosmo') };
const voucher = (path: string) => denomOf(parseTrace(path));

test('a token is named over its pinned channel, and over no other', () => {
  const named = withVouchers(bareOsmosis, [hub]);
  const atom = 'ibc/27394FB092D2ECCD56123C74F36E4C1F926001CEADA9CA97EA622B25F41E5EB2';
  expect(assetOf(atom, named)).toEqual({
    denom: atom,
    symbol: 'ATOM',
    decimals: 6,
    origin: { chainId: hub.id, denom: 'uatom' },
    listed: true,
  });
  for (const path of ['transfer/channel-99999/uatom', 'wasm.abc/channel-0/uatom', 'transfer/channel-0/ufake']) {
    expect(assetOf(voucher(path), named).listed, path).toBe(false);
  }
});

test('a neighbour’s token cannot take a name that is in use', () => {
  const named = withVouchers(bareOsmosis, [{ ...hub, assets: [{ denom: 'ufake', symbol: 'OSMO', decimals: 6 }] }]);
  expect(named.assets.map(({ symbol }) => symbol)).toEqual(['OSMO', 'OSMO (Cosmos Hub)']);
});

test('the main chains stay valid, and keep their own names', () => {
  for (const chain of chains.slice(0, 8)) {
    const named = withVouchers(chain, chains);
    v.assert(ChainSchema, named);
    expect(named.assets.slice(0, chain.assets.length)).toMatchObject(chain.assets);
  }
});

test('no chain is named past a channel that is not pinned', () => {
  const origin = originOf(
    parseTrace('transfer/channel-141/transfer/channel-99999/transfer/channel-0/uatom'),
    hub,
    chains,
  );
  expect(origin.hops.map(({ chainName }) => chainName)).toEqual(['Osmosis', undefined, undefined]);
});

test.each([
  ['uatom', 'leaves', voucher('transfer/channel-0/uatom')],
  ['transfer/channel-141/uosmo', 'returns', 'uosmo'],
  ['transfer/channel-141/transfer/channel-750/uusdc', 'returns', voucher('transfer/channel-750/uusdc')],
  ['transfer/channel-536/uusdc', 'detour', voucher('transfer/channel-0/transfer/channel-536/uusdc')],
])('from the Hub to Osmosis, %s %s', (path, course, farDenom) => {
  const route = { channel: 'channel-141', farChannel: 'channel-0', trust: 'pinned' } as const;
  expect(planOver(route, parseTrace(path))).toEqual({ ...route, course, farDenom });
});
