import * as v from 'valibot';
import { EMPTY, toUtf8 } from '../bytes.ts';
import { Fault, Unavailable } from '../fault.ts';
import type { Pool, RpcNode } from '../nodes/index.ts';
import { revealInvisible } from '../text.ts';

const MAX_LOG_LENGTH = 400;

const Estimate = v.object({ gas_info: v.object({ gas_used: v.pipe(v.string(), v.regex(/^[1-9]\d{0,17}$/)) }) });

/** A node says that the transaction would fail. */
export class SimulationFailure extends Fault {
  /** The node's own words, unproven, with nothing invisible in them. */
  readonly log: string;

  constructor(log: string) {
    const words = log.slice(0, MAX_LOG_LENGTH).replace(/^failed to simulate tx: | \[[^\]\s]+\.go:\d+\]/g, '');
    const shown = revealInvisible(words);
    super('simulation-failed', `A node tried the transaction, and says that it would fail: “${shown}”`);
    this.log = shown;
  }
}

/** `read` takes the node's JSON. Never pass real signatures: the node could broadcast them. */
export async function runSimulation<T>(
  pool: Pool,
  txBytes: Uint8Array,
  address: string,
  read: (reply: unknown) => T,
): Promise<T> {
  function resultIn(reply: Uint8Array = EMPTY): T {
    try {
      return read(JSON.parse(toUtf8(reply)));
    } catch {
      throw new Unavailable('malformed-reply', 'A node’s trial of the transaction could not be read.');
    }
  }
  // The SDK's gRPC path for this exists only on a node that has its REST or gRPC server switched on.
  const query = { path: '/app/simulate', data: txBytes };
  const refusers: RpcNode[] = [];
  const ask = async (node: RpcNode): Promise<T> => {
    const reply = await node.abciQuery(query);
    if (reply.code === 0) return resultIn(reply.value);
    refusers.push(node);
    throw new SimulationFailure(reply.log);
  };
  try {
    return await pool.run(ask, { key: address });
  } catch (refusal) {
    // The fastest node is asked first every time, so its refusal alone would stop the account from sending.
    if (!(refusal instanceof SimulationFailure) || pool.nodesFor(address).length < 2) throw refusal;
    return pool.run(ask, { key: address, avoid: refusers }).catch(() => Promise.reject(refusal));
  }
}

/** The gas that a node says the transaction uses. */
export const simulate = (pool: Pool, txBytes: Uint8Array, address = ''): Promise<bigint> =>
  runSimulation(pool, txBytes, address, (reply) => BigInt(v.parse(Estimate, reply).gas_info.gas_used));
