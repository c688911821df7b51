import { sha256 } from '@noble/hashes/sha2.js';
import { vi } from 'vitest';
import { fromUtf8 } from '../../bytes.ts';
import { systemClock } from '../../time.ts';
import { createPool, type PoolOptions } from '../pool.ts';
import type { RpcNode, RunOptions } from '../types.ts';
import { type Behaviour, fakeNetwork } from './fake-nodes.ts';

export const nameOf = (node: { url: string }) => new URL(node.url).hostname;
export const nodesNamed = (weights: Record<string, number>) =>
  Object.entries(weights).map(([name, weight]) => ({ url: `https://${name}`, operator: name, weight }));

export function seededRandom() {
  let draws = 0;
  return () => new DataView(sha256(fromUtf8(`${draws++}`)).buffer).getUint32(0) / 2 ** 32;
}

/** Runs fake timers until `work` settles, and gives its value or its error, with the time that passed. */
export async function settle<T>(work: Promise<T>) {
  const [start, outcome] = [Date.now(), {} as { value?: T; error?: unknown; millis?: number }];
  void work
    .then(
      (value) => ({ value }),
      (error) => ({ error }),
    )
    .then((result) => Object.assign(outcome, result, { millis: Date.now() - start }));
  while (outcome.millis === undefined) await vi.advanceTimersByTimeAsync(10);
  return outcome;
}

/** A pool over nodes in memory, for fake timers. Among equals, the first named is tried first. */
export function fakePool(behaviours: Record<string, Behaviour>, options: Partial<PoolOptions> = {}) {
  const network = fakeNetwork(behaviours);
  const nodes = nodesNamed(Object.fromEntries(Object.keys(behaviours).map((name) => [name, 1])));
  const pool = createPool({ nodes, fetch: network.fetch, clock: systemClock, random: () => 0.5, ...options });
  const ping = async (node: RpcNode) => node.call('ping').then(() => nameOf(node));
  return {
    ...network,
    pool,
    ping,
    run: (runOptions?: RunOptions) => settle(pool.run(ping, runOptions)),
    asked: () => network.requests.splice(0).map(({ url }) => url.hostname),
    states: () => Object.fromEntries(pool.report().map((report) => [nameOf(report), report.state])),
  };
}
