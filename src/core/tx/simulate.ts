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

function gasUsedIn(reply: Uint8Array = EMPTY): bigint {
  try {
    return BigInt(v.parse(Estimate, JSON.parse(toUtf8(reply))).gas_info.gas_used);
  } catch {
    throw new Unavailable('malformed-reply', 'A node’s estimate of gas could not be read.');
  }
}

/** The gas that a node says the transaction uses. Never pass real signatures: the node could broadcast them. */
export async function simulate(pool: Pool, txBytes: Uint8Array, address = ''): Promise<bigint> {
  // The SDK's gRPC path for this exists only on a node that has its REST or gRPC server switched on.
  const query = { path: '/app/simulate', data: txBytes };
  const refusers: RpcNode[] = [];
  const ask = async (node: RpcNode): Promise<bigint> => {
    const reply = await node.abciQuery(query);
    if (reply.code === 0) return gasUsedIn(reply.value);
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
