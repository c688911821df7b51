import * as v from 'valibot';
import { EMPTY, toUtf8 } from '../bytes.ts';
import type { ChainClient } from '../client.ts';
import { Unavailable } from '../fault.ts';
import type { QueryReply } from '../nodes/index.ts';
import { TxMsgData } from '../proto/cosmos/results.ts';
import * as p from '../proto/index.ts';
import { asRequest, parseReply, refusedQuery } from './errors.ts';

export const SIMULATE_PATH = '/cosmos.tx.v1beta1.Service/Simulate';
export const APP_SIMULATE_PATH = '/app/simulate';

/** A `Tx` in the older field has the same bytes as its raw form. */
export const SimulateRequest = p.message('cosmos.tx.v1beta1.SimulateRequest', {
  tx: p.optional(1, p.bytes),
  txBytes: p.optional(2, p.bytes),
});

const Attribute = p.message('tendermint.abci.EventAttribute', {
  key: p.field(1, p.string),
  value: p.field(2, p.string),
  index: p.field(3, p.bool),
});
export const Event = p.message('tendermint.abci.Event', {
  type: p.field(1, p.string),
  attributes: p.repeated(2, Attribute),
});
const GasInfo = p.message('cosmos.base.abci.v1beta1.GasInfo', {
  gasWanted: p.field(1, p.uint64),
  gasUsed: p.field(2, p.uint64),
});
const Result = p.message('cosmos.base.abci.v1beta1.Result', {
  data: p.field(1, p.bytes),
  log: p.field(2, p.string),
  events: p.repeated(3, Event),
  msgResponses: p.repeated(4, p.Any),
});
export const SimulateResponse = p.message('cosmos.tx.v1beta1.SimulateResponse', {
  gasInfo: p.field(1, GasInfo),
  result: p.field(2, Result),
});

const Simulation = v.object({ gas_info: v.unknown(), result: v.record(v.string(), v.unknown()) });

const askApp = ({ pool }: ChainClient, tx: Uint8Array): Promise<QueryReply> =>
  pool.run((node) => node.abciQuery({ path: APP_SIMULATE_PATH, data: tx, kind: 'costly' }));

function readSimulation<T>({ value = EMPTY }: QueryReply, read: (json: v.InferOutput<typeof Simulation>) => T): T {
  try {
    return read(parseReply(Simulation, JSON.parse(toUtf8(value))));
  } catch {
    throw new Unavailable('malformed-reply', 'The node’s simulation cannot be read.');
  }
}

/** A node's simulation, in the SDK's JSON. */
export async function simulateAsJson(client: ChainClient, tx: Uint8Array): Promise<object> {
  const reply = await askApp(client, tx);
  if (reply.code !== 0) throw refusedQuery(reply);
  return readSimulation(reply, (json) => json);
}

/** The gRPC path exists only on a node that runs a REST or gRPC server, so any other is asked by the app's own path. */
export async function simulateAsGrpc(client: ChainClient, data: Uint8Array): Promise<QueryReply> {
  const { tx = EMPTY, txBytes = tx } = asRequest(() => SimulateRequest.decode(data));
  const direct = await client.pool.run((node) => node.abciQuery({ path: SIMULATE_PATH, data, kind: 'costly' }));
  if (direct.code === 0 || !direct.log.includes('unknown query path')) return direct;
  const reply = await askApp(client, txBytes);
  if (reply.code !== 0) return reply;
  const value = readSimulation(reply, ({ gas_info, result: { msg_responses: _, ...spelt } }) => {
    const result = p.fromJson(Result, spelt, 'sdk');
    const { msgResponses } = TxMsgData.decode(result.data, { unknown: 'skip' });
    return SimulateResponse.encode({
      gasInfo: p.fromJson(GasInfo, gas_info, 'sdk'),
      result: { ...result, msgResponses },
    });
  });
  return { ...reply, value };
}
