import type { Gateway } from '../core/gateway/index.ts';
import { SECOND } from '../core/time.ts';

const BUCKETS = [0.005, 0.025, 0.1, 0.25, 1, 5, 25];

type Sample = [suffix: string, value: number | bigint];

function family(name: string, type: string, help: string, samples: Sample[]): string {
  const full = `sextant_${name}`;
  return [
    `# HELP ${full} ${help}`,
    `# TYPE ${full} ${type}`,
    ...samples.map(([suffix, value]) => `${full}${suffix} ${value}`),
    '',
  ].join('\n');
}

const gauge = (name: string, help: string, value: number | bigint): string =>
  family(name, 'gauge', help, [['', value]]);

/** In Prometheus's text form. No label comes from a caller, so their number is bounded. */
export class Metrics {
  readonly #statuses = new Map<number, number>();
  readonly #within = new Map([...BUCKETS, Number.POSITIVE_INFINITY].map((bound) => [bound, 0]));
  #seconds = 0;

  count(status: number, seconds: number): void {
    this.#statuses.set(status, (this.#statuses.get(status) ?? 0) + 1);
    for (const [bound, count] of this.#within) if (seconds <= bound) this.#within.set(bound, count + 1);
    this.#seconds += seconds;
  }

  async text({ client, load, calls }: Gateway, open: { sockets: number; streams: number }): Promise<string> {
    const { state, tip } = await client.light.status();
    // A node's path or query may hold an API key, so it goes by its place in the list and its host.
    const nodes = client.pool
      .report()
      .map(({ url, state }, at): Sample => [`{node="${at}",host="${new URL(url).host}",state="${state}"}`, 1]);
    return [
      family(
        'http_requests_total',
        'counter',
        'HTTP and gRPC requests answered.',
        [...this.#statuses].map(([status, count]) => [`{status="${status}"}`, count]),
      ),
      family('http_request_seconds', 'histogram', 'Time to answer.', [
        ...[...this.#within].map(
          ([bound, count]): Sample => [`_bucket{le="${Number.isFinite(bound) ? bound : '+Inf'}"}`, count],
        ),
        ['_sum', this.#seconds],
        ['_count', this.#within.get(Number.POSITIVE_INFINITY) ?? 0],
      ]),
      gauge('load', 'Work under way, in the units of its capacity.', load.current),
      gauge('extra_calls', 'Calls to nodes by requests under way, beyond their first few.', calls.extra),
      gauge('websockets', 'Open WebSockets.', open.sockets),
      gauge('balance_streams', 'Open balance streams.', open.streams),
      gauge('trust_active', '1 while headers are being verified.', state === 'active' ? 1 : 0),
      gauge('verified_height', 'The newest verified block.', tip?.height ?? 0),
      gauge('verified_time_seconds', 'The time of that block.', (tip?.time ?? 0n) / SECOND),
      family('node', 'gauge', 'Each node, by its state.', nodes),
      gauge('resident_memory_bytes', 'The memory of the process.', process.memoryUsage.rss()),
    ].join('');
  }
}
