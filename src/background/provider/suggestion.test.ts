import { SupportedChainFeatures, validateBasicChainInfoType } from '@keplr-wallet/chain-validator';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { CHAIN } from '../../core/tx/review/testing/samples.ts';
import { parseParams } from '../route.ts';
import { chainInfoOf } from './chain-info.ts';
import { SuggestionSchema, suggestedChain } from './suggestion.ts';

const RPC = 'https://rpc.new.example';
const token = { coinDenom: 'TOK', coinMinimalDenom: 'utok', coinDecimals: 6 };
const infoWith = (change: object) =>
  JSON.parse(JSON.stringify({ ...chainInfoOf(CHAIN), rpc: RPC, rest: RPC, ...change }));
const suggest = (change: object) => suggestedChain(parseParams(SuggestionSchema, infoWith(change)));
const keplrTakes = (change: object) =>
  validateBasicChainInfoType(infoWith(change)).then(
    () => true,
    () => false,
  );

/** Keplr has no way to describe the others. */
const isKeplrs = ({ assets, coinType, altCoinTypes }: Chain) =>
  assets.every(({ decimals }) => decimals <= 18) && !(altCoinTypes.length && [coinType, ...altCoinTypes].includes(60));

test('a chain that is described to a site and suggested back is the same chain', () => {
  for (const chain of builtInChains().filter(isKeplrs)) {
    const { id, name, prefix, coinType, altCoinTypes, keyType, stakeDenom, feeTokens } = chain;
    const same = { id, name, prefix, coinType, altCoinTypes, keyType, stakeDenom };
    const suggested = suggest(JSON.parse(JSON.stringify({ stakeCurrency: null, ...chainInfoOf(chain) })));
    expect(suggested).toMatchObject(same);
    expect(suggested.features ?? []).toEqual(chainInfoOf(chain).features);
    expect(suggested.feeTokens.map(({ average }) => Number(average))).toEqual(
      feeTokens.map(({ average }) => Number(average)),
    );
  }
});

test.each([
  [
    'prices as JavaScript writes them',
    { gasPriceStep: { low: 1e-7, average: 0.025, high: 2.5e21 } },
    {},
    ['0.0000001', '0.025', '2500000000000000000000'],
  ],
  ['the old top-level prices', {}, { gasPriceStep: { low: 1, average: 2, high: 3 } }, ['1', '2', '3']],
  ['no prices', {}, {}, ['0.01', '0.025', '0.04']],
])('%s', (_name, own, top, [low, average, high]) => {
  expect(suggest({ feeCurrencies: [{ ...token, ...own }], ...top }).feeTokens).toEqual([
    { denom: 'utok', low, average, high },
  ]);
});

test('contract tokens are passed over, and the site’s node is the only one', () => {
  const cw20 = { ...token, type: 'cw20', coinMinimalDenom: 'cw20:abc', contractAddress: 'abc' };
  expect(suggest({ currencies: [cw20, token], rpc: `${RPC}/` })).toMatchObject({
    assets: [{ denom: 'utok', symbol: 'TOK', decimals: 6 }],
    nodes: [{ url: RPC }],
  });
});

test.each([
  [{ bip44: { coinType: 60 } }, '/ethermint.crypto.v1'],
  [{ features: ['eth-key-sign', 'eth-secp256k1-cosmos'] }, '/cosmos.evm.crypto.v1'],
  [{ bip44: { coinType: 60 }, chainId: 'injective-888' }, '/injective.crypto.v1beta1'],
])('%o has Ethereum-style keys', (change, path) => {
  expect(suggest(change)).toMatchObject({ keyType: 'ethsecp256k1', pubKeyTypeUrl: `${path}.ethsecp256k1.PubKey` });
});

test.each([
  ['osmosis-1', ['cosmwasm', 'ibc-transfer', 'ibc-go', 'osmosis-txfees']],
  ['cosmoshub-4', ['cosmwasm', 'feemarket', 'ibc-transfer']],
  ['injective-1', ['cosmwasm', 'eth-address-gen', 'eth-key-sign']],
  ['secret-4', ['secretwasm']],
])('%s has its features', (id, features) => {
  const chain = builtInChains().find((each) => each.id === id) ?? expect.unreachable();
  expect(chainInfoOf(chain).features).toEqual(expect.arrayContaining(features));
});

const wide = { ...token, coinDecimals: 18 };
const evm = { evm: { chainId: 9001, rpc: RPC }, currencies: [wide], feeCurrencies: [wide], stakeCurrency: wide };
const cw20 = (contractAddress?: string) => ({ ...token, type: 'cw20', contractAddress });
const coinTypes = (...all: number[]) => ({ alternativeBIP44s: all.map((coinType) => ({ coinType })) });

test.each([
  {},
  { chainName: 'Noble', chainId: 'grand-1' },
  { chainName: '\u200b'.repeat(36) },
  { rest: 'http://rest.new.example:1317' },
  { stakeCurrency: undefined, features: undefined, alternativeBIP44s: undefined },
  { features: SupportedChainFeatures.filter((feature) => feature !== 'secretwasm') },
  { features: ['secretwasm'] },
  { currencies: [{ ...token, coinDenom: 'A very long name that no wallet has room to show' }] },
  { currencies: [token, cw20('abc'), cw20('def'), { ...token, coinMinimalDenom: 'ü' }] },
  { feeCurrencies: [token, { ...token, coinMinimalDenom: 'x' }] },
  { feeCurrencies: [{ ...token, gasPriceStep: { low: 0, average: 0, high: 1e-30 } }] },
  { nodeProvider: { name: 'Us', discord: RPC }, walletUrl: RPC, beta: true, coinType: 118, hideInUI: false },
  coinTypes(1, 2, 3, 4, 5, 6, 7, 8, 9),
  evm,
])('Keplr takes %j, and so does Sextant', async (change) => {
  expect(await keplrTakes(change)).toBe(true);
  expect(suggest(change).assets).toMatchObject([{ denom: 'utok' }]);
});

test.each([
  [{ chainId: 'foo-1-2' }, /two revision numbers/],
  [{ chainName: 'x'.repeat(37) }, /chainName/],
  [{ rpc: `${RPC}?key=1` }, /must be an https address/],
  [{ rest: 'rest.new.example' }, /must be a URI/],
  [{ rest: `${RPC}?key=1` }, /no query/],
  [{ bip44: { coinType: 1.5 } }, /coin type is a whole number/],
  [coinTypes(118), /coin type is given twice/],
  [coinTypes(60), /60 must be the only one/],
  [{ bip44: { coinType: 60 }, ...coinTypes(118) }, /60 must be the only one/],
  [{ bech32Config: { ...chainInfoOf(CHAIN).bech32Config, bech32PrefixAccPub: '' } }, /bech32PrefixAccPub/],
  [{ currencies: [] }, /currencies/],
  [{ currencies: [token, token] }, /names a denom twice/],
  [{ currencies: [token, cw20()] }, /contractAddress/],
  [{ currencies: [{ ...token, coinGeckoId: '' }] }, /coinGeckoId/],
  [{ currencies: [{ ...token, coinImageUrl: '/tok.png' }] }, /coinImageUrl/],
  [{ currencies: [{ ...token, coinDecimals: '6' }] }, /coinDecimals/],
  [{ feeCurrencies: [{ ...token, coinDecimals: 19 }] }, /coinDecimals/],
  [{ feeCurrencies: [cw20('abc')] }, /token of the bank/],
  [{ feeCurrencies: [{ ...token, gasPriceStep: { low: 2, average: 1, high: 3 } }] }, /rise from low to high/],
  [{ stakeCurrency: { ...token, coinMinimalDenom: 'uother' } }, /not among its currencies/],
  [{ features: ['teleport'] }, /no feature/],
  [{ features: ['ibc-go', 'ibc-go'] }, /feature is given twice/],
  [{ features: ['cosmwasm', 'secretwasm'] }, /both cosmwasm and secretwasm/],
  [{ nodeProvider: { name: 'Us' } }, /email or discord/],
  [{ nodeProvider: { name: 'Us', email: 'us' } }, /email address/],
  [{ walletUrlForStaking: 'here' }, /walletUrlForStaking/],
  [{ ...evm, feeCurrencies: [token] }, /18 decimals/],
])('Keplr refuses %j, and so does Sextant', async (change, reason) => {
  expect(await keplrTakes(change)).toBe(false);
  expect(() => suggest(change)).toThrow(reason);
});

test('a suggestion with only what Sextant uses is taken, though Keplr refuses it', async () => {
  const bare = { rest: undefined, bech32Config: { bech32PrefixAccAddr: 'new' } };
  expect(await keplrTakes(bare)).toBe(false);
  expect(suggest(bare)).toMatchObject({ prefix: 'new', nodes: [{ url: RPC }] });
});

test.each([
  [{ rpc: 'http://rpc.new.example' }, /must be an https address/],
  [{ rpc: 'javascript:alert(1)' }, /must be an https address/],
  [{ rpc: 'https://user:secret@rpc.new.example' }, /no user name or password/],
  [{ bech32Config: { ...chainInfoOf(CHAIN).bech32Config, bech32PrefixAccAddr: '<b>' } }, /address prefix/],
  [{ hideInUI: true }, /hideInUI is not allowed/],
])('%j is refused for safety', (change, reason) => {
  expect(() => suggest(change)).toThrow(reason);
});

test('any JSON in any field gives a chain or a reason', () => {
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(SuggestionSchema.entries)), fc.jsonValue(), (field, value) => {
      try {
        expect(suggest({ [field]: value }).nodes).toHaveLength(1);
      } catch (error) {
        expect(error).toBeInstanceOf(Fault);
      }
    }),
  );
});
