import { expect, test } from 'vitest';
import { wayBack } from '../ibc/issuer.ts';
import { parseTrace } from '../state/ibc-traces.ts';
import { builtInChains } from './built-in.ts';
import { contractAsset, voucherAsset } from './naming.ts';

const chains = builtInChains();
const byId = (id: string) => chains.find((chain) => chain.id === id) ?? expect.unreachable(`no ${id}`);
const [hub, osmosis, noble] = ['cosmoshub-4', 'osmosis-1', 'noble-1'].map(byId);
const NETA = 'juno168ctmpyppk90d34p3jjy658zf5a5l3w8wk35wht6ccqj4mr0yv8s4j5awr';
const OTHER = `${NETA.slice(0, -6)}qqqqqq`;

test.each([
  [OTHER, 'ZZTOP', 'ZZTOP'],
  [OTHER, 'ATOM', 'ATOM (CW20 qqqqqq)'],
  [OTHER, 'a-tom', 'a-tom (CW20 qqqqqq)'],
  [OTHER, 'AT0M', 'AT0M (CW20 qqqqqq)'],
  [OTHER, 'lNJ', 'lNJ (CW20 qqqqqq)'],
  [OTHER, 'АТОМ', 'CW20 qqqqqq'],
  [OTHER, '', 'CW20 qqqqqq'],
  [OTHER, 'NETA', 'NETA (CW20 qqqqqq)'],
  [NETA, 'NETA', 'NETA'],
])('the contract %s, which calls itself "%s", is listed as %s', (contract, symbol, listed) => {
  expect(contractAsset('juno-1', contract, { symbol, decimals: 6 }, chains).symbol).toBe(listed);
});

test('a voucher’s way is known only if every channel is pinned or proven', async () => {
  const idsOf = async (path: string, proven?: typeof hub) =>
    (await wayBack(parseTrace(path), hub, chains, async () => proven))?.map(({ id }) => id);
  expect(await idsOf('transfer/channel-141/transfer/channel-750/uusdc')).toEqual([osmosis.id, noble.id]);
  expect(await idsOf('transfer/channel-141/transfer/channel-99999/uusdc')).toBeUndefined();
  expect(await idsOf('transfer/channel-141/transfer/channel-99999/uusdc', noble)).toEqual([osmosis.id, noble.id]);
  expect(await idsOf('wasm.abc/channel-141/uosmo', osmosis)).toBeUndefined();
});

test('a voucher that came another way is told from the usual one, and one that its issuer does not list has no name', () => {
  const voucher = { denom: 'ibc/X', origin: { chainId: hub.id, denom: 'uatom' }, channel: 'channel-7' };
  expect(voucherAsset(osmosis, voucher, chains)).toMatchObject({ symbol: 'ATOM (channel-7)', origin: voucher.origin });
  expect(voucherAsset(osmosis, { ...voucher, via: 'Juno' }, chains)?.symbol).toBe('ATOM (via Juno)');
  expect(voucherAsset(osmosis, { ...voucher, origin: { chainId: hub.id, denom: 'ufake' } }, chains)).toBeUndefined();
});
