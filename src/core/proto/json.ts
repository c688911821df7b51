import { Fault } from '../fault.ts';
import { isJsonObject } from '../json.ts';
import { absentValue, isDefault, type Values } from './binary.ts';
import {
  type Dialect,
  deeper,
  type Field,
  type Json,
  type JsonContext,
  type Kind,
  type Message,
  malformed,
  type Registry,
} from './kind.ts';

export function jsonObject(json: unknown): Values {
  if (!isJsonObject(json)) throw malformed('an object was expected');
  return json as Values;
}

function jsonName(key: string, field: Field, dialect: Dialect): string {
  const snake = field.name ?? key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return dialect === 'amino' ? (field.aminoName ?? snake) : snake;
}

function isLeftOut(field: Field, value: unknown, dialect: Dialect): boolean {
  if (value === undefined && field.oneof) return true;
  if (dialect === 'sdk' || field.amino === 'always') return false;
  if (field.label === 'repeated') return (value as unknown[]).length === 0;
  return value === undefined || (field.label === 'single' && isDefault(field.kind, field.kind.write(value)));
}

function valueToJson({ label, kind }: Field, value: unknown, context: JsonContext): Json {
  if (label === 'repeated') return (value as unknown[]).map((item) => kind.toJson(item, context));
  return value === undefined ? null : kind.toJson(value, context);
}

function valueFromJson(field: Field, json: unknown, context: JsonContext): unknown {
  if (json === null || json === undefined) return absentValue(field);
  if (field.label !== 'repeated') return field.kind.fromJson(json, context);
  if (!Array.isArray(json)) throw malformed('a list was expected');
  return json.map((item) => field.kind.fromJson(item, context));
}

export function fieldsToJson({ fields, aminoInline }: Message, values: Values, outer: JsonContext): Json {
  const context = deeper(outer);
  const amino = context.dialect === 'amino';
  const json: Record<string, Json> = {};
  for (const [key, field] of Object.entries(fields)) {
    const value = values[key] ?? absentValue(field);
    if (amino && key === aminoInline) return valueToJson(field, value, context);
    if (amino && field.aminoOneof) json[field.aminoOneof.field] ??= null;
    if (isLeftOut(field, value, context.dialect)) continue;
    const member = { [jsonName(key, field, context.dialect)]: valueToJson(field, value, context) };
    if (amino && field.aminoOneof) json[field.aminoOneof.field] = { type: field.aminoOneof.type, value: member };
    else Object.assign(json, member);
  }
  return json;
}

/** Lifts each `oneof` member out of amino's wrapping. */
function unwrapOneofs(fields: Message['fields'], members: Map<string, unknown>): void {
  for (const [key, field] of Object.entries(fields)) {
    if (!field.aminoOneof || !members.has(field.aminoOneof.field)) continue;
    const { type = field.aminoOneof.type, value = {} } = jsonObject(members.get(field.aminoOneof.field) ?? {});
    if (type !== field.aminoOneof.type) continue;
    const name = jsonName(key, field, 'amino');
    if (members.has(name)) throw new Fault('repeated-field', `${name} is given twice, so it can be read two ways.`);
    members.delete(field.aminoOneof.field);
    members.set(name, jsonObject(value)[name]);
  }
}

export function fieldsFromJson({ name, fields, aminoInline }: Message, json: unknown, outer: JsonContext): Values {
  const context = deeper(outer);
  const amino = context.dialect === 'amino';
  const members = new Map(Object.entries(amino && aminoInline ? { [aminoInline]: json } : jsonObject(json)));
  if (amino) unwrapOneofs(fields, members);
  const values: Values = {};
  const oneofs = new Set<string>();
  for (const [key, field] of Object.entries(fields)) {
    const snake = jsonName(key, field, context.dialect);
    // The SDK's JSON may spell a name in camel case too. With both, one is left over and refused below.
    const spelling = amino || members.has(snake) ? snake : key;
    const value = valueFromJson(field, members.get(spelling), context);
    members.delete(spelling);
    if (value === undefined) continue;
    if (field.oneof && oneofs.has(field.oneof)) {
      throw new Fault('repeated-field', `${name}.${field.oneof} is given twice, so it can be read two ways.`);
    }
    if (field.oneof) oneofs.add(field.oneof);
    values[key] = value;
  }
  const [stranger] = members.keys();
  if (stranger !== undefined) {
    throw new Fault('unknown-field', `${name} has a field that Sextant does not know: "${stranger.slice(0, 40)}".`);
  }
  return values;
}

export function registry(messages: Message[]): Registry {
  const byTypeUrl = new Map(messages.map((type) => [type.typeUrl, type]));
  const byAminoName = new Map(messages.map((type) => [type.aminoName ?? type.typeUrl, type]));
  return { byTypeUrl: (typeUrl) => byTypeUrl.get(typeUrl), byAminoName: (name) => byAminoName.get(name) };
}

const NO_TYPES = registry([]);

export const toJson = <T>(kind: Kind<T, never>, value: T, dialect: Dialect, types = NO_TYPES): Json =>
  kind.toJson(value, { dialect, types, depth: 0 });

export const fromJson = <T>(kind: Kind<T, never>, json: unknown, dialect: Dialect, types = NO_TYPES): T =>
  kind.fromJson(json, { dialect, types, depth: 0 });
