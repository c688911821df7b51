import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { encodeAddress } from '../chains/index.ts';
import { systemClock } from '../time.ts';
import { MAX_EVENT_LENGTH, MAX_MESSAGES_PER_SECOND, type Socket, subscribeToAddress } from './subscription.ts';
import { echoing } from './testing/fake-nodes.ts';
import { fakePool } from './testing/fake-pool.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const event = (value: object) => JSON.stringify({ result: { data: { value } } });
const header = (height: number) => event({ header: { height: `${height}` } });
const transaction = (height: number) => event({ TxResult: { height: `${height}` } });

function watch(address = encodeAddress('cosmos', new Uint8Array(20))) {
  const sockets: (Socket & { url: string })[] = [];
  const [onActivity, stop] = [vi.fn(), new AbortController()];
  const { pool, states } = fakePool({ a: echoing, b: echoing });
  const openSocket = (url: string) => {
    const socket = { url, onopen: null, onmessage: null, onclose: null, onerror: null, send: vi.fn(), close: vi.fn() };
    sockets.push(socket);
    return socket;
  };
  const ended = subscribeToAddress({ pool, address, clock: systemClock, openSocket, onActivity }, stop.signal);
  onTestFinished(() => stop.abort());
  const hear = (...messages: string[]) => {
    for (const data of messages) sockets.at(-1)?.onmessage?.call({} as WebSocket, { data } as MessageEvent);
  };
  return { sockets, onActivity, stop, ended, hear, states };
}

test('a transaction notifies once the next header makes it provable, then once more, and blocks alone never do', () => {
  const { hear, onActivity } = watch();
  const notices = [header(4), transaction(5), header(5), header(6), header(7), header(8)].map((message) => {
    vi.advanceTimersByTime(1000);
    hear(message);
    return onActivity.mock.calls.length;
  });
  expect(notices).toEqual([0, 0, 0, 1, 2, 2]);
});

test('a node cannot notify more than once a second', () => {
  const { hear, onActivity } = watch();
  for (let height = 1; height < 50; height++) hear(transaction(height), header(height + 1));
  expect(onActivity).toHaveBeenCalledOnce();
});

test.each([
  ['an error', [JSON.stringify({ error: { code: -32000 } })]],
  ['what is not JSON', ['<html>']],
  ['too long a message', [event({ padding: ' '.repeat(MAX_EVENT_LENGTH) })]],
  ['a flood', Array(MAX_MESSAGES_PER_SECOND + 1).fill(transaction(1))],
  ['nothing for a minute', []],
])('a node that sends %s is dropped for the next, and not blamed', async (_name, messages) => {
  const { hear, sockets, states } = watch();
  hear(...messages);
  await vi.advanceTimersByTimeAsync(messages.length ? 5000 : 65_000);
  expect(sockets[0]?.close).toHaveBeenCalled();
  expect([sockets.map(({ url }) => url), states().a]).toEqual([['wss://a/websocket', 'wss://b/websocket'], 'untried']);
});

test('a live connection is kept until the watch is stopped, which leaves nothing behind', async () => {
  const { hear, sockets, stop, ended } = watch();
  for (let height = 1; height < 6; height++) {
    hear(header(height));
    await vi.advanceTimersByTimeAsync(40_000);
  }
  expect(sockets[0]?.close).not.toHaveBeenCalled();
  stop.abort();
  await ended;
  expect(sockets[0]?.close).toHaveBeenCalled();
  expect([sockets.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test('nothing but an address reaches the query', async () => {
  const { sockets, ended } = watch(encodeAddress("x'", new Uint8Array(20)));
  await expect(ended).rejects.toMatchObject({ code: 'address-invalid' });
  expect(sockets).toEqual([]);
});
