import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { drive } from '../devnet/driver.ts';
import type { DevnetFacts } from '../devnet/facts.ts';
import { addAccount } from '../devnet/genesis.ts';
import { startDevnet } from '../devnet/launch.ts';
import type { Call } from '../devnet/liar/behaviour.ts';
import { flagsFor, runGateway } from '../e2e/support/gateway.ts';
import { encodeAddress } from '../src/core/chains/index.ts';
import { median, megabytes, ms, type Row, times } from './row.ts';

const [FEW, MANY] = [1000, 1_000_000];
const ACCOUNTS = 5000;
const PAYMENTS = 100;
const [WARM_UP, RUNS] = [2, 10];
const ADDRESSES_PER_REQUEST = 5000;
const [MAX_RATIO, MAX_PROOFS_PER_KEY, MAX_MEMORY] = [1.2, 6, 500e6];
const TOKEN = 'a token for the benchmark';

type Cost = Record<'proofs' | 'bytes' | 'time', number>;

const newAddress = (): string => encodeAddress('cosmos', randomBytes(20));

/** Counts what a gateway asks of the node. It calls `tip` the newest block, so that a page holds just one block. */
async function startMeter(node: string) {
  const meter = { proofs: 0, bytes: 0, tip: undefined as bigint | undefined };
  const server = createServer(async (request, response) => {
    const asked: Call | Call[] = JSON.parse(await text(request));
    for (const { method, params } of [asked].flat()) {
      if (method === 'commit') params.height ??= meter.tip?.toString();
      if (method === 'abci_query') meter.proofs++;
    }
    const reply = await fetch(node, { method: 'POST', body: JSON.stringify(asked) }).then(
      async (answer) => Buffer.from(await answer.arrayBuffer()),
      () => Buffer.of(),
    );
    meter.bytes += reply.length;
    response.end(reply);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(meter, { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` });
}

/** The command itself, with one list of `size` addresses that has the payees among them. */
async function startWatcher(chain: DevnetFacts, payees: string[], size: number) {
  const meter = await startMeter(chain.nodes[0] as string);
  const env = { ...process.env, SEXTANT_ADMIN_TOKEN: TOKEN };
  const gateway = runGateway(flagsFor({ ...chain, nodes: [meter.url] }), { env });
  const base = `${await gateway.url}/sextant/v1`;
  async function ask<T>(path: string, init?: RequestInit): Promise<T> {
    const response = await fetch(base + path, { ...init, headers: { authorization: `Bearer ${TOKEN}` } });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }

  for (let add = payees; add.length > 0; ) {
    const list = await ask<{ size: number }>('/watch_lists/bench', { method: 'PATCH', body: JSON.stringify({ add }) });
    add = Array.from({ length: Math.min(ADDRESSES_PER_REQUEST, size - list.size) }, newAddress);
  }

  return {
    meter,
    costs: [] as Cost[],
    stop: () => gateway.end('SIGTERM'),
    /** Its highest ever, which only Linux tells. */
    peakMemory: () => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${gateway.pid}/status`, 'utf8'))?.[1]),
    async measure(height: bigint): Promise<Cost> {
      Object.assign(meter, { proofs: 0, bytes: 0, tip: height + 1n });
      const since = performance.now();
      const { transfers } = await ask<{ transfers: unknown[] }>(`/transfers?list=bench&after_height=${height - 1n}`);
      if (transfers.length !== PAYMENTS) throw new Error(`The gateway gave ${transfers.length} transfers.`);
      return { proofs: meter.proofs, bytes: meter.bytes, time: performance.now() - since };
    },
    changedBalances: async (height: bigint): Promise<number> => {
      const page = await ask<{ transfers: { address: string }[] }>(`/transfers?all=true&after_height=${height - 1n}`);
      return new Set(page.transfers.map(({ address }) => address)).size;
    },
  };
}

function rowsOf(few: Cost[], many: Cost[], changed: number, memory: [number, number]): Row[] {
  const middle = (costs: Cost[], name: keyof Cost): number => median(costs.map((cost) => cost[name]));
  const compared = (name: keyof Cost, show: (figure: number) => string): Row => {
    const [small, large] = [middle(few, name), middle(many, name)];
    return {
      work: `Feed: ${name} for a block of ${PAYMENTS} payments, 1,000,000 addresses watched`,
      baseline: `${show(small)} (1,000 watched)`,
      result: `${show(large)}, ${times(large / small)}`,
      target: `at most ${times(MAX_RATIO)}`,
      holds: large / small <= MAX_RATIO,
    };
  };
  const perKey = middle(many, 'proofs') / changed;
  return [
    compared('proofs', String),
    compared('bytes', megabytes),
    compared('time', ms),
    {
      work: 'Feed: proofs for each changed balance',
      baseline: `${changed} balances`,
      result: perKey.toFixed(1),
      target: `at most ${MAX_PROOFS_PER_KEY}`,
      holds: perKey <= MAX_PROOFS_PER_KEY,
    },
    {
      work: 'Feed: the gateway’s peak memory, 1,000,000 addresses watched',
      baseline: `${megabytes(memory[0])} (1,000 watched)`,
      result: megabytes(memory[1]),
      target: `under ${megabytes(MAX_MEMORY)}`,
      holds: memory[1] < MAX_MEMORY,
    },
  ];
}

/** The same blocks of payments through two gateways, which watch lists of very different sizes. */
export async function feedRows(): Promise<Row[]> {
  const holders = Array.from({ length: ACCOUNTS }, newAddress);
  const payees = holders.slice(0, PAYMENTS);
  const chain = drive(
    await startDevnet({
      validators: 1,
      editGenesis(genesis) {
        for (const address of holders) addAccount(genesis, address, { usxt: 1n });
      },
    }),
  );
  const watchers: Awaited<ReturnType<typeof startWatcher>>[] = [];
  try {
    console.error('Filling the watch lists…');
    const many = await startWatcher(chain, payees, MANY);
    watchers.push(many);
    const few = await startWatcher(chain, payees, FEW);
    watchers.push(few);
    for (const { meter } of watchers) meter.tip = await chain.height();
    let changed = 0;
    for (let run = 0; run < WARM_UP + RUNS; run++) {
      const { height } = await chain.fund(payees, { usxt: 1n });
      // They take turns to go first, since the node has the second one's proofs in its cache.
      for (const { costs, measure } of watchers.reverse()) costs.push(await measure(height));
      changed = await few.changedBalances(height);
    }
    return rowsOf(few.costs.slice(WARM_UP), many.costs.slice(WARM_UP), changed, [few.peakMemory(), many.peakMemory()]);
  } finally {
    await Promise.all(watchers.map(({ stop }) => stop()));
    await chain.stop();
  }
}
