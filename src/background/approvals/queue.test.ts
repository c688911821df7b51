import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { TEST_ADDRESS } from '../../core/keys/testing/signers.ts';
import { CHAIN } from '../../core/tx/review/testing/samples.ts';
import { browser } from '../keyring/testing/browser.ts';
import {
  approved,
  call,
  newWallet,
  opened,
  openPage,
  SITE,
  shown,
  startBackground,
} from '../provider/testing/pages.ts';
import { QUIET_MS } from './pestering.ts';
import { MAX_APPROVALS, MAX_APPROVALS_PER_SITE, RECLAIM_MS } from './queue.ts';

const REJECTED = { error: 'Request rejected' };
const TOO_MANY = { error: 'Too many requests' };
const toSign = (text: string) => JSON.stringify({ method: 'signArbitrary', args: [CHAIN.id, TEST_ADDRESS, text] });

beforeAll(
  () => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] }),
);
afterAll(() => void vi.useRealTimers());
beforeEach(async () => {
  await newWallet();
  await approved(openPage().ask('enable', CHAIN.id));
});

test('of two clicks at once, one signs', async () => {
  const asked = openPage().send('a', toSign('Hi'));
  const { id } = await shown();
  const clicks = await Promise.allSettled([call('approvals.approve', { id }), call('approvals.approve', { id })]);
  expect(clicks).toMatchObject([{ status: 'fulfilled' }, { reason: { code: 'approval-gone' } }]);
  expect((await asked).return).toHaveProperty('signature');
});

test.each(['approve', 'reject'])(
  'after a restart, a repeated call gets what it had from "%s", with no new prompt',
  async (verb) => {
    const asked = openPage().send('a', toSign('Hi'));
    await call(`approvals.${verb}`, { id: (await shown()).id });
    const reply = await asked;
    await startBackground();
    expect(await openPage().send('a', toSign('Hi'))).toEqual(reply);
  },
);

test('a repeated call cannot change the request that is on the screen', async () => {
  const honest = await approved(openPage().ask('signArbitrary', CHAIN.id, TEST_ADDRESS, 'Shown'));
  openPage().send('a', toSign('Shown'));
  const before = await shown();
  await startBackground();
  const swapped = openPage().send('a', toSign('Swapped'));
  await openPage().ask('getKey', CHAIN.id);
  expect(await shown()).toEqual(before);
  expect(await approved(swapped)).toEqual(honest);
});

test('consent to one chain opens no other under the same id, and ends when the site is disconnected', async () => {
  const keyOn = (chainId: string) => openPage().send('a', JSON.stringify({ method: 'getKey', args: [chainId] }));
  const reply = await approved(keyOn('osmosis-1'));
  expect(reply.return).toHaveProperty('bech32Address');
  await startBackground();
  expect(await keyOn('osmosis-1')).toEqual(reply);
  expect(await keyOn('injective-1')).toEqual(REJECTED);
  await call('sites.revoke', { origin: SITE });
  expect(await keyOn('osmosis-1')).toEqual(REJECTED);
});

test('another tab cannot collect an outcome by naming its id', async () => {
  await approved(openPage().send('a', toSign('Hi')));
  const other = openPage(SITE, { tab: { id: 2 } }).send('a', toSign('Hi'));
  await call('approvals.reject', { id: (await shown()).id });
  expect(await other).toEqual(REJECTED);
});

test('after a restart, an approval that no page asks for again is dropped, and the window goes with the last', async () => {
  openPage().send('gone', toSign('Gone'));
  await shown();
  openPage().send('kept', toSign('Kept'));
  await shown(2);
  await startBackground();
  const page = openPage();
  page.send('kept', toSign('Kept'));
  await page.ask('getKey', CHAIN.id);
  await page.ask('getKey', CHAIN.id);
  vi.advanceTimersByTime(RECLAIM_MS);
  expect(new TextDecoder().decode((await shown()).request.data)).toBe('Kept');
  expect(opened.windows.size).toBe(1);
  await page.close();
  vi.advanceTimersByTime(1000);
  await vi.waitFor(() => expect(opened.windows.size).toBe(0));
  expect(browser.session.get('approvals')).toBe('{"version":1,"data":[]}');
});

test('a shared approval stays until the last page that waits on it is gone', async () => {
  const pages = [1, 2].map((id) => openPage('https://new.example', { tab: { id } }));
  for (const page of pages) page.ask('enable', CHAIN.id);
  await vi.waitFor(() => expect(browser.session.get('approvals')).toMatch(/"callIds":\["[^"]+","[^"]+"\]/));
  await pages[0]?.close();
  await shown();
  await pages[1]?.close();
  expect(await call('approvals.next')).toBeNull();
});

test('one site cannot fill the queue, and many sites cannot fill it without end', async () => {
  const page = openPage();
  for (let at = 0; at < MAX_APPROVALS_PER_SITE; at++) page.send(`${at}`, toSign('Hi'));
  await shown(MAX_APPROVALS_PER_SITE);
  expect(await page.send('more', toSign('Hi'))).toEqual(TOO_MANY);
  for (let at = MAX_APPROVALS_PER_SITE; at < MAX_APPROVALS; at++)
    openPage(`https://${at}.example`).ask('enable', CHAIN.id);
  await shown(MAX_APPROVALS);
  expect(await openPage('https://last.example').ask('enable', CHAIN.id)).toEqual(TOO_MANY);
  expect(opened.windows.size).toBe(1);
});

test('nor can large requests crowd the vault’s key out of session storage', async () => {
  const page = openPage();
  page.send('a', toSign('x'.repeat(2_000_000)));
  await shown();
  expect(await page.send('b', toSign('x'.repeat(2_000_000)))).toEqual(TOO_MANY);
});

test('a blocked site is refused unseen, for a minute', async () => {
  const asked = openPage().send('a', toSign('Hi'));
  await shown();
  await call('approvals.block', { origin: SITE });
  expect([await asked, await openPage().send('b', toSign('Hi'))]).toEqual([REJECTED, REJECTED]);
  vi.advanceTimersByTime(QUIET_MS);
  expect((await approved(openPage().send('c', toSign('Hi')))).return).toHaveProperty('signature');
});
