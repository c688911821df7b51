import { Fault } from '../fault.ts';
import { DELIMITED, type DecodeContext, deeper, type Field, type Kind, malformed, VARINT } from './kind.ts';
import { join, readRecords, unpackVarints, type WireRecord, writeRecords } from './records.ts';

export type Values = Record<string, unknown>;
/** A message's fields by number, ascending, each with its property name. */
export type FieldIndex = Map<number, [key: string, field: Field]>;

export function absentValue({ label, kind }: Field): unknown {
  if (label === 'repeated') return [];
  return label === 'single' ? kind.zero() : undefined;
}

export const isDefault = (kind: Kind<unknown>, payload: Uint8Array): boolean =>
  kind.wire === DELIMITED ? !kind.nested && payload.length === 0 : payload.every((byte) => byte === 0);

function recordsOf(field: Field, given: unknown): WireRecord[] {
  const { number, kind, label } = field;
  const value = given ?? absentValue(field);
  if (value === undefined) return [];
  if (label !== 'repeated') {
    const payload = kind.write(value);
    return label === 'single' && isDefault(kind, payload) ? [] : [{ number, wire: kind.wire, payload }];
  }
  const payloads = (value as unknown[]).map((item) => kind.write(item));
  if (kind.wire === VARINT && payloads.length) return [{ number, wire: DELIMITED, payload: join(payloads) }];
  return payloads.map((payload) => ({ number, wire: kind.wire, payload }));
}

export function writeFields(index: FieldIndex, values: Values): Uint8Array {
  // A plain loop, since `flatMap` would take most of the time.
  const records: WireRecord[] = [];
  for (const [key, field] of index.values()) {
    for (const record of recordsOf(field, values[key])) records.push(record);
  }
  return writeRecords(records);
}

export function readFields(name: string, index: FieldIndex, bytes: Uint8Array, outer: DecodeContext): Values {
  const context = deeper(outer);
  const values: Values = {};
  const taken = new Set<string | number>();
  for (const { number, wire, payload } of readRecords(bytes)) {
    const [key, field] = index.get(number) ?? [];
    if (!key || !field) {
      if (context.unknown === 'skip') continue;
      throw new Fault('unknown-field', `${name} has a field that Sextant does not know (number ${number}).`);
    }
    const packed = field.label === 'repeated' && field.kind.wire === VARINT && wire === DELIMITED;
    if (wire !== field.kind.wire && !packed) throw malformed(`${name}.${key} has the wrong wire type`);
    if (field.label === 'repeated') {
      values[key] ??= [];
      for (const item of packed ? unpackVarints(payload) : [payload]) {
        (values[key] as unknown[]).push(field.kind.read(item, context));
      }
      continue;
    }
    // Decoders differ on a second value: some keep the first, some the last, and some merge them.
    const slot = field.oneof ?? number;
    if (taken.has(slot)) {
      throw new Fault('repeated-field', `${name}.${field.oneof ?? key} is given twice, so it can be read two ways.`);
    }
    taken.add(slot);
    values[key] = field.kind.read(payload, context);
  }
  for (const [key, field] of index.values()) {
    if (field.label !== 'optional') values[key] ??= absentValue(field);
  }
  return values;
}
