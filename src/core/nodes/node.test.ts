import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Fault } from '../fault.ts';
import { systemClock, ZERO_TIME } from '../time.ts';
import { createRpcNode, MAX_VALIDATORS } from './index.ts';
import { answering, fakeNetwork, type RpcCall, rpcError } from './testing/fake-nodes.ts';

function nodeThat(answer: (call: RpcCall) => object) {
  const { fetch, requests } = fakeNetwork({ node: answering(answer) });
  return { node: createRpcNode({ url: 'https://node', fetch, clock: systemClock }), requests };
}
const giving = (result: unknown) => nodeThat(() => ({ result })).node;

const validator = (power: unknown) => ({
  address: 'AB',
  pub_key: { type: 'any/Key', value: 'AAE=' },
  voting_power: power,
});

function pages(total: number, perPage = 100) {
  return ({ params }: RpcCall) => {
    const start = (Number(params.page) - 1) * perPage;
    if (start >= total) return rpcError('page should be within [1, 1] range');
    const validators = Array.from({ length: Math.min(perPage, total - start) }, (_, n) => validator(`${start + n}`));
    return { result: { block_height: params.height, validators, total: `${total}` } };
  };
}

describe('validators', () => {
  test.each([
    { name: 'one page', total: 100, expected: undefined, trips: [1] },
    { name: 'three pages', total: 250, expected: undefined, trips: [1, 2] },
    { name: 'three pages, foreseen', total: 250, expected: 250, trips: [3] },
    { name: 'fewer than foreseen', total: 50, expected: 250, trips: [3] },
    { name: 'more than foreseen', total: 250, expected: 150, trips: [2, 1] },
    { name: 'pages of 30', total: 70, perPage: 30, expected: 70, trips: [1, 2] },
    { name: 'the most that a chain can have', total: MAX_VALIDATORS, expected: 1e9, trips: Array(10).fill(10) },
  ])('$name', async ({ total, perPage, expected, trips }) => {
    const { node, requests } = nodeThat(pages(total, perPage));
    const powers = (await node.validators(7n, expected)).map(({ power }) => Number(power));
    expect(powers).toEqual([...Array(total).keys()]);
    expect(requests.map(({ calls }) => calls.length)).toEqual(trips);
  });

  test.each([
    { name: 'a million validators', answer: pages(1_000_000), fault: { name: 'Lie', code: 'too-many-validators' } },
    {
      name: 'one over the limit',
      answer: pages(MAX_VALIDATORS + 1),
      fault: { name: 'Lie', code: 'too-many-validators' },
    },
    { name: 'one validator a page', answer: pages(MAX_VALIDATORS, 1), fault: { code: 'malformed-reply' } },
    { name: 'empty pages', answer: pages(5, 0), fault: { code: 'malformed-reply' } },
    { name: 'an overfull page', answer: pages(500, 101), fault: { code: 'malformed-reply' } },
  ])('a claim of $name is refused at the first page', async ({ answer, fault }) => {
    const { node, requests } = nodeThat(answer);
    await expect(node.validators(7n)).rejects.toMatchObject(fault);
    expect(requests).toHaveLength(1);
  });

  const withPower = (power: unknown) =>
    giving({ block_height: '7', validators: [validator(power)], total: '1' }).validators(7n);

  test('the highest power keeps every digit', async () => {
    expect(await withPower('9223372036854775807')).toMatchObject([{ power: 2n ** 63n - 1n, keyType: 'any/Key' }]);
  });

  test.each(['9223372036854775808', `${10n - 2n ** 64n}`, '-1', '1e3', '0x10', '', 2 ** 53, 1.5, null])(
    'a power of %j is refused, by name',
    async (power) => {
      await expect(withPower(power)).rejects.toMatchObject({
        code: 'malformed-reply',
        message: expect.stringContaining('validators.0.voting_power'),
      });
    },
  );
});

const header = { version: { block: '11' }, chain_id: 'c', height: '7', time: '1970-01-01T00:00:01.00000002Z' };
const absent = { block_id_flag: 1, validator_address: '', timestamp: '0001-01-01T00:00:00Z', signature: null };
const commit = {
  signed_header: { header, commit: { height: '7', round: 0, block_id: { hash: 'AB' }, signatures: [absent] } },
};

test('times keep their nanoseconds, and what Go leaves out is zero', async () => {
  expect(await giving(commit).commit(7n)).toMatchObject({
    header: { time: 1_000_000_020n, version: { block: 11n, app: 0n }, appHash: new Uint8Array() },
    commit: { signatures: [{ flag: 1, time: ZERO_TIME, signature: new Uint8Array() }] },
  });
});

test('a reply for another height is a lie', async () => {
  const node = giving({ ...commit, block_height: '7', total: '0', height: '7', block: { header, data: {} } });
  for (const method of ['commit', 'validators', 'block', 'blockResults'] as const) {
    await expect(node[method](7n)).resolves.toBeDefined();
    await expect(node[method](8n)).rejects.toMatchObject({ name: 'Lie', code: 'wrong-height', node: 'https://node' });
  }
});

test('a null commit means that the node is not there yet', async () => {
  await expect(giving(null).commit(7n)).rejects.toMatchObject({ name: 'Unavailable', code: 'height-ahead' });
});

test('a transaction proof of another shape counts as none', async () => {
  const reply = { hash: 'AB', height: '7', index: 0, tx: 'AA==', tx_result: {} };
  const proofOf = async (proof: unknown) => (await giving({ ...reply, proof }).tx(new Uint8Array(32)))?.proof;
  expect(await proofOf({ proof: { total: '2', index: '1', aunts: ['AQ=='] } })).toEqual({
    total: 2n,
    index: 1n,
    aunts: [Uint8Array.of(1)],
  });
  expect(await proofOf({ data: ['AA=='], share_proofs: [] })).toBeUndefined();
  expect(await proofOf({ proof: [1] })).toBeUndefined();
});

test('a broadcast with no code is not taken for a success', async () => {
  await expect(giving({ hash: 'AB' }).broadcast('sync', new Uint8Array(1))).rejects.toMatchObject({
    code: 'malformed-reply',
  });
});

test('a full mempool is a refusal of the transaction, as the SDK has it', async () => {
  const { node } = nodeThat(() => rpcError('mempool is full: number of txs 5000 (max: 5000)'));
  expect(await node.broadcast('sync', new Uint8Array(1))).toMatchObject({ code: 20, codespace: 'sdk' });
});

test('any value in any place of a commit gives a commit or a fault', async () => {
  const paths = (value: unknown): string[][] =>
    typeof value === 'object' && value
      ? Object.entries(value).flatMap(([key, item]) => [[key], ...paths(item).map((rest) => [key, ...rest])])
      : [];
  const put = (holder: unknown, [key, ...rest]: string[], value: unknown): unknown =>
    key === undefined
      ? value
      : Object.assign(structuredClone(holder as object), {
          [key]: put(Reflect.get(holder as object, key), rest, value),
        });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...paths(commit)), fc.jsonValue(), async (path, value) => {
      const outcome = await giving(put(commit, path, value))
        .commit()
        .catch((error) => error);
      expect(outcome instanceof Fault || typeof outcome.header.height === 'bigint').toBe(true);
    }),
    { numRuns: 200 },
  );
});
