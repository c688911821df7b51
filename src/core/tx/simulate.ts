import { Fault, Unavailable } from '../fault.ts';
import type { Pool } from '../nodes/index.ts';
import * as p from '../proto/index.ts';
import { revealInvisible } from '../text.ts';
import { MAX_GAS_LIMIT } from './fees.ts';

const MAX_LOG_LENGTH = 400;

const SimulateRequest = p.message('cosmos.tx.v1beta1.SimulateRequest', { txBytes: p.field(2, p.bytes) });
const GasInfo = p.message('cosmos.base.abci.v1beta1.GasInfo', { gasUsed: p.field(2, p.uint64) });
const SimulateResponse = p.message('cosmos.tx.v1beta1.SimulateResponse', { gasInfo: p.field(1, GasInfo) });

/** A node says that the transaction would fail. Every such failure has the same code, so only its words tell why. */
export class SimulationFailure extends Fault {
  /** The node's own words, unproven, with nothing invisible in them. */
  readonly log: string;

  constructor(log: string) {
    const words = log
      .replace(/^rpc error: code = \w+ desc = /, '')
      .replace(/ \[[^\]\s]+\.go:\d+\]| with gas used: .*$/gs, '');
    const shown = revealInvisible(words.slice(0, MAX_LOG_LENGTH));
    super('simulation-failed', `A node tried the transaction, and says that it would fail: “${shown}”`);
    this.log = shown;
  }
}

function gasUsedIn(reply: Uint8Array | undefined): bigint {
  try {
    const { gasUsed } = SimulateResponse.decode(reply ?? new Uint8Array(), { unknown: 'skip' }).gasInfo;
    if (gasUsed > 0n && gasUsed <= MAX_GAS_LIMIT) return gasUsed;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
  throw new Unavailable('malformed-reply', 'A node’s estimate of gas could not be read.');
}

/** The gas that a node says the transaction uses. Never pass real signatures: the node could broadcast them. */
export function simulate(pool: Pool, txBytes: Uint8Array, address?: string): Promise<bigint> {
  const query = { path: '/cosmos.tx.v1beta1.Service/Simulate', data: SimulateRequest.encode({ txBytes }) };
  return pool.run(
    async (node) => {
      const reply = await node.abciQuery(query);
      if (reply.code !== 0) throw new SimulationFailure(reply.log);
      return gasUsedIn(reply.value);
    },
    { key: address },
  );
}
