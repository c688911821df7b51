import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, type TestContext, test } from 'vitest';
import { OUTAGES } from '../../devnet/liar/outages.ts';
import { createRpcNode, REPEATS } from '../core/nodes/index.ts';
import { systemClock as clock } from '../core/time.ts';
import { nodeFetch } from './node-fetch.ts';

async function nodeThat({ onTestFinished }: TestContext, respond: (response: ServerResponse) => void) {
  const connections = { opened: 0, closed: 0 };
  const server = createServer((_, response) => respond(response)).on('connection', (socket) => {
    connections.opened++;
    socket.on('close', () => connections.closed++);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { connections, node: createRpcNode({ url, fetch: nodeFetch, clock }) };
}

const outage = (name: keyof typeof OUTAGES) =>
  OUTAGES[name].start(undefined as never).respond as (response: ServerResponse) => void;

test('calls are answered over one connection', async (context) => {
  const { node, connections } = await nodeThat(context, (response) => response.end('{"result":"é"}'));
  expect([await node.call('health'), await node.call('health'), connections.opened]).toEqual(['é', 'é', 1]);
});

test.for([
  ['unreachable', outage('dead')],
  ['unreachable', (response: ServerResponse) => response.write('{"result":', () => response.destroy())],
  ['reply-too-large', outage('oversized')],
  ['reply-too-large', outage('endless')],
  ['redirected', (response: ServerResponse) => response.writeHead(302, { location: '/elsewhere' }).write('Moved')],
] as const)('a failure is %s, and leaves no connection open', async ([code, respond], context) => {
  const { node, connections } = await nodeThat(context, respond);
  await expect(node.call('health')).rejects.toMatchObject({ code });
  const opened = code === 'unreachable' ? 1 + REPEATS.afterLoss.length : 1;
  await expect.poll(() => connections).toEqual({ opened, closed: opened });
});
