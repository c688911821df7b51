import { Fault } from '../fault.ts';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export const VARINT = 0;
export const FIXED64 = 1;
export const DELIMITED = 2;
export const FIXED32 = 5;

/** How deep messages may nest, in bytes or in JSON. */
export const MAX_DEPTH = 32;

export interface DecodeContext {
  unknown: 'refuse' | 'skip';
  depth: number;
}

/** `sdk` is the protobuf JSON of the SDK's CLI and REST; `amino` is the form that amino signing covers. */
export type Dialect = 'sdk' | 'amino';

export interface JsonContext {
  dialect: Dialect;
  /** The types that an `Any` may hold. */
  types: Registry;
  depth: number;
}

export type Scalar = 'string' | 'bytes' | 'bool' | 'int32' | 'uint32' | 'int64' | 'uint64' | 'sfixed64';

/** What a field can hold, with every encoding of it. `In` is what may be given to `write`. */
export interface Kind<T, In = T> {
  wire: typeof VARINT | typeof FIXED64 | typeof DELIMITED;
  /** Whether it is a message on the wire, which is written even when it is empty. */
  nested?: boolean;
  /** What a .proto file would call it. */
  protoType(): Scalar | Message;
  /** What an absent field reads as. */
  zero(): T;
  /** The payload, with neither tag nor length. */
  write(value: In): Uint8Array;
  read(payload: Uint8Array, context: DecodeContext): T;
  toJson(value: T, context: JsonContext): Json;
  fromJson(json: unknown, context: JsonContext): T;
}

export interface FieldOptions {
  /** The name in JSON, where it is not the property's name in snake case. */
  name?: string;
  /** Fields that share this name exclude each other. */
  oneof?: string;
  /** Amino writes the field even when it is empty. */
  amino?: 'always';
  aminoName?: string;
  /** Amino wraps a `oneof` member as `{[field]: {type, value: {member}}}`. */
  aminoOneof?: { field: string; type: string };
}

export interface Field<T = unknown, In = T> extends FieldOptions {
  number: number;
  label: 'single' | 'optional' | 'repeated';
  kind: Kind<unknown>;
  /** Never set: it carries the types. */
  types?: { value: T; input: In };
}

export interface MessageOptions {
  aminoName?: string;
  /** Amino writes this one property in place of the message, as it does for public keys. */
  aminoInline?: string;
}

export interface Message<T = unknown, In = T> extends Kind<T, In>, MessageOptions {
  name: string;
  typeUrl: string;
  /** By property name, in the order of declaration. */
  fields: Record<string, Field>;
  /** Canonical bytes. A property that is left out takes its default. */
  encode(value: In): Uint8Array;
  /** Refuses bytes that two decoders could read differently, and unknown fields unless told to skip them. */
  decode(bytes: Uint8Array, options?: { unknown?: DecodeContext['unknown'] }): T;
}

export interface Registry {
  byTypeUrl(typeUrl: string): Message | undefined;
  byAminoName(name: string): Message | undefined;
  /** Gives the `Any` that stands in for amino content that cannot be read. Without it, such content is refused. */
  unreadable?(name: string, content: unknown): { typeUrl: string; value: Uint8Array };
}

export type Infer<K extends Kind<unknown, never>> = ReturnType<K['zero']>;

export const malformed = (what: string): Fault => new Fault('malformed', `The data is malformed: ${what}.`);

export function deeper<C extends { depth: number }>(context: C): C {
  if (context.depth >= MAX_DEPTH)
    throw new Fault('too-deep', `The data nests more than ${MAX_DEPTH} levels deep.`, { values: { limit: MAX_DEPTH } });
  return { ...context, depth: context.depth + 1 };
}
