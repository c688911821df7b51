import { randomBytes } from 'node:crypto';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { drive } from '../devnet/driver.ts';
import { addAccount } from '../devnet/genesis.ts';
import { startDevnet } from '../devnet/launch.ts';
import { flagsFor, runGateway } from '../e2e/support/gateway.ts';
import { toHex } from '../src/core/bytes.ts';
import { encodeAddress } from '../src/core/chains/index.ts';
import { MAX_BATCH } from '../src/core/nodes/index.ts';
import { balancesPrefix } from '../src/core/state/bank.ts';
import { keyOf } from '../src/core/state/stored.ts';
import { type Row, times } from './row.ts';

const SIZES = [1000, 10_000] as const;
const WARM_UP = 3000;
const CONCURRENCY = 100;
/** "Flat" allows the larger run this much more time for a read. */
const FLAT = 1.25;

interface Holder {
  address: string;
  amount: bigint;
}

const perSecond = (rate: number): string => `${Math.round(rate).toLocaleString('en')}/s`;

/** Plain `node:http`, since `fetch` would take much of the CPU from what is being measured. */
function send(agent: Agent, url: string, body?: string): Promise<string> {
  return new Promise((resolve, reject) => {
    request(url, { agent, method: body ? 'POST' : 'GET' }, (response) => resolve(text(response)))
      .on('error', reject)
      .end(body);
  });
}

/** Jobs per second. */
async function rateOf<T>(
  jobs: T[],
  concurrency: number,
  run: (agent: Agent, job: T) => Promise<void>,
): Promise<number> {
  const [agent, queue, since] = [new Agent({ keepAlive: true }), jobs.values(), performance.now()];
  const work = async (): Promise<void> => {
    for (const job of queue) await run(agent, job);
  };
  await Promise.all(Array.from({ length: concurrency }, work)).finally(() => agent.destroy());
  return jobs.length / ((performance.now() - since) / 1000);
}

/** Reads each holder's balance once, and checks it. */
const readRate = (base: string, holders: Holder[]): Promise<number> =>
  rateOf(holders, CONCURRENCY, async (agent, { address, amount }) => {
    const reply = await send(agent, `${base}/cosmos/bank/v1beta1/balances/${address}/by_denom?denom=usxt`);
    if (JSON.parse(reply).balance?.amount !== `${amount}`) throw new Error(`A wrong balance from ${base}: ${reply}`);
  });

/** How fast the node hands out the same proofs to a client that checks nothing: no gateway can do better. */
async function proofRate(node: string, holders: Holder[], height: bigint): Promise<number> {
  const calls = holders.map(({ address }, id) => {
    const params = {
      path: '/store/bank/key',
      data: toHex(keyOf(balancesPrefix(address), 'usxt')),
      height: `${height}`,
      prove: true,
    };
    return { jsonrpc: '2.0', id, method: 'abci_query', params };
  });
  const batches = Array.from({ length: calls.length / MAX_BATCH }, () => JSON.stringify(calls.splice(0, MAX_BATCH)));
  const rate = await rateOf(batches, CONCURRENCY / MAX_BATCH, async (agent, batch) => {
    if (!(await send(agent, node, batch)).includes('ics23:iavl')) throw new Error('The node gave no proof.');
  });
  return rate * MAX_BATCH;
}

/** Proven balance reads through `sextant gateway`, beside the same node's own REST. */
export async function gatewayRows(): Promise<Row[]> {
  const [small, large] = SIZES;
  // No account is read twice from one server, so no run finds a cache that an earlier one has filled.
  const holders = Array.from({ length: WARM_UP + small + large }, (_, at) => ({
    address: encodeAddress('cosmos', randomBytes(20)),
    amount: BigInt(at + 1),
  }));
  console.error(`Starting a chain with ${holders.length} accounts…`);
  const chain = drive(
    await startDevnet({
      validators: 1,
      editGenesis(genesis) {
        for (const { address, amount } of holders) addAccount(genesis, address, { usxt: amount });
      },
    }),
  );
  const gateway = runGateway(flagsFor(chain));
  try {
    const url = await gateway.url;
    async function measure(group: Holder[]): Promise<{ plain: number; proven: number }> {
      console.error(`Reading ${group.length} balances…`);
      return { plain: await readRate(chain.rest, group), proven: await readRate(url, group) };
    }
    await measure(holders.slice(0, WARM_UP));
    const few = await measure(holders.slice(WARM_UP, WARM_UP + small));
    const many = await measure(holders.slice(-large));
    const proofs = await proofRate(chain.nodes[0] as string, holders.slice(-large), (await chain.height()) - 1n);

    const rowOf = (size: number, { plain, proven }: typeof few): Row => ({
      work: `Gateway: proven balance reads, ${size.toLocaleString('en')} accounts`,
      baseline: `${perSecond(plain)} (the node’s REST)`,
      result: `${perSecond(proven)}, ${times(proven / plain)}`,
      target: 'at least 0.50×',
      holds: proven >= plain / 2,
    });
    return [
      rowOf(small, few),
      rowOf(large, many),
      {
        work: 'Gateway: time per read, 10,000 accounts against 1,000',
        baseline: `${(1000 / few.proven).toFixed(2)} ms`,
        result: `${(1000 / many.proven).toFixed(2)} ms, ${times(few.proven / many.proven)}`,
        target: `at most ${times(FLAT)}`,
        holds: few.proven / many.proven <= FLAT,
      },
      {
        work: 'The node’s own rate of those proofs, unchecked',
        baseline: `${perSecond(many.plain)} (the node’s REST)`,
        result: `${perSecond(proofs)}, ${times(proofs / many.plain)}`,
      },
    ];
  } finally {
    await gateway.end('SIGTERM');
    await chain.stop();
  }
}
