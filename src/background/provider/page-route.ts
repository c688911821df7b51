import { hex } from '@scure/base';
import * as v from 'valibot';
import { fromUtf8 } from '../../core/bytes.ts';
import { BYTES_PREFIX } from '../../shared/page-wire.ts';
import type { PageCall } from '../approvals/queue.ts';
import { parseParams } from '../route.ts';

export type PageRoute = (args: unknown[], call: PageCall) => Promise<unknown>;

/** `args` names the method's arguments, in their order. The caller comes from the browser, never from the page. */
export function pageRoute<Args extends v.ObjectEntries>(
  args: Args,
  run: (params: v.InferOutput<v.ObjectSchema<Args, undefined>>, call: PageCall) => unknown,
): PageRoute {
  const names = Object.keys(args);
  const schema = v.object(args);
  return async (given, call) =>
    run(parseParams(schema, Object.fromEntries(names.map((name, at) => [name, given[at]]))), call);
}

const isBytes = (text: string): boolean =>
  text.startsWith(BYTES_PREFIX) &&
  text.length % 2 === BYTES_PREFIX.length % 2 &&
  !/[^0-9a-f]/.test(text.slice(BYTES_PREFIX.length));
const toBytes = (text: string): Uint8Array => hex.decode(text.slice(BYTES_PREFIX.length));

export const Bytes = v.pipe(
  v.string('it must be a Uint8Array'),
  v.check(isBytes, 'it must be a Uint8Array'),
  v.transform(toBytes),
);

/** Text is taken as UTF-8. */
export const TextOrBytes = v.pipe(
  v.string(),
  v.transform((text) => (isBytes(text) ? toBytes(text) : fromUtf8(text))),
);

/** Keplr's clients write nothing for 0, and from 2^63 up some write the negative number that has the same bits. */
export const Uint64 = v.pipe(
  v.nullish(v.string(), '0'),
  v.regex(/^-?\d{1,20}$/),
  v.transform((text) => BigInt(text)),
  v.minValue(-(2n ** 63n)),
  v.maxValue(2n ** 64n - 1n),
  v.transform((value) => BigInt.asUintN(64, value)),
);
