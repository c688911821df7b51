import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isNews, mayTryAgain, nextSequence, type PendingTx, type Progress } from './pending-tx.ts';

type Stage = Progress['stage'];
const STAGES: Stage[] = ['signed', 'sent', 'refused', 'included', 'unknown', 'succeeded', 'failed', 'dead'];
const at = (stage: Stage) => ({ stage }) as Progress;
const pendingTx = (stage: Stage, sequence?: bigint) => ({ sequence, progress: at(stage) }) as PendingTx;

test.each<[Stage, Stage, boolean]>([
  ['signed', 'sent', true],
  ['sent', 'refused', true],
  ['refused', 'succeeded', true],
  ['included', 'dead', true],
  ['unknown', 'succeeded', true],
  ['sent', 'signed', false],
  ['included', 'refused', false],
  ['included', 'sent', false],
  ['unknown', 'sent', false],
])('from %s, %s is news: %s', (current, next, expected) => {
  expect(isNews(at(next), at(current))).toBe(expected);
});

test.each<Stage>(['succeeded', 'failed', 'dead'])('nothing changes an ending of %s', (ending) => {
  expect(STAGES.filter((next) => isNews(at(next), at(ending)))).toEqual([]);
});

test.each<[string, PendingTx[], bigint]>([
  ['nothing queued', [], 4n],
  ['two pending', [pendingTx('sent', 4n), pendingTx('signed', 5n)], 6n],
  ['a success that a lagging node does not show yet', [pendingTx('succeeded', 4n)], 5n],
  ['a gap that a dead one left', [pendingTx('dead', 4n), pendingTx('sent', 5n)], 4n],
  ['a refused one', [pendingTx('sent', 4n), pendingTx('refused', 5n)], 5n],
  ['an unordered one', [pendingTx('sent')], 4n],
])('the next sequence, from 4, with %s', (_, pendingTxs, expected) => {
  expect(nextSequence(4n, pendingTxs)).toBe(expected);
});

test('sends in a row take rising sequences, however far the proven one lags', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 63n), fc.array(fc.nat(), { maxLength: 30 }), (first, lags) => {
      const queue: PendingTx[] = [];
      for (const lag of lags)
        queue.push(pendingTx('sent', nextSequence(first + BigInt(lag % (queue.length + 1)), queue)));
      expect(queue.map(({ sequence }) => sequence)).toEqual(lags.map((_, index) => first + BigInt(index)));
    }),
  );
});

test('another attempt is allowed only where it could not pay twice', () => {
  const allowedAfter = (sequence: bigint | undefined) =>
    STAGES.filter((stage) => mayTryAgain([pendingTx('dead', 1n), pendingTx(stage, 7n)], sequence));
  expect(allowedAfter(7n)).toEqual(['refused', 'failed', 'dead']);
  expect(allowedAfter(8n)).toEqual(['failed', 'dead']);
  expect(mayTryAgain([pendingTx('refused')], undefined)).toBe(false);
});
