import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { decodeWire, encodeWire } from '../core/wire.ts';
import { route } from './route.ts';
import { listenToWallet } from './wallet-listener.ts';

const addListener = vi.fn();
Object.assign(chrome, { runtime: { id: 'id', getURL: () => 'chrome-extension://id/', onMessage: { addListener } } });
listenToWallet({
  double: route(v.object({ amount: v.bigint() }), ({ amount }) => amount * 2n),
  crash: route(v.string(), (secret) => BigInt(secret)),
});
const [listener] = addListener.mock.calls[0];

const ask = (request: unknown, origin = 'chrome-extension://id') =>
  new Promise((respond) => listener(encodeWire(request), { id: 'id', origin }, respond)).then(decodeWire);

test("the wallet's own page is answered", async () => {
  expect(await ask({ route: 'double', params: { amount: 2n ** 64n } })).toEqual({ result: 2n ** 65n });
});

test.each(['https://site.example', 'null', 'chrome-extension://id2'])('a sender at %s is refused', async (origin) => {
  expect(await ask({ route: 'double', params: { amount: 1n } }, origin)).toMatchObject({
    problem: { code: 'forbidden' },
  });
});

test.each([
  ['no-route', { route: 'constructor' }],
  ['bad-request', { route: 'double', params: { amount: 'my secret' } }],
  ['internal', { route: 'crash', params: 'my secret' }],
])('%s is answered without quoting the params', async (code, request) => {
  const reply = await ask(request);
  expect(reply).toMatchObject({ problem: { code } });
  expect(JSON.stringify(reply)).not.toContain('secret');
});
