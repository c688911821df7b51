import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { DAY, SECOND } from '../time.ts';
import { decodeWire, encodeWire } from '../wire.ts';
import { MAX_ANCHORS } from './limits.ts';
import { decodeRecord, encodeRecord, type TrustRecord } from './record.ts';
import { CHAIN_ID, fakeChain, forkAt, team } from './testing/chain.ts';
import { checkpointAt, nodesOn, outcomeOf, world } from './testing/network.ts';
import { RECORD_V1 } from './testing/record-v1.ts';
import { RECORD_V2 } from './testing/record-v2.ts';
import { memoryStorage } from './testing/storage.ts';

const real = fakeChain();
const invented = fakeChain({ validatorsAt: () => team('z') });

describe('the trust record', () => {
  const sample = decodeRecord(RECORD_V1, CHAIN_ID) as TrustRecord;
  // biome-ignore lint/suspicious/noExplicitAny: the edits break the record's types on purpose
  const edited = (edit: (record: any) => unknown) => {
    const record = decodeWire(RECORD_V1);
    edit(record);
    return encodeWire(record);
  };

  test('of version 1 still opens, halt and all', async () => {
    const { light } = world(nodesOn(real), undefined, memoryStorage(RECORD_V1));
    expect(await light.status()).toMatchObject({
      state: 'halted',
      root: { kind: 'pinned', height: 5n },
      trustingPeriod: 14n * DAY,
      halt: { sides: [{ header: forkAt(15n).header(20n) }, { header: real.header(20n), evidence: 'accepted' }] },
    });
    expect(decodeRecord(encodeRecord(sample), CHAIN_ID)).toEqual(sample);
  });

  test('of version 2 opens, dispute and all', async () => {
    const { light } = world(nodesOn(real), undefined, memoryStorage(RECORD_V2));
    expect(await light.status()).toMatchObject({
      state: 'disputed',
      root: { kind: 'few', height: 18n },
      dispute: { nodes: ['http://late.test'] },
      periodProven: false,
    });
    expect(decodeRecord(RECORD_V2, CHAIN_ID)?.longestStep).toBe(3n * SECOND);
  });

  test.each([
    ['cut off', RECORD_V1.slice(0, -9)],
    ['of a later version', edited((record) => Object.assign(record, { version: 3 }))],
    ['of another chain', edited((record) => Object.assign(record, { chainId: 'test-2' }))],
    ['without anchors', edited((record) => record.anchors.pop())],
    ['with too many', edited((record) => record.anchors.push(...Array(MAX_ANCHORS).fill(record.anchors[0])))],
    ['with a changed header', edited((record) => record.anchors[0].appHash[0]++)],
  ])('%s is neither used nor overwritten without consent', async (_, text) => {
    const w = world(nodesOn(real), undefined, memoryStorage(text));
    expect(await outcomeOf(w.at(10n))).toBe('Fault trust-unreadable');
    expect([await outcomeOf(w.latest()), await w.state()]).toEqual(['Fault trust-unreadable', 'unreadable']);
    expect(w.storage.text).toBe(text);
    await w.light.renew();
    expect((await w.latest()).height).toBe(20n);
  });

  test('with a changed validator set has the true one fetched again', async () => {
    const text = edited((record) => {
      record.halt = undefined;
      record.successors = team('z');
    });
    expect(await outcomeOf(world(nodesOn(invented), undefined, memoryStorage(text)).latest())).toBe(
      'Unavailable root-mismatch',
    );
    expect(await outcomeOf(world(nodesOn(real), undefined, memoryStorage(text)).latest())).toBe('passed');
  });

  test('never opens with another header, whatever character is changed', () => {
    fc.assert(
      fc.property(fc.nat(RECORD_V1.length - 1), fc.string({ maxLength: 1 }), (at, character) => {
        const record = decodeRecord(RECORD_V1.slice(0, at) + character + RECORD_V1.slice(at + 1), CHAIN_ID);
        if (record) expect(record.anchors[0]).toMatchObject(real.header(5n));
      }),
    );
  });

  test('stays bounded, and keeps headers from all along the way', async () => {
    const chain = fakeChain({ validatorsAt: () => team('a') });
    const [node] = nodesOn(chain);
    const w = world([node], checkpointAt(chain, 5n));
    for (let height = 20n; height <= 140n; height++) {
      w.advance(height);
      await w.latest();
    }
    const heights = decodeRecord(w.storage.text as string, CHAIN_ID)?.anchors.map(({ height }) => Number(height)) ?? [];
    expect(heights).toHaveLength(MAX_ANCHORS);
    expect([heights[0], ...heights.slice(-3)]).toEqual([5, 138, 139, 140]);
    expect(Math.max(...heights.slice(2).map((height, index) => height - heights[index + 1]))).toBeLessThan(9);

    // A header that was just asked for is kept, however close it is to others.
    const squeezed = heights.find((height, index) => heights[index + 1] === height + 2) as number;
    await w.at(BigInt(squeezed + 1));
    w.advance(140n);
    await w.at(BigInt(squeezed + 1));
    expect(node.calls).toEqual([]);
  });

  test('is written when the unbonding time changes, and not when it is only proven again', async () => {
    const w = world(nodesOn(real));
    await w.latest();
    const save = vi.spyOn(w.storage, 'save');
    for (const days of [21n, 21n, 14n]) await w.light.setUnbondingTime(days * DAY);
    expect(save).toHaveBeenCalledTimes(2);
  });

  test('is read again after a failure, and is not written by a closed client', async () => {
    const storage = memoryStorage();
    const w = world(nodesOn(real), undefined, storage);
    const { load } = storage;
    storage.load = () => Promise.reject(new Error('busy'));
    await expect(w.latest()).rejects.toThrow('busy');
    storage.load = load;
    w.light.close();
    await w.latest();
    expect(storage.text).toBeUndefined();
  });
});
