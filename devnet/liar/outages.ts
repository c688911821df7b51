import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { type Behaviour, editing, Refusal } from './behaviour.ts';

const MEBIBYTE = 2 ** 20;
const OPENING = '{"jsonrpc":"2.0","id":1,"result":';
const JSON_TYPE = { 'content-type': 'application/json' };
/** A pruning node keeps this many of its latest blocks. */
const BLOCKS_KEPT = 3n;

const responding = (about: string, respond: (response: ServerResponse) => void): Behaviour => ({
  about,
  start: () => ({ respond }),
});

/** Sends only as fast as the client reads, so that the proxy's own memory stays small. */
function pour(response: ServerResponse, mebibytes: number): void {
  const filling = 'x'.repeat(MEBIBYTE);
  function* body(): Generator<string> {
    yield `${OPENING}"`;
    for (let sent = 0; sent < mebibytes; sent++) yield filling;
    yield '"}';
  }
  const source = Readable.from(body(), { objectMode: false });
  response.on('close', () => source.destroy());
  source.pipe(response);
}

export const OUTAGES = {
  dead: responding('drops every connection', (response) => response.destroy()),
  hanging: responding('takes every request and never answers', () => undefined),
  throttling: responding('answers everything with HTTP 429', (response) =>
    response.writeHead(429, { 'retry-after': '30' }).end('Too Many Requests'),
  ),
  'error-page': responding("sends a gateway's HTML error page", (response) =>
    response.writeHead(502, { 'content-type': 'text/html' }).end('<html><h1>502 Bad Gateway</h1></html>'),
  ),
  oversized: responding('announces and sends a reply of 256 MiB', (response) => {
    const length = `${OPENING}""}`.length + 256 * MEBIBYTE;
    pour(response.writeHead(200, { ...JSON_TYPE, 'content-length': length }), 256);
  }),
  endless: responding('sends a reply that never ends', (response) =>
    pour(response.writeHead(200, JSON_TYPE), Number.POSITIVE_INFINITY),
  ),
  'deeply-nested': responding('sends lists nested 500,000 deep', (response) =>
    response.writeHead(200, JSON_TYPE).end(`${OPENING}${'['.repeat(500_000)}${']'.repeat(500_000)}}`),
  ),
  'claimed-height': editing('claims in its status to be a million blocks ahead', {
    status({ sync_info }) {
      sync_info.latest_block_height = `${BigInt(sync_info.latest_block_height) + 1_000_000n}`;
      sync_info.latest_block_time = new Date(Date.now() + 1_000_000_000).toISOString();
    },
  }),
  pruned: {
    about: `keeps only its last ${BLOCKS_KEPT} blocks`,
    start: ({ ask }) => ({
      async answer(call) {
        const status = await ask({ method: 'status', params: {} });
        const lowest = BigInt(status.sync_info.latest_block_height) - BLOCKS_KEPT + 1n;
        if (call.method === 'status') {
          return { ...status, sync_info: { ...status.sync_info, earliest_block_height: `${lowest}` } };
        }
        const height = BigInt(call.params.height ?? call.params.minHeight ?? 0);
        if (height === 0n || height >= lowest) return ask(call);
        if (call.method === 'abci_query') return { response: { code: 7, log: 'proof is unexpectedly empty; pruned' } };
        throw new Refusal(`height ${height} is not available, lowest height is ${lowest}`);
      },
    }),
  },
} satisfies Record<string, Behaviour>;
