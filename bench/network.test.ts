import { expect, test } from 'vitest';
import { countRoundTrips } from './network.ts';

test.each([
  ['no request', [], 0],
  ['requests side by side', [0, 1, 99], 1],
  ['one that waited for the first answer', [0, 60, 100], 2],
  ['a steady stream, which no pause divides', [0, 60, 120, 180, 240], 3],
])('counts the round trips of %s', (_, arrivals, expected) => {
  expect(countRoundTrips(arrivals, 100)).toBe(expected);
});
