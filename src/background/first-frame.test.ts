import './keyring/testing/browser.ts';
import * as v from 'valibot';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Unavailable } from '../core/fault.ts';
import { lastAnswer, withFirstFrameCache } from '../popup/first-frame.ts';
import { announce } from './changes.ts';
import { cachingFirstFrame, MAX_KEPT_LENGTH } from './first-frame.ts';
import { keyringRoutes } from './keyring/routes.ts';
import { browser } from './keyring/testing/browser.ts';
import { call, newWallet } from './keyring/testing/wallet.ts';
import { noParams, route } from './route.ts';
import { forgetViews, viewRoute } from './views.ts';

vi.stubGlobal('requestAnimationFrame', setImmediate);

const MINUTE = 60_000;
const SUBJECT = { chainId: 'hub-1', address: 'mine' };
const reading = (value) => ({ value, basis: { kind: 'proven' } });
const read = vi.fn();
const chains = vi.fn();
const routes = cachingFirstFrame({
  ...keyringRoutes,
  'prices.view': route(noParams, vi.fn()),
  'portfolio.chains': route(noParams, chains),
  'portfolio.chain': viewRoute({ name: 'balances', version: 1, params: { address: v.string() }, read }),
});

/** The fake session storage answers without leaving the task. */
const written = () => new Promise(setImmediate);

async function ask(name, params?) {
  const result = await routes[name].handle(params);
  await written();
  return result;
}

async function firstFrame(name, params = {}) {
  let answer: unknown;
  await withFirstFrameCache(() => (answer = lastAnswer(name, params)));
  return answer;
}

beforeEach(async () => {
  await newWallet();
  read.mockResolvedValue(reading(7n));
  await ask('keyring.status');
  await ask('portfolio.chain', { ...SUBJECT, fresh: true });
});
afterEach(() => vi.useRealTimers());

test('a new page has the last answers, for their own params and for its first frame only', async () => {
  expect(await firstFrame('keyring.status')).toEqual(await call('keyring.status'));
  expect(await firstFrame('portfolio.chain', SUBJECT)).toEqual({ last: reading(7n) });
  expect(await firstFrame('portfolio.chain', { ...SUBJECT, address: 'another' })).toBeUndefined();
  expect(lastAnswer('portfolio.chain', SUBJECT)).toBeUndefined();
});

test('a failure is not kept, and the reading before it is', async () => {
  read.mockRejectedValue(new Unavailable('timeout', 'No answer.'));
  expect(await ask('portfolio.chain', { ...SUBJECT, fresh: true })).toMatchObject({ problem: { code: 'timeout' } });
  expect(await firstFrame('portfolio.chain', SUBJECT)).toEqual({ last: reading(7n) });
});

test.each([
  ['locking', () => call('keyring.lock')],
  ['another account', () => call('keyring.add', { source: { kind: 'key', privateKey: '11'.repeat(32) } })],
  ['a change of chains', () => announce('chains')],
  ['a halt', () => forgetViews('hub-1')],
])('%s leaves nothing to draw', async (_, change) => {
  await change();
  await written();
  expect(await firstFrame('portfolio.chain', SUBJECT)).toBeUndefined();
  expect([...browser.session.keys()].filter((key) => key.startsWith('opening'))).toEqual([]);
});

test('an answer that was under way during a change is not kept', async () => {
  chains.mockImplementation(() => {
    announce('chains');
    return ['old'];
  });
  await ask('portfolio.chains');
  expect(await firstFrame('portfolio.chains')).toBeUndefined();
  chains.mockReturnValue(['new']);
  await ask('portfolio.chains');
  expect(await firstFrame('portfolio.chains')).toEqual(['new']);
});

test.each([
  [14, true],
  [16, false],
  [-2, false],
])('%i minutes on, with the background stopped, an unlocked wallet is drawn: %s', async (minutes, drawn) => {
  await call('keyring.setAutoLock', { minutes: 15 });
  await ask('keyring.status');
  vi.setSystemTime(Date.now() + minutes * MINUTE);
  expect((await firstFrame('keyring.status'))?.state).toBe(drawn ? 'unlocked' : undefined);
});

test('old answers make room, and one that is too long is not kept', async () => {
  const other = { ...SUBJECT, address: 'dusty' };
  const keep = (subject, length) => {
    read.mockResolvedValue(reading('x'.repeat(length)));
    return ask('portfolio.chain', { ...subject, fresh: true });
  };
  await keep(SUBJECT, MAX_KEPT_LENGTH / 2);
  await keep(other, MAX_KEPT_LENGTH / 2);
  expect(await firstFrame('portfolio.chain', SUBJECT)).toBeUndefined();
  expect(await firstFrame('portfolio.chain', other)).toBeDefined();
  await keep(other, MAX_KEPT_LENGTH);
  expect(await firstFrame('portfolio.chain', other)).toBeUndefined();
});

test('a page never asks the storage for the key', async () => {
  const get = vi.spyOn(chrome.storage.session, 'get');
  await firstFrame('keyring.status');
  expect(get.mock.calls.flat(2)).toContain('opening/keyring.status');
  expect(get.mock.calls.flat(2)).not.toContain('vault-session');
});
