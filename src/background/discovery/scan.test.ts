import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GAP, MAX_INDEXES, scan } from './scan.ts';

async function run(used: number[][], { failing = -1, stop = new AbortController(), stopAfter = Infinity } = {}) {
  const seen = used.map((): number[] => []);
  let looks = 0;
  await scan({
    reached: new Map(used.map((_, at) => [`${at}`, 0])),
    highest: -1,
    signal: stop.signal,
    async look(chainId, from, to) {
      const at = Number(chainId);
      if (++looks === stopAfter) stop.abort();
      for (let turn = 0; turn < (at * 7) % 5; turn++) await Promise.resolve();
      if (at === failing) return undefined;
      for (let index = from; index < to; index++) seen[at].push(index);
      return Math.max(-1, ...used[at].filter((index) => index >= from && index < to));
    },
  });
  return { seen, looks };
}

const upTo = (end: number) => Array.from({ length: end }, (_, index) => index);

test('every chain is looked at once for each index, up to a gap after the last that any chain uses', async () => {
  const chains = fc.array(fc.array(fc.nat(25), { maxLength: 3 }), { minLength: 1, maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(chains, async (used) => {
      let end = GAP;
      for (let index = 0; index < end; index++) if (used.flat().includes(index)) end = index + 1 + GAP;
      expect((await run(used)).seen).toEqual(used.map(() => upTo(end)));
    }),
  );
});

test('a chain that fails is not asked again, and the rest are finished', async () => {
  expect(await run([[0], [3]], { failing: 0 })).toEqual({ seen: [[], upTo(4 + GAP)], looks: 3 });
});

test('a node that calls every address used cannot make the search endless', async () => {
  expect((await run([upTo(1000)])).seen).toEqual([upTo(MAX_INDEXES)]);
});

test('no further chain is asked once it is stopped', async () => {
  expect(
    (
      await run(
        upTo(20).map(() => []),
        { stopAfter: 6 },
      )
    ).looks,
  ).toBe(6);
});
