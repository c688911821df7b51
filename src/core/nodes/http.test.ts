import { once } from 'node:events';
import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { fromUtf8 } from '../bytes.ts';
import { MILLISECOND, systemClock } from '../time.ts';
import { exchange } from './http.ts';
import { JsonGauge } from './json.ts';
import { MAX_JSON_DEPTH, MAX_JSON_VALUES, ORDINARY_REPLY } from './limits.ts';
import { fakeNetwork } from './testing/fake-nodes.ts';

const { maxBytes } = ORDINARY_REPLY;

/** Asks a real server on loopback, and tells whether the server saw the connection dropped. */
async function askServer(listener: RequestListener, allowance = ORDINARY_REPLY) {
  const seen = { paths: [] as unknown[], dropped: false };
  const server = createServer((request, response) => {
    seen.paths.push(request.url);
    response.on('close', () => Object.assign(seen, { dropped: !response.writableEnded }));
    listener(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const outcome = await exchange({ fetch, clock: systemClock }, { url, body: '{}' }, allowance).catch((fault) => fault);
  return { outcome, seen };
}

function pour(response: ServerResponse, start: string, filler: string): void {
  const chunk = filler.repeat(2 ** 14);
  const more = () => {
    while (response.write(chunk));
  };
  response.write(start);
  response.on('drain', more);
  more();
}

test('a reply of just the limit is read, and one byte more is refused', async () => {
  const sized = (length: number) => askServer((_, response) => response.end(`"${'a'.repeat(length - 2)}"`));
  expect((await sized(maxBytes)).outcome.json).toHaveLength(maxBytes - 2);
  expect((await sized(maxBytes + 1)).outcome).toMatchObject({
    code: 'reply-too-large',
    message: expect.stringContaining('4 MiB'),
  });
});

test.each([
  ['string', '"', 'a', 'reply-too-large'],
  ['white space', '', ' ', 'reply-too-large'],
  ['list of tiny values', '[', '{},', 'reply-too-large'],
  ['nesting', '', '[', 'reply-too-deep'],
])('an endless %s is refused, and its connection dropped', async (_name, start, filler, code) => {
  const { outcome, seen } = await askServer((_, response) => pour(response, start, filler));
  expect(outcome).toMatchObject({ code });
  await expect.poll(() => seen.dropped).toBe(true);
});

test('no more of an endless reply is taken in than the limit', async () => {
  let taken = 0;
  const chunk = new Uint8Array(2 ** 16).fill(32);
  const pull = (controller: ReadableStreamDefaultController) => {
    taken += chunk.length;
    controller.enqueue(chunk);
  };
  const { fetch } = fakeNetwork({ node: () => new Response(new ReadableStream({ pull }, { highWaterMark: 0 })) });
  await expect(exchange({ fetch, clock: systemClock }, { url: 'https://node' }, ORDINARY_REPLY)).rejects.toMatchObject({
    code: 'reply-too-large',
  });
  expect(taken).toBe(maxBytes + chunk.length);
});

test('a small compressed reply that unpacks past the limit is refused', async () => {
  const packed = gzipSync(`"${'a'.repeat(2 * maxBytes)}"`);
  const { outcome } = await askServer((_, response) => response.setHeader('content-encoding', 'gzip').end(packed));
  expect(outcome).toMatchObject({ code: 'reply-too-large' });
});

test.each<[string, RequestListener]>([
  ['never starts', () => {}],
  ['never ends', (_, response) => response.write('{"result":')],
])('a reply that %s times out', async (_name, listener) => {
  const { outcome } = await askServer(listener, { maxBytes, timeout: 100n * MILLISECOND });
  expect(outcome).toMatchObject({ code: 'timeout' });
});

test('a redirect is not followed', async () => {
  const { outcome, seen } = await askServer((_, response) => response.writeHead(307, { location: '/elsewhere' }).end());
  expect(outcome).toMatchObject({ code: 'redirected' });
  expect(seen.paths).toEqual(['/']);
});

test('a request carries no cookies or referrer, and uses no cache', async () => {
  const { fetch, requests } = fakeNetwork({ node: () => Response.json({}) });
  await exchange({ fetch, clock: systemClock }, { url: 'https://node' }, ORDINARY_REPLY);
  expect(requests[0]?.init).toMatchObject({ credentials: 'omit', referrerPolicy: 'no-referrer', cache: 'no-store' });
});

test('depth is measured exactly, whatever the strings hold and wherever the chunks break', () => {
  const tricky = fc.string({ unit: fc.constantFrom(...'[]{}",\\é') });
  const depths = fc.integer({ min: MAX_JSON_DEPTH - 2, max: MAX_JSON_DEPTH + 2 });
  fc.assert(
    fc.property(tricky, depths, fc.integer({ min: 1, max: 9 }), (text, depth, step) => {
      const nest = (levels: number): unknown => (levels ? [text, nest(levels - 1)] : text);
      const bytes = fromUtf8(JSON.stringify(nest(depth)));
      const measure = () => {
        const gauge = new JsonGauge();
        for (let at = 0; at < bytes.length; at += step) gauge.add(bytes.subarray(at, at + step));
      };
      if (depth > MAX_JSON_DEPTH) expect(measure).toThrow(expect.objectContaining({ code: 'reply-too-deep' }));
      else expect(measure).not.toThrow();
    }),
  );
});

test('values are counted up to the limit', () => {
  const gauge = new JsonGauge();
  gauge.add(fromUtf8(`[${'0,'.repeat(MAX_JSON_VALUES - 1)}0`));
  expect(() => gauge.add(fromUtf8(',0'))).toThrow(expect.objectContaining({ code: 'reply-too-large' }));
});
