import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import { Fault } from '../../core/fault.ts';
import { CHAIN } from '../../core/tx/review/testing/samples.ts';
import { parseParams } from '../route.ts';
import { chainInfoOf, SuggestionSchema, suggestedChain } from './chain-info.ts';

const RPC = 'https://rpc.new.example';
const token = { coinDenom: 'TOK', coinMinimalDenom: 'utok', coinDecimals: 6 };
const suggest = (change: object) =>
  suggestedChain(parseParams(SuggestionSchema, { ...chainInfoOf(CHAIN), rpc: RPC, ...change }));

test('a chain that is described to a site and suggested back is the same chain', () => {
  for (const chain of builtInChains().filter(({ assets }) => assets.every(({ decimals }) => decimals <= 18))) {
    const { id, name, prefix, coinType, altCoinTypes, keyType, stakeDenom, feeTokens } = chain;
    const same = { id, name, prefix, coinType, altCoinTypes, keyType, stakeDenom };
    const suggested = suggest(JSON.parse(JSON.stringify({ stakeCurrency: null, ...chainInfoOf(chain) })));
    expect(suggested).toMatchObject(same);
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
  [{ chainId: 'foo-1-2' }, /two revision numbers/],
  [{ chainName: 'x'.repeat(37) }, /chainName/],
  [{ rpc: 'http://rpc.new.example' }, /must be an https address/],
  [{ rpc: `${RPC}?key=1` }, /must be an https address/],
  [{ rpc: 'javascript:alert(1)' }, /must be an https address/],
  [{ rpc: 'https://user:secret@rpc.new.example' }, /no user name or password/],
  [{ bip44: { coinType: 1.5 } }, /coin type is a whole number/],
  [{ bech32Config: { bech32PrefixAccAddr: '<b>' } }, /address prefix/],
  [{ currencies: [] }, /currencies/],
  [{ currencies: [token, token] }, /names a denom twice/],
  [{ feeCurrencies: [{ ...token, coinDecimals: 19 }] }, /coinDecimals/],
  [{ feeCurrencies: [{ ...token, gasPriceStep: { low: 2, average: 1, high: 3 } }] }, /rise from low to high/],
  [{ hideInUI: true }, /hideInUI is not allowed/],
])('%o is refused', (change, reason) => {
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
