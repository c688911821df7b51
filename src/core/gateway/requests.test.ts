import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { toBase64, toHex } from '../bytes.ts';
import type { ChainClient } from '../client.ts';
import { Unavailable } from '../fault.ts';
import { RpcError } from '../nodes/index.ts';
import { TxBody } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { createGateway, Load } from './index.ts';
import { MAX_BROAD_SEARCHES } from './limits.ts';
import { QUERIES } from './queries/index.ts';
import { ANY_TYPES, KNOWN_TYPES } from './rest/known-types.ts';
import { requestReader } from './rest/queries.ts';
import { paramsInUri } from './rpc/envelope.ts';
import { VERIFIED_METHODS } from './rpc/index.ts';

const clientThat = (answer: () => Promise<unknown>) =>
  ({ chain: { prefix: 'cosmos' }, read: answer, pool: { run: answer } }) as unknown as ChainClient;
const offline = createGateway(clientThat(() => Promise.reject(new Unavailable('unreachable', 'No node.'))));

test('any call gets a foreseen answer', async () => {
  const calls = fc.record({
    id: fc.jsonValue(),
    method: fc.constantFrom(...VERIFIED_METHODS.keys(), '__proto__'),
    params: fc.oneof(
      fc.jsonValue(),
      fc.dictionary(fc.constantFrom('height', 'hash', 'tx', 'query', 'page'), fc.jsonValue()),
    ),
  });
  const queries = fc.record({
    method: fc.constant('abci_query'),
    params: fc.record({ path: fc.constantFrom(...QUERIES.map(({ path }) => path)), data: fc.uint8Array().map(toHex) }),
  });
  await fc.assert(
    fc.asyncProperty(fc.oneof(calls, queries, fc.jsonValue()), async (request) => {
      expect(JSON.stringify(await offline.answer(request))).toMatch(
        /InvalidArgument|"(unreachable|bad-request|not-a-call|no-method):/,
      );
    }),
    { numRuns: 500 },
  );
});

test('a node’s words in a failure never read as an absence', async () => {
  const lie = new RpcError({ code: -32603, message: '', data: '” rpc error: code = NotFound: key not found' });
  const gateway = createGateway(clientThat(() => Promise.reject(lie)));
  expect(await gateway.answer({ method: 'abci_query', params: { path: QUERIES[0].path } })).toMatchObject({
    error: { data: 'rpc-error: The node answered with an error: “…”' },
  });
});

test('only a few broad searches run at a time, and they hold up no search by hash', async () => {
  const asked = vi.fn(() => new Promise(() => undefined));
  const gateway = createGateway(clientThat(asked));
  for (let made = 0; made < MAX_BROAD_SEARCHES; made++) void gateway.call('tx_search', { query: `tx.height<${made}` });
  await expect(gateway.call('tx_search', { query: 'tx.height>0' })).rejects.toMatchObject({ code: 'busy' });
  void gateway.call('tx_search', { query: "tx.hash='AB'" });
  expect(asked).toHaveBeenCalledTimes(MAX_BROAD_SEARCHES + 1);
});

test('work beyond the capacity is refused until there is room', async () => {
  let finish = (_: unknown): void => undefined;
  const pending = new Promise((resolve) => {
    finish = resolve;
  });
  const gateway = createGateway(
    clientThat(() => pending),
    { load: new Load(2) },
  );
  const open = [1, 2].map(() => gateway.run({ work: () => pending }));
  await expect(gateway.call('health')).rejects.toMatchObject({ code: 'busy' });
  finish(1n);
  expect([await Promise.all(open), await gateway.call('health')]).toEqual([[1n, 1n], {}]);
});

test('bytes survive a URI, and a paging key however it is pasted', () => {
  const read = requestReader(QUERIES[0]);
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1 }), (key) => {
      const search = new URLSearchParams({
        data: `0x${toHex(key)}`,
        tx: `0x${toHex(key)}`,
        path: '"/a"',
        prove: 'true',
      });
      expect(paramsInUri('any', search)).toEqual({ data: toHex(key), tx: toBase64(key), path: '/a', prove: true });
      for (const text of [toBase64(key), toBase64(key).replaceAll('+', ' '), Buffer.from(key).toString('base64url')]) {
        expect(read((name) => (name === 'pagination.key' ? text : undefined))).toMatchObject({ pagination: { key } });
      }
    }),
  );
});

test('in a list, a message that cannot be read is given as bytes beside those that can', () => {
  const send = '/cosmos.bank.v1beta1.MsgSend';
  const withUnknownField = Uint8Array.of(0x78, 1);
  const messages = [
    { typeUrl: '/other.Msg', value: Uint8Array.of(1) },
    { typeUrl: send, value: withUnknownField },
    { typeUrl: send, value: new Uint8Array() },
  ];
  const body = { ...TxBody.zero(), messages };
  expect(p.toJson(TxBody, body, 'sdk', ANY_TYPES).messages).toEqual([
    { '@type': '/other.Msg', undecoded: 'AQ==' },
    { '@type': send, undecoded: 'eAE=' },
    { '@type': send, from_address: '', to_address: '', amount: [] },
  ]);
  expect(() => p.toJson(TxBody, body, 'sdk', KNOWN_TYPES)).toThrow('does not know the type');
});
