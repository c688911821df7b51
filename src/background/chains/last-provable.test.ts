import { describe, expect, test, vi } from 'vitest';
import { fromUtf8 } from '../../core/bytes.ts';
import { timeAt } from '../../core/light/testing/chain.ts';
import { outcomeOf } from '../../core/light/testing/network.ts';
import type { Snapshot } from '../../core/proofs/index.ts';
import { textEntries } from '../../core/proofs/testing/tree.ts';
import { appWorld } from '../../core/proofs/testing/world.ts';
import { HOUR } from '../../core/time.ts';
import { readLastProvable } from './last-provable.ts';

const getB = (snapshot: Snapshot) => snapshot.get('bank', fromUtf8('b'));

/** The chain was last read at block 10, when the figure was 1. */
async function atBlock20(nodes: number) {
  const w = appWorld({ bank: textEntries({ b: '1' }) }, { nodes, later: { bank: textEntries({ b: '2' }) } });
  await w.client.read(getB);
  w.advance(20n);
  return w;
}

describe('on a chain that has stopped', () => {
  test('a screen gets the last provable figure with its date and the reason, and planning gets none', async () => {
    const w = await atBlock20(2);
    w.nodes[0].tip = 18n;
    w.clock.time += HOUR;
    expect(await readLastProvable(w.client, getB, { recent: true })).toMatchObject({
      reading: { value: fromUtf8('2'), basis: { kind: 'proven', height: 19n, time: timeAt(20n) } },
      problem: { code: 'stale-header' },
    });
    w.nodes[0].tip = 20n;
    expect(await outcomeOf(w.client.read(getB))).toBe('Unavailable stale-header');
  });

  test('no node can take a screen back below what was verified', async () => {
    const w = await atBlock20(1);
    await w.client.read(getB);
    w.clock.time += HOUR;
    vi.spyOn(w.client.pool, 'report').mockReturnValue([{ height: 12n }]);
    expect(await outcomeOf(readLastProvable(w.client, getB, {}))).toBe('Unavailable stale-header');
  });

  test('one that runs has no such reason', async () => {
    expect((await readLastProvable((await atBlock20(2)).client, getB, {})).problem).toBeUndefined();
  });
});
