import { expect, test } from 'vitest';
import type { ChainClient } from '../../client.ts';
import { DAY, SECOND } from '../../time.ts';
import { TIME_LIMIT, timeLimits } from './time-limit.ts';

const block = { height: 1000n, time: 5n * DAY };

function claiming(pace: bigint) {
  const blockchain = async (min: bigint, max: bigint) => [max, min].map((height) => ({ height, time: height * pace }));
  return { pool: { run: (task: (node: object) => unknown) => task({ blockchain }) } } as unknown as ChainClient;
}

test.each([
  ['six seconds', 6n * SECOND, 50n],
  ['no time', 0n, 1200n],
  ['less than none', -SECOND, 1200n],
  ['a day', DAY, 30n],
])('a node that claims %s a block moves the limit only within bounds', async (_, pace, blocks) => {
  expect(await timeLimits(claiming(pace), block, {})).toEqual({ timeoutHeight: block.height + blocks });
});

test('two unordered transactions made in one block get different times', async () => {
  const [a, b] = await Promise.all([1, 2].map(() => timeLimits(claiming(SECOND), block, { unordered: true })));
  expect(a?.timeoutTimestamp).not.toBe(b?.timeoutTimestamp);
  expect(((a?.timeoutTimestamp ?? 0n) - block.time) / SECOND).toBe(TIME_LIMIT / SECOND);
});
