import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareBytes, EMPTY } from '../../bytes.ts';
import type { ListOptions } from '../../proofs/index.ts';
import { MAX_SCANNED_BLIND } from '../limits.ts';
import { type PageRequest, paged, type Range } from './paging.ts';

function numbersBelow(count: number, every = 1): Range<number> {
  const all = Array.from({ length: count }, (_, at) => ({ key: Uint8Array.of(7, at >> 8, at & 255), value: EMPTY }));
  const numberOf = ({ key }: { key: Uint8Array }) => key[1] * 256 + key[2];
  async function list(_: Uint8Array, { limit, from = EMPTY }: ListOptions) {
    const ahead = all.filter(({ key }) => compareBytes(key, from) >= 0);
    return { entries: ahead.slice(0, limit), complete: ahead.length <= limit };
  }
  const keep = every > 1 ? (entry: { key: Uint8Array }) => numberOf(entry) % every === 0 : undefined;
  return { store: { list }, prefix: Uint8Array.of(7), blind: true, keep, item: numberOf };
}

const page = (range: Range<number>, asked: Partial<PageRequest>) =>
  paged('items', range, { key: EMPTY, offset: 0n, limit: 0n, countTotal: false, reverse: false, ...asked });

test('following the keys gives every item once, even where a walk is cut short', async () => {
  const shapes = [
    fc.nat(2 * MAX_SCANNED_BLIND + 50),
    fc.constantFrom(1, 2, 400),
    fc.bigInt(20n, 1000n),
    fc.boolean(),
  ] as const;
  await fc.assert(
    fc.asyncProperty(...shapes, async (count, every, limit, backwards) => {
      const [range, reverse, seen] = [
        numbersBelow(count, every),
        backwards && count <= MAX_SCANNED_BLIND,
        [] as number[],
      ];
      let key = EMPTY;
      do {
        const { items, pagination } = await page(range, { key, limit, reverse });
        expect(items.length).toBeLessThanOrEqual(limit);
        seen.push(...items);
        key = pagination.nextKey;
      } while (key.length > 0);
      const wanted = [...Array(count).keys()].filter((number) => number % every === 0);
      expect(seen).toEqual(reverse ? wanted.reverse() : wanted);
    }),
  );
});

test.each([{}, { limit: 1n, countTotal: true }, { limit: 1n, reverse: true }, { limit: 1n, offset: 2n ** 64n - 1n }])(
  'what needs more than the limit of a list is refused, and not guessed: %o',
  async (asked) => {
    await expect(page(numbersBelow(MAX_SCANNED_BLIND + 1), asked)).rejects.toMatchObject({ code: 'list-too-long' });
    await expect(page(numbersBelow(MAX_SCANNED_BLIND), asked)).resolves.toHaveProperty('items');
  },
);
