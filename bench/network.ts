import { type Script, startProxy } from '../devnet/liar/proxy.ts';

export const LATENCY_MS = 100;

interface Traffic {
  roundTrips: number;
  /** The method of every call. */
  methods: string[];
}

/** A proxy before each node, which holds every request back. */
export interface SlowNetwork {
  urls: [string, ...string[]];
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
  const proxies = await Promise.all(nodes.map((node) => startProxy(node, script)));
  const network: SlowNetwork = {
    urls: proxies.map(({ url }) => url) as SlowNetwork['urls'],
    latencyMs: LATENCY_MS,
    async record(work) {
      arrivals.length = 0;
      script.requests.length = 0;
      const value = await work();
      const methods = script.requests.flat().map(({ method }) => method);
      return { value, methods, roundTrips: countRoundTrips(arrivals, network.latencyMs) };
    },
    async stop() {
      await Promise.all(proxies.map((proxy) => proxy.stop()));
    },
  };
  return network;
}
