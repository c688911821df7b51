import { EMPTY } from '../bytes.ts';
import { type FieldIndex, readFields, type Values, writeFields } from './binary.ts';
import { fieldsFromJson, fieldsToJson } from './json.ts';
import { DELIMITED, type Field, type FieldOptions, type Kind, type Message, type MessageOptions } from './kind.ts';

type Fields = Record<string, Field>;
type ValueOf<F extends Field> = NonNullable<F['types']>['value'];
type Flat<T> = { [K in keyof T]: T[K] };
type Decoded<F extends Fields> = Flat<
  { [K in keyof F as undefined extends ValueOf<F[K]> ? never : K]: ValueOf<F[K]> } & {
    [K in keyof F as undefined extends ValueOf<F[K]> ? K : never]?: ValueOf<F[K]>;
  }
>;
type Input<F extends Fields> = { [K in keyof F]?: NonNullable<F[K]['types']>['input'] };

/** A field that always has a value. A scalar's default is not written; a message is, as Go's non-nullable ones are. */
export function field<T, In>(number: number, kind: Kind<T, In>, options?: FieldOptions): Field<T, In> {
  return { number, label: 'single', kind, ...options };
}

/** A field that may be absent, and is written whenever it is there. */
export function optional<T, In>(number: number, kind: Kind<T, In>, options?: FieldOptions): Field<T | undefined, In> {
  return { number, label: 'optional', kind, ...options };
}

export function repeated<T, In>(number: number, kind: Kind<T, In>, options?: FieldOptions): Field<T[], readonly In[]> {
  return { number, label: 'repeated', kind, ...options };
}

/** Declares a protobuf message once, for its binary form and both of its JSON forms. */
export function message<F extends Fields>(
  name: string,
  fields: F,
  options?: MessageOptions,
): Message<Decoded<F>, Input<F>> {
  const ascending = Object.entries(fields).sort(([, a], [, b]) => a.number - b.number);
  const index: FieldIndex = new Map(ascending.map((entry) => [entry[1].number, entry]));
  const type: Message<Values> = {
    name,
    typeUrl: `/${name}`,
    fields,
    ...options,
    wire: DELIMITED,
    nested: true,
    protoType: () => type as Message,
    zero: () => type.decode(EMPTY),
    write: (value) => writeFields(index, value),
    read: (payload, context) => readFields(name, index, payload, context),
    encode: (value) => type.write(value),
    decode: (bytes, { unknown = 'refuse' } = {}) => type.read(bytes, { unknown, depth: 0 }),
    toJson: (value, context) => fieldsToJson(type, value, context),
    fromJson: (json, context) => fieldsFromJson(type, json, context),
  };
  return type as Message<Decoded<F>, Input<F>>;
}

/** A message that contains itself, through an optional or repeated field. */
export function lazy<T, In = T>(type: () => Kind<T, In>): Kind<T, In> {
  return {
    wire: DELIMITED,
    nested: true,
    protoType: () => type().protoType(),
    zero: () => type().zero(),
    write: (value) => type().write(value),
    read: (payload, context) => type().read(payload, context),
    toJson: (value, context) => type().toJson(value, context),
    fromJson: (json, context) => type().fromJson(json, context),
  };
}
