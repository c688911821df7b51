import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { fromUtf8, toHex } from '../bytes.ts';
import { MAIN_CHAIN_IDS, PROFILES } from '../profiles/index.ts';
import { builtInChains, testNetworks } from './built-in.ts';
import { assetOf, ChainSchema, chainNameOfPrefix } from './index.ts';

const chains = builtInChains();
const byId = (id: string) => chains.find((chain) => chain.id === id) ?? expect.unreachable(`no ${id}`);

test('the main chains lead the list, and no ID appears twice', () => {
  expect(chains.slice(0, MAIN_CHAIN_IDS.length).map(({ id }) => id)).toEqual(MAIN_CHAIN_IDS);
  expect(new Set(chains.map(({ id }) => id)).size).toBe(chains.length);
});

test('every chain is valid, has secure nodes of three operators, rising gas prices and a named prefix', () => {
  for (const chain of chains) {
    expect(
      v.safeParse(ChainSchema, chain).issues?.map(({ message, input }) => [message, input]),
      chain.id,
    ).toBeUndefined();
    expect(new Set(chain.nodes.map(({ operator }) => operator)).size, chain.id).toBeGreaterThanOrEqual(3);
    expect(chain.nodes.filter(({ url }) => !url.startsWith('https://'))).toEqual([]);
    expect(
      chain.feeTokens.filter((t) => Number(t.low) > Number(t.average) || Number(t.average) > Number(t.high)),
    ).toEqual([]);
    expect(chainNameOfPrefix(chain.prefix), chain.id).toBeDefined();
  }
});

test('every channel is pinned from both of its ends', () => {
  for (const chain of chains) {
    for (const { chainId, channel, counterpartyChannel } of chain.channels) {
      expect(byId(chainId).channels).toContainEqual({
        chainId: chain.id,
        channel: counterpartyChannel,
        counterpartyChannel: channel,
      });
    }
  }
});

test('ATOM sent to Osmosis by the pinned channel arrives as the denom that is listed as ATOM', () => {
  const { counterpartyChannel } = byId('cosmoshub-4').channels.find(({ chainId }) => chainId === 'osmosis-1') ?? {};
  const denom = `ibc/${toHex(sha256(fromUtf8(`transfer/${counterpartyChannel}/uatom`)))}`;
  expect(assetOf(denom, byId('osmosis-1'))).toMatchObject({ symbol: 'ATOM', decimals: 6 });
});

test('key types, coin types and prices carry over', () => {
  expect(byId('injective-1')).toMatchObject({
    coinType: 60,
    keyType: 'ethsecp256k1',
    pubKeyTypeUrl: '/injective.crypto.v1beta1.ethsecp256k1.PubKey',
    assets: expect.arrayContaining([{ denom: 'inj', symbol: 'INJ', decimals: 18 }]),
  });
  expect(byId('secret-4')).toMatchObject({ coinType: 529, altCoinTypes: [118], keyType: 'secp256k1' });
  expect(byId('dydx-mainnet-1').feeTokens[0]).toMatchObject({ denom: 'adydx', low: '12500000000' });
});

test('every token that pays fees or is staked has a name and decimals', () => {
  for (const chain of chains) {
    const denoms = [chain.stakeDenom ?? [], chain.feeTokens.map(({ denom }) => denom)].flat();
    expect(
      denoms.filter((denom) => !assetOf(denom, chain).listed),
      chain.id,
    ).toEqual([]);
  }
  expect(assetOf('uxion', byId('xion-mainnet-1')).decimals).toBe(6);
});

test('no service that passes calls on to others counts as an operator', () => {
  const urls = [...chains, ...testNetworks()].flatMap(({ nodes }) => nodes.map(({ url }) => url));
  expect(urls.filter((url) => /cosmos\.directory|api\.pocket\.network|drpc\.org/.test(url))).toEqual([]);
});

test('Akash, whose entry in the registry has no tags, has a pinned channel to the Hub', () => {
  expect(byId('cosmoshub-4').channels).toContainEqual({
    chainId: 'akashnet-2',
    channel: 'channel-184',
    counterpartyChannel: 'channel-17',
  });
});

test('every profile is of a listed chain, and the list has its key type and derivations', () => {
  for (const { chains: ids, ethKeyTypeUrl, derivations = [] } of PROFILES) {
    for (const chain of ids.map(byId)) {
      if (ethKeyTypeUrl) expect(chain.pubKeyTypeUrl).toBe(ethKeyTypeUrl);
      expect(chain.altCoinTypes).toEqual(expect.arrayContaining(derivations.map(({ coinType }) => coinType)));
      expect(chain.standardCoinTypes ?? []).not.toContain(chain.coinType);
    }
  }
  expect(byId('uptick_117-1').pubKeyTypeUrl).toBe('/ethermint.crypto.v1.ethsecp256k1.PubKey');
});

test('each main chain has one valid test network, whose name says so and whose fee token is known', () => {
  const testnets = testNetworks();
  expect(testnets.map(({ name }) => name)).toEqual(MAIN_CHAIN_IDS.map((id) => `${byId(id).name} Testnet`));
  for (const chain of testnets) {
    expect(v.safeParse(ChainSchema, chain).issues, chain.id).toBeUndefined();
    expect(assetOf(chain.feeTokens[0].denom, chain).listed, chain.id).toBe(true);
    expect(chains.map(({ id }) => id)).not.toContain(chain.id);
  }
});
