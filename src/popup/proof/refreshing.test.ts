import { expect, test } from 'vitest';
import type { Schedule } from '../hooks.ts';
import { inTurn, settling, steadily, untilKnown } from './refreshing.ts';

const secondsOf = (schedule: Schedule, failing: boolean) =>
  [1, 2, 3, 4, 5].map((answers) => (schedule({ answers, failures: failing ? answers : 0 }) ?? Number.NaN) / 1000);

test.each([
  ['an open Home', settling, [10, 20, 30, 30, 30], [10, 20, 40, 40, 40]],
  ['a slow view', steadily(60_000), [60, 60, 60, 60, 60], [60, 60, 60, 60, 60]],
  ['the only other chain', inTurn(0, 1), [10, 60, 60, 60, 60], [10, 120, 240, 480, 960]],
  ['the third of 29', inTurn(2, 29), [30, 290, 290, 290, 290], [30, 580, 1160, 1200, 1200]],
  ['what never changes', untilKnown, Array(5).fill(Number.NaN), [40, 40, 40, 40, 40]],
])('the pauses of %s, working and dead', (_, schedule, working, dead) => {
  expect([secondsOf(schedule, false), secondsOf(schedule, true)]).toEqual([working, dead]);
});
