import { expect, test, vi } from 'vitest';
import { parseListenAddress } from './listen-address.ts';
import { chainOf, openGateway } from './open.ts';

const LOCAL = { chainId: 'a-1', nodes: ['tcp://localhost:26657'] };
const ROOT = { trustHeight: '5', trustHash: 'ab'.repeat(32) };

test.each([
  ['8888', '127.0.0.1', 8888],
  [':80', '127.0.0.1', 80],
  ['tcp://0.0.0.0:26657', '0.0.0.0', 26_657],
  [' [::1]:1 ', '::1', 1],
])('%j is an address to listen on', (text, host, port) => {
  expect(parseListenAddress(text)).toEqual({ host, port });
});

test.each(['', 'localhost', 'a:70000', '::1:80'])('%j is none', (text) => {
  expect(() => parseListenAddress(text)).toThrow(expect.objectContaining({ code: 'bad-option' }));
});

test.each(['cosmoshub', 'Cosmos Hub', 'cosmoshub-4'])(
  '%s names a built-in chain, whose nodes can be replaced',
  (chain) => {
    expect(chainOf({ chain }).nodes.length).toBeGreaterThan(2);
    expect(chainOf({ chain, nodes: LOCAL.nodes })).toMatchObject({
      id: 'cosmoshub-4',
      nodes: [{ url: 'http://localhost:26657' }],
    });
  },
);

test.each([
  [{}, '--chain-id'],
  [{ chainId: 'a-1' }, '--node'],
  [{ chain: 'nowhere' }, 'No built-in chain'],
  [{ ...LOCAL, chain: 'cosmoshub' }, 'not a-1'],
  [{ ...LOCAL, ...ROOT }, '--trust-store'],
  [{ ...LOCAL, trustHeight: '5' }, 'go together'],
  [{ ...LOCAL, ...ROOT, trustHash: 'abc' }, '64 characters'],
  [{ ...LOCAL, ...ROOT, genesis: 'genesis.json' }, 'either'],
  [{ ...LOCAL, genesis: 'no such file' }, 'ENOENT'],
  [{ ...LOCAL, ...ROOT, trustNode: true }, 'takes no root'],
])('%j is refused before any node is asked', async (options, words) => {
  const fetch = vi.fn();
  await expect(openGateway(options, fetch)).rejects.toThrow(words);
  expect(fetch).not.toHaveBeenCalled();
});
