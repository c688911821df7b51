import * as v from 'valibot';
import { Fault } from '../core/fault.ts';
import { MAX_TX_BYTES } from '../core/tx/limits.ts';

/** What may be sent, and what then happens. `handle` takes the params as they arrived. */
export interface Route<Params = unknown, Result = unknown> {
  handle(params: unknown): Promise<Result>;
  /** Never set: it carries the type of the params to the caller. */
  types?: { params: Params };
}

/** The refusal names the place but not the value, which may be a secret. */
export function parseParams<S extends v.GenericSchema>(schema: S, params: unknown): v.InferOutput<S> {
  const parsed = v.safeParse(schema, params, {
    abortEarly: true,
    message: 'it is missing, too long or of the wrong kind',
  });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const place = (v.getDotPath(issue) ?? 'request').slice(0, 80);
  throw new Fault('bad-request', `The ${place} is not valid: ${issue.message.replace(/\.$/, '')}.`);
}

export function route<S extends v.GenericSchema, Result>(
  schema: S,
  run: (params: v.InferOutput<S>) => Result | Promise<Result>,
): Route<v.InferInput<S>, Result> {
  return { handle: async (params) => run(parseParams(schema, params)) };
}

export const noParams = v.optional(v.strictObject({}));

export const text = (maxLength: number): v.GenericSchema<string> => v.pipe(v.string(), v.maxLength(maxLength));

export const Bytes: v.GenericSchema<Uint8Array> = v.instance(Uint8Array);

export const bytesUpTo = (maxLength: number): v.GenericSchema<Uint8Array> => v.pipe(Bytes, v.maxLength(maxLength));

/** A transaction, or any part of one. */
export const TxBytes = bytesUpTo(MAX_TX_BYTES);
