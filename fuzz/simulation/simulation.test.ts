import { beforeAll, expect, test } from 'vitest';
import { type Fix, loadSimulation } from './load.ts';
import type { Property, simulate } from './run.ts';
import { survey } from './survey.ts';

const SEEDS = 200;
const PATIENCE = 300_000;

/** A property that held only because its situation never arose would show nothing. */
const SITUATIONS = [
  'a false agreed root outvoted the honest nodes',
  'a false figure was shown under a root that was agreed',
  'a false figure was shown under a root that was few',
  'a false figure was shown under a root that was pinned',
  'a fork was believed above the tip',
  'a fork was believed at the tip',
  'a fork was believed below the tip',
  'a lagging node answered',
  'a liar was banned',
  'a node claimed a false height',
  'a node had pruned the block',
  'a node hung',
  'a node returned',
  'a node said "no such store"',
  'a node served a false proof',
  'a node served a false signature',
  'a node served a fork (equivocation)',
  'a node served a fork (founders)',
  'a node served a fork (lunatic)',
  'a node served a fork (minority)',
  'a node served a grafted chain',
  'a node served a relabelled vote',
  'a node served an invented chain',
  'a node stated a false unbonding time',
  'a node was added',
  'a node was gone',
  'a past height was read',
  'a stalled node answered',
  'a true figure was shown under a root that was agreed',
  'a true figure was shown under a root that was few',
  'a true figure was shown under a root that was pinned',
  'a weak root needed consent',
  'an honest node ended false figures under a root that was agreed',
  'an honest node ended false figures under a root that was few',
  'an honest node ended false figures under a root that was pinned',
  'evidence was sent',
  'reads ran side by side',
  'the chain was disputed',
  'the chain was halted',
  'the chain was lapsed',
  'the true figure came in spite of liars',
  'the true figure came in the end',
  'the wallet restarted',
  'the wallet restarted during a read',
  'the wallet was closed for days',
  'trust lapsed',
];

let run: typeof simulate;
beforeAll(async () => {
  run = await loadSimulation();
}, PATIENCE);

test(`every property holds under ${SEEDS} seeds, and under as many more as it takes for every situation to arise`, {
  timeout: PATIENCE,
}, async () => {
  let unmet = SITUATIONS;
  // Any change to the client's requests deals the seeds anew, and the rarest situations arise under few of them.
  for (let from = 1; from <= SEEDS || (unmet.length > 0 && from <= 5 * SEEDS); from += 50) {
    const { counts, failures } = await survey(run, from, 50);
    expect(Object.fromEntries(failures)).toEqual({});
    unmet = unmet.filter((situation) => !counts.has(situation));
  }
  expect(unmet).toEqual([]);
});

test('a seed gives the same run, call for call, whatever ran before it', { timeout: PATIENCE }, async () => {
  const fresh = await loadSimulation();
  for (const seed of [3, 2, 1]) {
    const { trace } = await fresh(seed, true);
    expect(trace.join()).toContain('answers abci_query');
    expect((await run(seed, true)).trace).toEqual(trace);
  }
});

test.each<{ fix: Fix; property: Property; detail: RegExp; from?: number }>([
  { fix: 'first-contact', property: 'weak-root-without-consent', detail: /A false figure rests on the word of liar/ },
  { fix: 'own-header', property: 'honest-node-banned', detail: /proof-wrong-root/ },
  // The witnesses of later headers expose most forks anyway, so the search starts near a seed where they do not.
  { fix: 'asking-again', property: 'false-figure-stays', detail: /still shown/, from: 450 },
])('without the fix $fix it finds $property', { timeout: PATIENCE }, async ({ fix, property, detail, from = 1 }) => {
  const broken = await loadSimulation(fix);
  let found = '';
  for (let seed = from; seed < from + 5 * SEEDS && !detail.test(found); seed++) {
    found = (await broken(seed)).violations.get(property) ?? '';
  }
  expect(found).toMatch(detail);
});
