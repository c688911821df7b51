import * as v from 'valibot';
import { fromBase64, fromHex } from '../../bytes.ts';
import { converted } from '../../text-schema.ts';
import { parseRequest } from '../errors.ts';
import type { Upstream } from '../upstream.ts';

export interface Method {
  /** In CometBFT's order, for callers that give them as a list. */
  names: string[];
  /** It fetches whole blocks or their results. */
  bulky: boolean;
  /** It also answers under "Trust this node", where any other method is simply passed on. */
  servesTrusted?: boolean;
  run(upstream: Upstream, params: Record<string, unknown>): Promise<unknown>;
}

export function method<Params extends v.ObjectEntries>(
  params: Params,
  run: (upstream: Upstream, params: v.InferOutput<v.ObjectSchema<Params, undefined>>) => Promise<unknown>,
  { bulky = false, servesTrusted = false } = {},
): Method {
  const schema = v.object(params);
  return {
    names: Object.keys(params),
    bulky,
    servesTrusted,
    run: (upstream, given) => run(upstream, parseRequest(schema, given)),
  };
}

type Param<T> = v.GenericSchema<unknown, T>;

/** Undefined when it is left out or 0, both of which ask for the default. */
export const Whole: Param<bigint | undefined> = v.pipe(
  v.nullish(
    v.union([v.pipe(v.string(), v.regex(/^\d{1,18}$/)), v.pipe(v.number(), v.safeInteger(), v.minValue(0))]),
    0,
  ),
  v.transform((digits) => BigInt(digits) || undefined),
);

export const Flag = v.nullish(v.boolean(), false);

export const Base64 = converted(fromBase64);
export const Hex = converted(fromHex);

/** An object whose members stay as the node wrote them. */
export const Raw = v.record(v.string(), v.unknown());

/** Only members that are known to be the node's word are passed on, so none can stand in for a verified one. */
export const nodeWord = (raw: Record<string, unknown>, ...names: string[]): Record<string, unknown> =>
  Object.fromEntries(names.filter((name) => Object.hasOwn(raw, name)).map((name) => [name, raw[name]]));
