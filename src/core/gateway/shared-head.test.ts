import { expect, test, vi } from 'vitest';
import type { LightClient } from '../light/index.ts';
import type { RpcNode } from '../nodes/index.ts';
import { systemClock } from '../time.ts';
import { HEAD_SHARED_FOR } from './limits.ts';
import { sharingHead } from './shared-head.ts';

const node = { url: 'http://127.0.0.1:1' } as RpcNode;

function setUp() {
  const world = { now: 0n, height: 10n };
  const latest = vi.fn(async () => ({ claimed: { ...world }, verified: Promise.resolve({ ...world }) }));
  const inner = { latest, at: async (_: RpcNode, height: bigint) => ({ height }) } as unknown as LightClient;
  const light = sharingHead(inner, { ...systemClock, now: () => world.now });
  return { world, latest, light, newest: async () => (await (await light.latest(node)).verified).height };
}

test('a header is shared for a moment only', async () => {
  const { world, newest } = setUp();
  await newest();
  Object.assign(world, { now: HEAD_SHARED_FOR - 1n, height: 11n });
  expect(await newest()).toBe(10n);
  world.now++;
  expect(await newest()).toBe(11n);
});

test('the sharing ends once a receipt has shown a higher block', async () => {
  const { world, light, newest } = setUp();
  await newest();
  world.height = 11n;
  await light.at(node, 11n);
  expect(await newest()).toBe(11n);
});

test('a failure is not shared with later requests', async () => {
  const { latest, newest } = setUp();
  latest.mockRejectedValueOnce(new Error('down'));
  await expect(newest()).rejects.toThrow('down');
  await expect.poll(newest).toBe(10n);
});
