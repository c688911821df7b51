import type { Conduct } from '../devnet/liar/behaviour.ts';
import { type Script, startProxy } from '../devnet/liar/proxy.ts';

export const LATENCY_MS = 100;

const MOST_NODES = 6;

export interface Traffic {
  roundTrips: number;
  /** The method of every call. */
  methods: string[];
  /** The same, by HTTP request. */
  requests: string[][];
}

/** A proxy before each node, which holds every request back. */
export interface SlowNetwork {
  urls: [string, ...string[]];
  /** Up to six, of which some may stand before the same node. */
  urlsOf(count: number): string[];
  /** Starts nodes that answer by themselves. Their requests are recorded with the rest. */
  addNodes(count: number, conduct: Conduct): Promise<string[]>;
  latencyMs: number;
  /** Runs `work`, and tells what reached the proxies meanwhile. */
  record<T>(work: () => Promise<T>): Promise<Traffic & { value: T }>;
  stop(): Promise<void>;
}

/**
 * The longest run of requests in which each came late enough to have waited for the answer to the one before. A slow
 * computer can raise this count, but nothing can lower it.
 */
export function countRoundTrips(arrivals: readonly number[], latencyMs: number): number {
  let [count, answeredAt] = [0, Number.NEGATIVE_INFINITY];
  for (const at of arrivals) {
    if (at >= answeredAt) [count, answeredAt] = [count + 1, at + latencyMs];
  }
  return count;
}

export async function startSlowNetwork(nodes: readonly string[]): Promise<SlowNetwork> {
  const arrivals: number[] = [];
  const script: Script = {
    conduct: {},
    requests: [],
    // A proxy reads this once for each request, as it arrives.
    get latencyMs() {
      arrivals.push(performance.now());
      return network.latencyMs;
    },
  };
  const proxies = await Promise.all(
    Array.from({ length: MOST_NODES }, (_, index) => startProxy(nodes[index % nodes.length] as string, script)),
  );
  const urlsOf = (count: number): string[] => proxies.slice(0, count).map(({ url }) => url);
  const network: SlowNetwork = {
    urls: urlsOf(nodes.length) as SlowNetwork['urls'],
    urlsOf,
    async addNodes(count, conduct) {
      const own = { conduct, latencyMs: LATENCY_MS, requests: script.requests };
      const added = await Promise.all(Array.from({ length: count }, () => startProxy('', own)));
      proxies.push(...added);
      return added.map(({ url }) => url);
    },
    latencyMs: LATENCY_MS,
    async record(work) {
      arrivals.length = 0;
      script.requests.length = 0;
      const value = await work();
      const requests = script.requests.map((calls) => calls.map(({ method }) => method));
      return { value, requests, methods: requests.flat(), roundTrips: countRoundTrips(arrivals, network.latencyMs) };
    },
    async stop() {
      await Promise.all(proxies.map((proxy) => proxy.stop()));
    },
  };
  return network;
}
