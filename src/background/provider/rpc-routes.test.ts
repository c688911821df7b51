import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CHAIN } from '../../core/tx/review/testing/samples.ts';
import { RPC_BURST } from './rpc-routes.ts';
import { approved, call, fetched, newWallet, opened, openPage, shown } from './testing/pages.ts';

const NET_INFO = { id: 7, method: 'net_info' };

beforeEach(async () => {
  await newWallet();
  fetched.mockReset().mockImplementation(async () => Response.json({ id: 1, result: { listening: true } }));
});
afterEach(() => void vi.useRealTimers());

async function connected(origin?: string) {
  const page = openPage(origin);
  await approved(page.ask('enable', CHAIN.id));
  return page;
}

test('a site without permission is asked about, and reaches no node when it is refused', async () => {
  const asked = openPage().ask('rpc', CHAIN.id, NET_INFO, { allowUnproven: true });
  await call('approvals.reject', { id: (await shown()).id });
  expect(await asked).toEqual({ error: 'Request rejected' });
  expect(fetched).not.toHaveBeenCalled();
});

test('what cannot be proven is passed on only on request, and needs no unlocking', async () => {
  const page = await connected();
  await call('keyring.lock');
  expect((await page.ask('rpc', CHAIN.id, NET_INFO)).return.error.data).toMatch(/^not-provable/);
  expect(fetched).not.toHaveBeenCalled();
  expect((await page.ask('rpc', CHAIN.id, NET_INFO, { allowUnproven: true })).return).toEqual({
    jsonrpc: '2.0',
    id: 7,
    result: { listening: true },
  });
  await expect.poll(() => opened.windows.size).toBe(0);
  const unsafe = await page.ask('rpc', CHAIN.id, { id: 8, method: 'dial_peers' }, { allowUnproven: true });
  expect(unsafe.return.error.code).toBe(-32601);
});

test('each origin has a rate of its own', async () => {
  const [page, other] = [await connected(), await connected('https://other.example')];
  vi.useFakeTimers({ toFake: ['Date'] });
  for (let made = 0; made < RPC_BURST; made++)
    expect((await page.ask('rpc', CHAIN.id, NET_INFO)).error).toBeUndefined();
  expect(await page.ask('rpc', CHAIN.id, NET_INFO)).toEqual({ error: 'Too many requests' });
  expect((await other.ask('rpc', CHAIN.id, NET_INFO)).error).toBeUndefined();
  vi.setSystemTime(Date.now() + 1000);
  expect((await page.ask('rpc', CHAIN.id, NET_INFO)).error).toBeUndefined();
});
