import { sha256 } from '@noble/hashes/sha2.js';
import { max } from '../bigint.ts';
import { fromUtf8 } from '../bytes.ts';
import type { Strategy } from '../chains/strategy.ts';
import { MILLISECOND } from '../time.ts';
import type { Health } from './health.ts';

export interface Candidate {
  url: string;
  weight: number;
  health: Pick<Health, 'latency' | 'silence'> & Partial<Pick<Health, 'backlog'>>;
}

/** Puts nodes in the order in which to try them. */
export type Order = <C extends Candidate>(candidates: C[], key: string) => C[];

/** An untried node ranks behind the fast ones, and ahead of the slow. */
const ASSUMED_LATENCY = 300n * MILLISECOND;

export function sortBy<T>(items: T[], score: (item: T) => number): T[] {
  return items
    .map((item) => ({ item, score: score(item) }))
    .sort((a, b) => a.score - b.score)
    .map(({ item }) => item);
}

/** A request that is still open counts too, so a node that has begun to hang drops back before it times out. */
export function slowness({ health: { latency = ASSUMED_LATENCY, silence, backlog = 0n } }: Candidate): number {
  return Number(max(silence, latency) + backlog);
}

/** Of draws that are uniform in [0, 1), the lowest of these falls to each node in proportion to its weight. */
const weighted = (draw: number, weight: number): number => -Math.log(1 - draw) / weight;

function hashDraw(key: string, url: string): number {
  return new DataView(sha256(fromUtf8(`${key} ${url}`)).buffer).getUint32(0) / 2 ** 32;
}

/** Smooth round robin: weights of 2 and 1 give a, b, a rather than a, a, b, and equal weights give a plain rotation. */
function roundRobin(weightOf: (candidate: Candidate) => number): Order {
  const credits = new Map<string, number>();
  const creditOf = ({ url }: Candidate): number => credits.get(url) ?? 0;
  return (candidates) => {
    for (const candidate of candidates) credits.set(candidate.url, creditOf(candidate) + weightOf(candidate));
    const order = sortBy(candidates, (candidate) => -creditOf(candidate));
    const total = candidates.reduce((sum, candidate) => sum + weightOf(candidate), 0);
    if (order[0]) credits.set(order[0].url, creditOf(order[0]) - total);
    return order;
  };
}

export function createOrder(strategy: Strategy, random: () => number): Order {
  const weightedRandom: Order = (candidates) => sortBy(candidates, ({ weight }) => weighted(random(), weight));
  switch (strategy) {
    case 'fastest':
      // Ties fall at random, so that new wallets do not all call on the first node of a list.
      return (candidates, key) => sortBy(weightedRandom(candidates, key), slowness);
    case 'random':
      return (candidates) => sortBy(candidates, random);
    case 'weighted-random':
      return weightedRandom;
    case 'round-robin':
      return roundRobin(() => 1);
    case 'weighted-round-robin':
      return roundRobin(({ weight }) => weight);
    case 'hash':
      // Rendezvous hashing: when a node leaves, only its own accounts move.
      return (candidates, key) => sortBy(candidates, ({ url, weight }) => weighted(hashDraw(key, url), weight));
  }
}
