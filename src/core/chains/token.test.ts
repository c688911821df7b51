import * as v from 'valibot';
import { expect, test } from 'vitest';
import { builtInChains } from './built-in.ts';
import { ChainSchema, contractDenom, contractOf, encodeAddress, explorerLink, issuedAsset, tokenKey } from './index.ts';
import { voucherOver } from './voucher.ts';

const chains = builtInChains();
const byId = (id: string) => chains.find((chain) => chain.id === id) ?? expect.unreachable(`no ${id}`);
const [hub, osmosis] = [byId('cosmoshub-4'), byId('osmosis-1')];
const ATOM_ON_OSMOSIS = 'ibc/27394FB092D2ECCD56123C74F36E4C1F926001CEADA9CA97EA622B25F41E5EB2';

test('a token has one key on every chain, and tokens with one symbol keep theirs apart', () => {
  expect(tokenKey(ATOM_ON_OSMOSIS, osmosis)).toBe(tokenKey('uatom', hub));
  const [axelars, nobles] = [voucherOver([208], 'uusdc'), voucherOver([750], 'uusdc')];
  expect(tokenKey(axelars, osmosis)).toBe('axelar-dojo-1 uusdc');
  expect(tokenKey(nobles, osmosis)).toBe('noble-1 uusdc');
  expect(issuedAsset(axelars, osmosis, chains)).toMatchObject({ denom: 'uusdc', symbol: 'USDC' });
  expect(issuedAsset(axelars, osmosis, [])).toMatchObject({ denom: axelars, symbol: 'USDC.axelar' });
});

test('a chain that is given to the wallet cannot claim an origin for its token', () => {
  const claimed = { denom: ATOM_ON_OSMOSIS, symbol: 'ATOM', decimals: 6, origin: { chainId: hub.id, denom: 'uatom' } };
  const given = v.parse(ChainSchema, { ...osmosis, id: 'other-1', assets: [claimed] });
  expect(tokenKey(ATOM_ON_OSMOSIS, given)).toBe(`other-1 ${ATOM_ON_OSMOSIS}`);
});

test('a listed voucher that came over a pinned channel has the origin that the pin gives', () => {
  const direct = chains.flatMap((chain) =>
    chain.assets.flatMap(({ denom, origin }) =>
      chain.channels
        .filter(({ channel }) => origin && denom === voucherOver([Number(channel.slice(8))], origin.denom))
        .map(({ chainId }) => [chain.id, denom, chainId, origin?.chainId]),
    ),
  );
  expect(direct.length).toBeGreaterThan(200);
  expect(direct.filter(([, , pinned, listed]) => pinned !== listed)).toEqual([]);
});

test('only `cw20:` and an address is a contract’s token', () => {
  for (const length of [20, 32]) {
    const address = encodeAddress('juno', new Uint8Array(length).fill(7));
    expect(contractOf(contractDenom(address))).toBe(address);
    expect(contractOf(`factory/${address}/cw20:${address}`)).toBeUndefined();
  }
  expect(contractOf('cw20:coin')).toBeUndefined();
});

test('an explorer’s link keeps its subject as text, and only an https page is taken', () => {
  expect(explorerLink(hub, 'tx', 'AB12')).toEqual({
    url: 'https://www.mintscan.io/cosmos/transactions/AB12',
    host: 'mintscan.io',
  });
  expect(explorerLink(hub, 'account', '../$&')?.url).toBe('https://www.mintscan.io/cosmos/accounts/..%2F%24%26');
  expect(explorerLink({}, 'tx', 'AB12')).toBeUndefined();
  expect(chains.filter(({ explorer }) => explorer).length).toBeGreaterThan(110);
  for (const tx of ['javascript:{}', 'http://example.org/{}', 'https://{}.example.org/', 'https://example.org/']) {
    expect(v.is(ChainSchema, { ...hub, explorer: { tx } }), tx).toBe(false);
  }
});
