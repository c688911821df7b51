import { toHex, toUtf8 } from '../bytes.ts';
import { attempt } from '../fault.ts';
import * as p from '../proto/index.ts';
import { DELIMITED, VARINT } from '../proto/kind.ts';
import { decodeExact } from './messages/unpack.ts';
import { TYPES } from './registry.ts';

const MAX_DUMP_DEPTH = 8;

/** With no declaration to go by, bytes are guessed to be text, else a message, else just bytes. */
function guess(payload: Uint8Array, depth: number): p.Json {
  const text = attempt(() => toUtf8(payload));
  if (text !== undefined && !/\p{Cc}/u.test(text)) return text;
  const fields = depth < MAX_DUMP_DEPTH ? attempt(() => dump(payload, depth + 1)) : undefined;
  return fields ?? text ?? `0x${toHex(payload)}`;
}

/** Fields by number. One that occurs several times gives a list, so that no value hides another. */
function dump(bytes: Uint8Array, depth: number): Record<string, p.Json> {
  const found = new Map<number, p.Json[]>();
  for (const { number, wire, payload } of p.readRecords(bytes)) {
    const values = found.get(number) ?? [];
    if (wire === VARINT) values.push(p.readVarint(payload).value.toString());
    else values.push(wire === DELIMITED ? guess(payload, depth) : `0x${toHex(payload)}`);
    found.set(number, values);
  }
  return Object.fromEntries(
    [...found].map(([number, values]) => [`field ${number}`, values.length > 1 ? values : (values[0] ?? null)]),
  );
}

/** Stands in for a type while its content is written out: by name if every field is known, else by number. */
function shown(typeUrl: string): p.Message<Uint8Array> {
  const type = TYPES.byTypeUrl(typeUrl);
  return {
    ...(p.Any as p.Message as p.Message<Uint8Array>),
    decode: (bytes) => bytes,
    toJson(bytes, context) {
      // An unknown field must not keep the known ones from being checked, here or further in.
      const named = type?.toJson(type.decode(bytes, { unknown: 'skip' }), context);
      if (type && named && decodeExact(type, bytes)) return named;
      return attempt(() => dump(bytes, 0)) ?? { bytes: `0x${toHex(bytes)}` };
    },
  };
}

const EVERY_TYPE: p.Registry = { byTypeUrl: shown, byAminoName: () => undefined };

/**
 * A message's fields, for a person to read. It decodes all that it knows at every depth, so it also refuses bytes that
 * two decoders could read differently.
 */
export const fieldsOf = (packed: p.Any): p.Json => p.toJson(p.Any, packed, 'sdk', EVERY_TYPE);
