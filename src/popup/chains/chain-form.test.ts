import * as v from 'valibot';
import { expect, test } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import { ChainSchema } from '../../core/chains/index.ts';
import { BLANK_FORM, channelIn, formLike, formOf, readEdit, readForm } from './chain-form.ts';

const filled = {
  ...BLANK_FORM,
  nodes: 'rpc.example.org/, localhost:26657\r\nhttps://rpc.example.org\n',
  name: ' Example ',
  id: 'example-1\n',
  prefix: 'Cosmos1',
  denom: 'uex',
  symbol: 'EX',
  decimals: '6',
  gasPrice: '0,025',
};

test('a form as people fill it gives a valid chain', () => {
  const read = readForm(filled);
  expect(read).toMatchObject({
    chain: {
      id: 'example-1',
      name: 'Example',
      prefix: 'cosmos',
      keyType: 'secp256k1',
      nodes: [
        { url: 'https://rpc.example.org', operator: 'example.org' },
        { url: 'http://localhost:26657', operator: 'localhost' },
      ],
      assets: [{ denom: 'uex', symbol: 'EX', decimals: 6 }],
      feeTokens: [{ denom: 'uex', low: '0.025', average: '0.0375', high: '0.05' }],
    },
    checkpoint: undefined,
  });
  expect(v.is(v.object({ chain: ChainSchema }), read)).toBe(true);
});

test('a whole address serves as its prefix', () => {
  const prefix = 'cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4';
  expect(readForm({ ...filled, prefix })).toMatchObject({ chain: { prefix: 'cosmos' } });
});

test('every mistake is named beside its field, and empty decimals are not taken for 0', () => {
  const names = ['nodes', 'name', 'id', 'prefix', 'denom', 'symbol', 'decimals', 'gasPrice'];
  expect(readForm(BLANK_FORM)).toEqual({ errors: Object.fromEntries(names.map((name) => [name, expect.any(String)])) });
});

test('a root is pinned whole, or refused', () => {
  expect(readForm({ ...filled, height: '12,345', hash: 'ab'.repeat(32) })).toMatchObject({
    checkpoint: { height: 12_345n, hash: new Uint8Array(32).fill(0xab) },
  });
  expect(readForm({ ...filled, height: '12' })).toEqual({ errors: { hash: expect.stringContaining('64 characters') } });
});

test('a copy under a new ID keeps the keys and the tokens, but no channel', () => {
  const old = builtInChains().find(({ id }) => id === 'injective-1') ?? expect.unreachable();
  const { prefix, coinType, keyType, pubKeyTypeUrl, assets, nodes } = old;
  expect(readForm(formLike(old, 'injective-2'), old)).toMatchObject({
    chain: { id: 'injective-2', prefix, coinType, keyType, pubKeyTypeUrl, assets, nodes, channels: [] },
  });
});

test('an edit that changes nothing keeps every setting, and a corrected denom leaves no trace of the wrong one', () => {
  const [hub] = builtInChains();
  expect(readEdit(formOf(hub), hub)).toEqual({ chain: hub });
  const read = readEdit({ ...formOf(hub), denom: 'uright' }, hub);
  expect(read).toMatchObject({ chain: { stakeDenom: 'uright', feeTokens: [{ denom: 'uright' }] } });
  expect(JSON.stringify(read)).not.toContain('{"denom":"uatom"');
});

test.each(['channel-7', ' Channel 7\n', 'transfer/channel-7', '7'])('%j is channel-7', (typed) => {
  expect(channelIn(typed)).toBe('channel-7');
});

test.each(['', 'connection-7', 'channel-', '7a'])('%j is no channel', (typed) => {
  expect(() => channelIn(typed)).toThrow('A channel is written as channel-0.');
});
