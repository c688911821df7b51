import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { MAX_OPEN_REQUESTS, MAX_REQUEST_LENGTH } from '../../shared/page-wire.ts';
import { REQUEST_BURST, REQUESTS_PER_SECOND } from './port.ts';
import { newWallet, openPage, shown } from './testing/pages.ts';

const CHEAP = '{"method":"disable"}';
const TOO_MANY = { error: 'Too many requests' };

beforeAll(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] });
  return newWallet();
});
afterAll(() => void vi.useRealTimers());

test.each([
  ['https', 'https://app.example', {}, true],
  ['localhost', 'http://localhost:3000', {}, true],
  ['plain http', 'http://app.example', {}, false],
  ['a name that starts like localhost', 'http://localhost.example', {}, false],
  ['an opaque origin', 'null', { url: 'https://app.example/' }, false],
  ['a file', 'file://', {}, false],
  ['a frame', 'https://app.example', { frameId: 3 }, false],
  ['a prerendered page', 'https://app.example', { documentLifecycle: 'prerender' }, false],
  ['something outside a tab', 'https://app.example', { tab: undefined }, false],
])('%s', async (_name, origin, sender, isServed) => {
  const refusal = { error: 'Sextant answers only top-level pages on https or localhost' };
  expect(await openPage(origin, sender).ask('disable')).toEqual(isServed ? {} : refusal);
});

test('a request may have the stated length, and no more', async () => {
  const page = openPage('https://large.example');
  expect(await page.send('1', CHEAP.padEnd(MAX_REQUEST_LENGTH))).toEqual({});
  expect(await page.send('2', CHEAP.padEnd(MAX_REQUEST_LENGTH + 1))).toEqual({ error: 'Request too large' });
});

test('a site’s pace is limited over all its tabs, and no other site’s with it', async () => {
  const tabs = [openPage('https://busy.example'), openPage('https://busy.example', { tab: { id: 2 } })];
  const answered = async (count: number) => {
    const replies = [];
    for (let at = 0; at < count; at++) replies.push(await tabs[at % 2]?.ask('disable'));
    return replies.filter((reply) => !reply?.error).length;
  };
  expect(await answered(REQUEST_BURST + 50)).toBe(REQUEST_BURST);
  expect(await openPage().ask('disable')).toEqual({});
  vi.advanceTimersByTime(1000);
  expect(await answered(REQUEST_BURST)).toBe(REQUESTS_PER_SECOND);
});

test('so is the size of what it has open', async () => {
  const page = openPage('https://heavy.example');
  const large = '{"method":"enable","args":["sample-2"]}'.padEnd(MAX_REQUEST_LENGTH);
  for (const id of ['1', '2']) page.send(id, large);
  await shown();
  expect(await page.send('3', CHEAP)).toEqual(TOO_MANY);
  await page.close();
  await vi.waitFor(async () => expect(await openPage('https://heavy.example').ask('disable')).toEqual({}));
});

test('a port that never confirms its replies is closed', async () => {
  const page = openPage('https://deaf.example');
  for (let at = 0; at < 2 * MAX_OPEN_REQUESTS; at++) await page.send(`${at}`, CHEAP);
  expect(page.port.disconnect).not.toHaveBeenCalled();
  page.send('last', CHEAP);
  expect(page.port.disconnect).toHaveBeenCalled();
});
