import * as v from 'valibot';
import { type FailureCode, Fault, Lie, problemOf, Unavailable } from '../fault.ts';

export const badRequest = (message: string): Fault => new Fault('bad-request', message);

/** A proven absence, in the SDK's own words: clients match them. */
export function found<T>(value: T | undefined, message: string): T {
  if (value === undefined) throw new Fault('not-found', message);
  return value;
}

export const unprovable = (what: string): Fault =>
  new Fault('not-provable', `${what} cannot be proven, and unproven answers were not asked for.`);

export const isUnprovable = (error: unknown): boolean => error instanceof Fault && error.code === 'not-provable';

export const isTooOld = (error: unknown): boolean => error instanceof Fault && error.code === 'height-too-old';

/** A node's own JSON-RPC error about a request that it was handed. Clients match its words, so they are kept. */
export class NodeRefusal extends Fault {
  constructor(readonly body: { code: number; message: string; data: string }) {
    super('node-refused', body.data || body.message);
  }

  /** CometBFT has no code for a transaction that it lacks. */
  get saysNotFound(): boolean {
    return (this.body.data || this.body.message).includes('not found');
  }
}

export const refusedQuery = ({ log }: { log: string }): NodeRefusal =>
  new NodeRefusal({ code: -32603, message: 'Internal error', data: log });

export function parseRequest<S extends v.GenericSchema>(schema: S, input: unknown): v.InferOutput<S> {
  const parsed = v.safeParse(schema, input, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const place = v.getDotPath(parsed.issues[0])?.slice(0, 80);
  throw badRequest(`${place ? `"${place}"` : 'The request'} is missing, too long or of the wrong form.`);
}

/** Turns a failure to read the caller's input into the caller's fault. */
export function asRequest<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw badRequest(error instanceof Fault ? error.message : 'The request is malformed.');
  }
}

export function parseReply<S extends v.GenericSchema>(schema: S, reply: unknown): v.InferOutput<S> {
  if (reply === null) throw new Unavailable('height-ahead', 'The node does not have that block yet.');
  const parsed = v.safeParse(schema, reply, { abortEarly: true });
  if (parsed.success) return parsed.output;
  throw new Unavailable('malformed-reply', 'The node’s reply is malformed or out of range.');
}

const STATUSES = {
  invalid: { http: 400, grpc: 3, rpc: -32602 },
  unparsed: { http: 400, grpc: 3, rpc: -32700 },
  notCall: { http: 400, grpc: 3, rpc: -32600 },
  unauthenticated: { http: 401, grpc: 16, rpc: -32600 },
  absent: { http: 404, grpc: 5, rpc: -32603 },
  noMethod: { http: 404, grpc: 12, rpc: -32601 },
  tooLarge: { http: 413, grpc: 8, rpc: -32600 },
  left: { http: 499, grpc: 1, rpc: -32603 },
  internal: { http: 500, grpc: 13, rpc: -32603 },
  refused: { http: 500, grpc: 2, rpc: -32603 },
  unimplemented: { http: 501, grpc: 12, rpc: -32603 },
  falsified: { http: 502, grpc: 15, rpc: -32603 },
  unavailable: { http: 503, grpc: 14, rpc: -32603 },
} as const;

type Status = (typeof STATUSES)[keyof typeof STATUSES];

const BY_CODE: Partial<Record<FailureCode, Status>> = {
  'bad-request': STATUSES.invalid,
  'bad-height': STATUSES.invalid,
  'height-too-old': STATUSES.invalid,
  'list-too-long': STATUSES.invalid,
  'not-json': STATUSES.unparsed,
  'not-a-call': STATUSES.notCall,
  'bad-token': STATUSES.unauthenticated,
  'not-found': STATUSES.absent,
  'tx-unknown': STATUSES.absent,
  'no-method': STATUSES.noMethod,
  'too-large': STATUSES.tooLarge,
  'read-over': STATUSES.left,
  'node-refused': STATUSES.refused,
  'not-provable': STATUSES.unimplemented,
  'unknown-account': STATUSES.unimplemented,
  'unknown-type': STATUSES.unimplemented,
  'unknown-field': STATUSES.unimplemented,
  'nodes-banned': STATUSES.falsified,
  busy: STATUSES.unavailable,
  'chain-halted': STATUSES.unavailable,
  'trust-lapsed': STATUSES.unavailable,
};

/** How a failure is told in HTTP, gRPC and JSON-RPC. It never names a node, whose address may hold a key. */
export function failureOf(error: unknown): Status & { code: FailureCode; message: string } {
  const { code, message: whole } = problemOf(error);
  // CosmJS reads "NotFound" in any error as an absence, so a node's own words are cut from a failure to prove.
  const message = error instanceof Unavailable || error instanceof Lie ? whole.replace(/[“"].*[”"]/s, '“…”') : whole;
  const general = error instanceof Unavailable ? STATUSES.unavailable : STATUSES.internal;
  return { ...(error instanceof Lie ? STATUSES.falsified : (BY_CODE[code] ?? general)), code, message };
}
