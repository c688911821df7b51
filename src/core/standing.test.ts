import { expect, test } from 'vitest';
import { caveatOf, standingOf } from './standing.ts';

const under = (kind: string) => ({ kind: 'proven', root: { kind } });
const reported = { kind: 'reported' };

test.each([
  [[under('pinned')], 'proven', ''],
  [[under('agreed'), under('pinned')], 'proven', ''],
  [[under('few')], 'few', ' (too few sources)'],
  [[under('pinned'), under('few')], 'few', ' (too few sources)'],
  [[reported], 'reported', ' (not proven)'],
  [[under('few'), reported], 'reported', ' (not proven)'],
])('%j stands as %s', (bases, standing, caveat) => {
  expect(standingOf(...bases)).toBe(standing);
  expect(caveatOf(standingOf(...bases))).toBe(caveat);
});
